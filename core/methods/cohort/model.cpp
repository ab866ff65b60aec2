#include "methods/cohort/model.hpp"

#include <cmath>
#include <limits>

namespace annuli::cohort {
namespace {

constexpr double kLeastBudget = 2000;  // Factorisations.
constexpr double kInfinity = std::numeric_limits<double>::infinity();

// If a cohort's first sample is a single length, the likelihood rises without limit as its variance goes to 0. With
// hardly any later fish the variance is fixed at the typical one. Otherwise a floor keeps the search off that spike.
void bound_start_variance(Model& model, int index, double typical) {
  // Only keeps the variance above 0.
  constexpr double kPositiveShare = 1e-8;
  // Fewer say too little of the starting variance to estimate it.
  constexpr int kFewestLaterFish = 4;
  const Grid& grid = *model.grid;
  const Cohort& cohort = grid.cohorts[index];
  const int variance = model.layout.starts[index] + 1;
  const int first = first_sampled(grid, cohort);
  const bool single = first < cohort.cells && !grid.cells[cohort.cell(first)].has_spread();
  model.lower[variance] = typical * (single ? kLeastShareOfVariance : kPositiveShare);
  if (!single) return;
  const double later = fish_in(grid, cohort) - grid.cells[cohort.cell(first)].fish;
  if (later < kFewestLaterFish) model.lower[variance] = model.upper[variance] = typical;
}

// A few seconds' worth, but never too few for a large model to converge.
int budget_for(const Grid& grid, const Layout& layout) {
  // Approximate operation counts: the banded factorisation, then building the matrix, then a fixed overhead.
  constexpr double kCostPerCellAndAge = 30.0;
  constexpr double kFixedCost = 3e5;
  constexpr double kTotalCost = 1e10;
  const double band = std::min(layout.size, 2 * grid.ages * (layout.form.classes + 1));
  const double cost = layout.size * band * band + kCostPerCellAndAge * grid.size() * grid.ages + kFixedCost;
  return static_cast<int>(std::max(kLeastBudget, kTotalCost / cost));
}

State after_step(const Model& model, const State& before, double r, double gain, double added) {
  double growth = gain - (1 - r) * before.mean;
  State state;
  if (!model.shrink && growth <= -model.smoothing) {
    growth = state.mean_by_source = 0;
  } else if (!model.shrink && growth < model.smoothing) {
    state.kink_curvature = 1 / (2 * model.smoothing);
    state.mean_by_source = (growth + model.smoothing) * state.kink_curvature;
    growth = (growth + model.smoothing) * state.mean_by_source / 2;
  }
  state.mean = before.mean + growth;
  state.variance = r * r * before.variance + added;
  state.mean_by_previous = 1 - state.mean_by_source * (1 - r);
  state.mean_by_retention = state.mean_by_previous * before.mean_by_retention + state.mean_by_source * before.mean;
  state.variance_by_retention = r * r * before.variance_by_retention + 2 * r * before.variance;
  return state;
}

}  // namespace

Layout layout_of(const Grid& grid, Form form) {
  Layout layout{form};
  const auto take = [&](int pairs) { return (layout.size += 2 * pairs) - 2 * pairs; };
  for (int age = 1; age < grid.ages; ++age) layout.starts.push_back(take(1));
  for (int year = 0; year < grid.years; ++year) {
    layout.starts.push_back(take(1));
    if (form.yearly && year + 1 < grid.years) layout.steps.push_back(take(form.classes));
  }
  if (!form.yearly) layout.steps.assign(grid.years - 1, take(form.classes));
  ++layout.size;
  return layout;
}

int Model::source(int cohort, int step) const {
  if (step == 0) return layout.starts[cohort];
  const int left = grid->cohorts[cohort].cell(step - 1);
  return layout.step(grid->year_index(left), classes[left]);
}

Model model_of(const Grid& grid, Form form, bool shrink) {
  // K of about 0.3, a middling value for fish.
  constexpr double kStartingRetention = 0.75;
  // Keeps the means defined where an age has no fish.
  constexpr double kLeastWeight = 1e-6;
  Model model{&grid, layout_of(grid, form), shrink, std::vector<int>(grid.size())};
  const Layout& layout = model.layout;
  model.factorisations_left = std::make_shared<int>(budget_for(grid, layout));
  model.values.resize(layout.size);
  model.lower.assign(layout.size, -kInfinity);
  model.upper.assign(layout.size, kInfinity);
  const double r = model.values.back() = kStartingRetention;
  model.lower.back() = std::exp(-kMostK);
  model.upper.back() = std::exp(-kLeastK);

  const std::vector<Typical> typical = typical_by_age(grid);
  Moments gain;
  Moments variance;
  for (int age = 1; age < grid.ages; ++age) {
    gain.add(typical[age].mean - r * typical[age - 1].mean, typical[age].fish + kLeastWeight);
    variance.add(typical[age].variance, typical[age].fish + kLeastWeight);
  }
  for (int period = 0; period < layout.periods(); ++period) {
    for (int in_class = 0; in_class < form.classes; ++in_class) {
      const int step = layout.step(period, in_class);
      model.values[step] = gain.mean;
      model.values[step + 1] = (1 - r * r) * variance.mean;
      model.lower[step + 1] = 0;
    }
  }
  for (std::size_t cohort = 0; cohort < grid.cohorts.size(); ++cohort) {
    const Typical& at_start = typical[grid.age_index(grid.cohorts[cohort].start)];
    model.values[layout.starts[cohort]] = at_start.mean;
    model.values[layout.starts[cohort] + 1] = at_start.variance;
    bound_start_variance(model, cohort, at_start.variance);
  }
  return model;
}

Model warm_started(const Model& fitted, const Grid& grid, Form form) {
  Model model = model_of(grid, form, fitted.shrink);
  model.classes = fitted.classes;
  model.smoothing = fitted.smoothing;
  model.values.back() = fitted.retention();
  const auto copy_pair = [&](int from, int to) {
    model.values[to] = fitted.values[from];
    model.values[to + 1] = std::clamp(fitted.values[from + 1], model.lower[to + 1], model.upper[to + 1]);
  };
  for (std::size_t c = 0; c < grid.cohorts.size(); ++c) copy_pair(fitted.layout.starts[c], model.layout.starts[c]);
  for (int period = 0; period < model.layout.periods(); ++period) {
    for (int in_class = 0; in_class < form.classes; ++in_class) {
      copy_pair(fitted.layout.step(period, std::min(in_class, fitted.layout.form.classes - 1)),
                model.layout.step(period, in_class));
    }
  }
  return model;
}

std::vector<State> states_of(const Model& model, const std::vector<double>& values) {
  const Grid& grid = *model.grid;
  std::vector<State> states(grid.size());
  for (std::size_t index = 0; index < grid.cohorts.size(); ++index) {
    const Cohort& cohort = grid.cohorts[index];
    states[cohort.start] = {values[model.source(index, 0)], values[model.source(index, 0) + 1]};
    for (int step = 1; step < cohort.cells; ++step) {
      const int source = model.source(index, step);
      states[cohort.cell(step)] =
          after_step(model, states[cohort.cell(step - 1)], values.back(), values[source], values[source + 1]);
    }
  }
  return states;
}

}  // namespace annuli::cohort
