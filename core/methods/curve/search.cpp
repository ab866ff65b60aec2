#include "methods/curve/search.hpp"

#include <algorithm>

#include "methods/curve/two_phase_search.hpp"

namespace annuli::curve {
namespace {

// K times the span of ages, from a straight line to a step function.
constexpr std::array kRateGrid{0.0, 0.3, 0.7, 1.3, 2.1, 3.2, 4.8, 7.0, 11.0, 18.0, 30.0, 60.0, 150.0, 1000.0};
// The points of that grid that are kept as Fit::starts.
constexpr std::array<std::size_t, 4> kKeptGridPoints{1, 3, 6, 9};

Slots initial_guess(const Model& model, const Model::Part& part) {
  const CurveEnds ends = ends_of(model, part);
  const double last = ends.last_length / model.scales.longest;
  const double first = ends.first_length / model.scales.longest;
  if (model.design.curve.family.linear) return {last, 0, last - first};
  return {std::log(last), 0, std::log1p(std::log(last / first))};
}

// The values of the other coordinates at which the grid of K is evaluated: a spread of shapes, or of seasonal
// amplitudes and phases. More of them would miss fewer optima, at one grid each. A rise of 0 means that of the data.
std::vector<Slots> grid_settings(const CurveFamily& family) {
  if (family.seasonal)
    return {{0, 0, 0, 0.5, 0}, {0, 0, 0, 0.5, 0.25}, {0, 0, 0, 0.5, 0.5}, {0, 0, 0, 0.5, 0.75},
            {0, 0, 0, 4, 0.1}, {0, 0, 0, 4, 0.43},   {0, 0, 0, 4, 0.76}};
  if (family.linear) return {{}};
  if (family.shape) return {{}, {0, 0, 2.3}};
  return {{0, 0, 0, -1.8}, {0, 0, 0, -0.9}, {0, 0, 0, 0.1}, {0, 0, 0, 1}, {0, 0, 0, 2.2}, {0, 0, 2.3, 0.1}};
}

Optimum with_rate_held(const Model& model, const Coordinates& start) {
  const ParameterSet held = ParameterSet().set(kRateSlot).set(kShapeSlot).set(kPhaseSlot);
  // Grid points need only be ranked, so their fits are short.
  constexpr double kTolerance = 1e-3;
  constexpr int kMostSteps = 25;
  return minimise(model, model.constrained(start), {.tolerance = kTolerance, .most_steps = kMostSteps, .held = held});
}

std::vector<Optimum> fit_rate_grid(const Model& model, const Slots& setting) {
  std::vector<Optimum> grid;
  for (const double rate : kRateGrid) {
    Coordinates start;
    for (const Model::Part& part : model.parts) {
      const Slots guess = initial_guess(model, part);
      start.push_back({guess[kLevelSlot], model.links[kRateSlot].nearest(rate / model.scales.span),
                       std::max(guess[kRiseSlot], setting[kRiseSlot]), setting[kShapeSlot], setting[kPhaseSlot]});
    }
    grid.push_back(with_rate_held(model, start));
  }
  return grid;
}

// A sigmoid that does its growing in one gap between ages, the one at `share` of the way through them.
Slots steep_start(const Model& model, const Model::Part& part, double share, double steepness) {
  // Closely spaced ages would otherwise make the start a step function, which has no gradient.
  constexpr int kMostGapsInSpan = 30;
  Slots start = initial_guess(model, part);
  if (part.cells.size() < 2) return start;
  const auto gap = static_cast<std::size_t>(share * (part.cells.size() - 1));
  const double span = part.last_age - part.first_age;
  const double width = std::max(part.cells[gap + 1].age - part.cells[gap].age, span / kMostGapsInSpan);
  const double rate = steepness / width;
  const double inflection_offset = rate * (part.cells[gap].age + width / 2 - part.first_age);
  const bool gompertz = model.design.curve.family.shape == 0;
  start[kRateSlot] = model.links[kRateSlot].nearest(gompertz ? rate : rate - inflection_offset / span);
  start[kRiseSlot] = model.links[kRiseSlot].nearest(gompertz ? std::exp(inflection_offset) : inflection_offset);
  start[kShapeSlot] = std::asinh(1);
  return start;
}

// A sigmoid can have a local optimum for each gap between ages. Each gap is tried with K fixed, and the best two start
// full fits.
void search_steep_curves(Fit& fit) {
  // Bounds the time where there are many ages.
  constexpr int kMostAgesTried = 13;
  const Model& model = fit.model;
  const std::size_t gaps = std::clamp<std::size_t>(model.parts[0].cells.size(), 2, kMostAgesTried) - 1;
  constexpr std::array kSteepnesses{1.5, 6.0};  // K times the gap: a gradual rise, and one mostly within the gap.
  for (const double steepness : kSteepnesses) {
    std::vector<Optimum> trials;
    for (std::size_t gap = 0; gap < gaps; ++gap) {
      Coordinates start;
      for (const Model::Part& part : model.parts)
        start.push_back(steep_start(model, part, (gap + 0.5) / gaps, steepness));
      trials.push_back(with_rate_held(model, start));
    }
    std::stable_sort(trials.begin(), trials.end(),
                     [](const Optimum& a, const Optimum& b) { return a.objective < b.objective; });
    for (const std::size_t rank : {0, 1}) {
      const Coordinates& start = trials[std::min(rank, gaps - 1)].coordinates;
      keep_better(fit.optimum, minimise(model, start));
      fit.starts.push_back(start);
    }
  }
}

void search_together(Fit& fit) {
  // A relative difference that is only rounding error. A flat run of the grid counts as one minimum.
  constexpr double kTie = 1e-12;
  if (fit.model.design.curve.has_two_phases()) return search_two_phases(fit);
  Optimum best_on_grid;
  for (const Slots& setting : grid_settings(fit.model.design.curve.family)) {
    const std::vector<Optimum> grid = fit_rate_grid(fit.model, setting);
    for (std::size_t i = 0; i < grid.size(); ++i) {
      const bool is_local_minimum = (i == 0 || grid[i].objective < grid[i - 1].objective * (1 - kTie)) &&
                                    (i + 1 == grid.size() || grid[i].objective <= grid[i + 1].objective * (1 + kTie));
      if (is_local_minimum) keep_better(fit.optimum, minimise(fit.model, grid[i].coordinates));
      if (grid[i].objective >= best_on_grid.objective && !fit.starts.empty()) continue;
      best_on_grid = grid[i];
      fit.starts.clear();
      for (const std::size_t kept : kKeptGridPoints) fit.starts.push_back(grid[kept].coordinates);
    }
  }
  keep_better(fit.optimum, minimise(fit.model, best_on_grid.coordinates));
  if (!fit.model.design.curve.family.linear) search_steep_curves(fit);
}

void search_each_group(Fit& fit) {
  Coordinates joined;

  for (const Model::Part& part : fit.model.parts) {
    Fit single{fit.model};
    single.model.parts = {part};
    single.model.fish = 0;
    for (const AgeCell& cell : part.cells) single.model.fish += cell.length.weight;
    search_together(single);
    joined.push_back(single.optimum.coordinates[0]);
    fit.starts.resize(single.starts.size());
    for (std::size_t i = 0; i < fit.starts.size(); ++i) fit.starts[i].push_back(single.starts[i][0]);
  }
  // Cv errors tie the groups together through their one sigma.
  fit.optimum = minimise(fit.model, joined);
}

// Another model's curves in this model's reported parameters. With `rescale`, their lengths are first scaled to meet a
// fixed length.
Coordinates reparameterised(const Model& from, const Coordinates& coordinates, const Model& to, bool rescale) {
  const std::vector<CurveParameter>& parameters = to.design.curve.parameters;
  const auto is_length = [&](int slot) {
    const CurveParameter::Kind kind = parameters[slot].kind;
    return kind == CurveParameter::kLength || kind == CurveParameter::kPositiveLength ||
           kind == CurveParameter::kAsymptote;
  };
  Coordinates start(coordinates.size());
  for (std::size_t group = 0; group < start.size(); ++group) {
    const GroupCurve curve(from, group, coordinates[group]);
    double length_factor = 1;
    for (int slot = 0; slot < to.design.size(); ++slot) {
      if (rescale && to.design.fixed[slot] && is_length(slot))
        length_factor = *to.design.fixed[slot] / curve.parameter(slot).value;
    }
    for (int slot = 0; slot < to.design.size(); ++slot) {
      start[group][slot] = to.links[slot].nearest(curve.parameter(slot).value * (is_length(slot) ? length_factor : 1));
    }
  }
  return to.constrained(start);
}

// Multi-start search, from the fits of the same curve with nothing fixed: to each group, and to all groups pooled.
void search_in_reported_parameters(Fit& fit, const Data& data, const std::vector<const Fit*>& related) {
  // Each start gets a short fit, and only the best a long one, which may have to follow a ridge in Linf and K.
  constexpr double kStartTolerance = 1e-5;
  constexpr int kMostStepsPerStart = 150;
  constexpr int kMostFinalSteps = 5000;
  const Model& model = fit.model;
  Design unconstrained = model.design;
  unconstrained.fixed = {};
  unconstrained.curve.family.holds_curve = true;
  const bool has_fixed = model.design.free().count() < model.design.curve.parameters.size();

  std::vector<Coordinates> starts;
  for (const ParameterSet by_group : {unconstrained.free(), ParameterSet()}) {
    if (by_group.none() && data.groups.size() == 1) break;
    unconstrained.by_group = by_group;
    const Fit unconstrained_fit = fit_design(unconstrained, data);
    for (const bool rescale : {false, true}) {
      if (rescale && !has_fixed) break;
      starts.push_back(reparameterised(unconstrained_fit.model, unconstrained_fit.optimum.coordinates, model, rescale));
      for (const Coordinates& kept : unconstrained_fit.starts) {
        starts.push_back(reparameterised(unconstrained_fit.model, kept, model, rescale));
        if (fit.starts.size() < unconstrained_fit.starts.size()) fit.starts.push_back(starts.back());
      }
    }
  }
  for (const Fit* other : related)
    starts.push_back(reparameterised(other->model, other->optimum.coordinates, model, false));
  for (Coordinates& start : starts) {
    keep_better(fit.optimum,
                minimise(model, std::move(start), {.tolerance = kStartTolerance, .most_steps = kMostStepsPerStart}));
  }
  fit.optimum = minimise(model, fit.optimum.coordinates, {.most_steps = kMostFinalSteps});
}

}  // namespace

CurveEnds ends_of(const Model& model, const Model::Part& part) {
  constexpr double kLeastShare = 0.02;
  constexpr double kMostFirstToLast = 0.9;
  const auto length_in = [&](const AgeCell& cell) {
    const double mean = model.design.errors == Errors::kLognormal ? std::exp(cell.length.mean) : cell.length.mean;
    return std::clamp(mean, kLeastShare * model.scales.longest, model.scales.longest);
  };
  const double last = length_in(part.cells.back());
  return {part.first_age, std::min(length_in(part.cells.front()), kMostFirstToLast * last), part.last_age, last};
}

void keep_better(Optimum& best, Optimum other) {
  // Of two optima that agree to this relative error, the one that has converged is the better.
  constexpr double kTie = 1e-10;
  const double margin = best.converged && !other.converged ? kTie : !best.converged && other.converged ? -kTie : 0;
  if (other.objective < best.objective * (1 - margin) || best.coordinates.empty()) best = std::move(other);
}

void canonicalise(const Model& model, Coordinates& coordinates) {
  // A rise no larger than this is rounding error.
  constexpr double kFlatRise = 1e-12;
  for (Slots& slots : coordinates) {
    if (model.design.curve.family.seasonal && !model.design.fixed[kPhaseSlot]) {
      slots[kPhaseSlot] -= std::floor(slots[kPhaseSlot]);
    }
    if (!model.anchored || slots[kRiseSlot] > kFlatRise) continue;
    slots[kRiseSlot] = 0;
    // A flat curve has no rate, unless it shares one with groups that do grow.
    if (model.per_group[kRateSlot] || (model.common[kRateSlot] && model.per_group.none())) slots[kRateSlot] = 1;
  }
}

std::optional<Coordinates> start_from(const Fit& other, const Model& model) {
  if (!model.anchored) return reparameterised(other.model, other.optimum.coordinates, model, false);
  const bool same_anchors = other.model.anchored && model.per_group.any() && other.model.per_group.any();
  return same_anchors ? std::optional(model.constrained(other.optimum.coordinates)) : std::nullopt;
}

Fit fit_design(const Design& design, const Data& data, const std::vector<const Fit*>& related) {
  Fit fit{Model(design, data)};
  const Model& model = fit.model;
  const bool has_two_phases = design.curve.has_two_phases();
  if (!model.anchored && !has_two_phases) {
    search_in_reported_parameters(fit, data, related);
  } else if (model.common.none()) {
    search_each_group(fit);
  } else {
    search_together(fit);
  }
  // The grid turns all groups at one age, so where their ages differ they also start from their own curves.
  if (has_two_phases && model.common.any() && model.per_group.any()) {
    Design apart = design;
    apart.by_group = design.free();
    keep_better(fit.optimum, minimise(model, model.constrained(fit_design(apart, data).optimum.coordinates)));
  }
  for (const Fit* other : related) {
    if (const auto start = model.anchored || has_two_phases ? start_from(*other, model) : std::nullopt)
      keep_better(fit.optimum, minimise(model, *start));
  }
  canonicalise(model, fit.optimum.coordinates);
  return fit;
}

}  // namespace annuli::curve
