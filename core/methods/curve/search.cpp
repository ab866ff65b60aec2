#include "methods/curve/search.hpp"

#include <algorithm>
#include <numbers>

#include "data/estimate.hpp"
#include "inference/ranking.hpp"

namespace annuli::curve {
namespace {

// K times the span of ages.
constexpr std::array kScannedRates{0.0, 0.3, 0.7, 1.3, 2.1, 3.2, 4.8, 7.0, 11.0, 18.0, 30.0, 60.0, 150.0, 1000.0};
constexpr std::array<std::size_t, 4> kSpreadRates{1, 3, 6, 9};

void keep_better(Optimum& best, Optimum other) {
  // Of two that are equal but for rounding, one that has converged is the better.
  const double margin = best.converged && !other.converged ? 1e-10 : !best.converged && other.converged ? -1e-10 : 0;
  if (other.objective < best.objective * (1 - margin) || best.coordinates.empty()) best = std::move(other);
}

Slots rough_start(const Model& model, const Model::Part& part) {
  const auto share = [&](const AgeCell& cell) {
    const double mean = model.design.errors == Errors::kLognormal ? std::exp(cell.length.mean) : cell.length.mean;
    return std::clamp(mean / model.scales.longest, 0.02, 1.0);
  };
  const double last = share(part.cells.back());
  const double first = std::min(share(part.cells.front()), 0.9 * last);
  if (model.design.curve.family.linear) return {last, 0, last - first};
  return {std::log(last), 0, std::log1p(std::log(last / first))};
}

// The values of the other coordinates at which the rate is scanned; a rise of 0 means the data's own.
std::vector<Slots> scan_settings(const CurveFamily& family) {
  if (family.seasonal)
    return {{0, 0, 0, 0.5, 0}, {0, 0, 0, 0.5, 0.25}, {0, 0, 0, 0.5, 0.5}, {0, 0, 0, 0.5, 0.75},
            {0, 0, 0, 4, 0.1}, {0, 0, 0, 4, 0.43},   {0, 0, 0, 4, 0.76}};
  if (family.linear) return {{}};
  if (family.shape) return {{}, {0, 0, 2.3}};
  return {{0, 0, 0, -1.8}, {0, 0, 0, -0.9}, {0, 0, 0, 0.1}, {0, 0, 0, 1}, {0, 0, 0, 2.2}, {0, 0, 2.3, 0.1}};
}

Optimum with_rate_held(const Model& model, const Coordinates& start) {
  const ParameterSet held = ParameterSet().set(kRateSlot).set(kShapeSlot).set(kPhaseSlot);
  return minimise(model, model.conformed(start), {.tolerance = 1e-3, .most_steps = 25, .held = held});
}

std::vector<Optimum> scan_rates(const Model& model, const Slots& setting) {
  std::vector<Optimum> scan;
  for (const double rate : kScannedRates) {
    Coordinates start;
    for (const Model::Part& part : model.parts) {
      const Slots rough = rough_start(model, part);
      start.push_back({rough[kLevelSlot], model.links[kRateSlot].nearest(rate / model.scales.span),
                       std::max(rough[kRiseSlot], setting[kRiseSlot]), setting[kShapeSlot], setting[kPhaseSlot]});
    }
    scan.push_back(with_rate_held(model, start));
  }
  return scan;
}

// A sigmoid that does its growing in one gap between ages, the one at `share` of the way through them.
Slots steep_start(const Model& model, const Model::Part& part, double share, double steepness) {
  Slots start = rough_start(model, part);
  if (part.cells.size() < 2) return start;
  const auto gap = static_cast<std::size_t>(share * (part.cells.size() - 1));
  const double span = part.last_age - part.first_age;
  const double width = std::max(part.cells[gap + 1].age - part.cells[gap].age, span / 30);
  const double rate = steepness / width;
  const double lead = rate * (part.cells[gap].age + width / 2 - part.first_age);
  const bool gompertz = model.design.curve.family.shape == 0;
  start[kRateSlot] = model.links[kRateSlot].nearest(gompertz ? rate : rate - lead / span);
  start[kRiseSlot] = model.links[kRiseSlot].nearest(gompertz ? std::exp(lead) : lead);
  start[kShapeSlot] = std::asinh(1);
  return start;
}

void search_steep_curves(Fit& fit) {
  const Model& model = fit.model;
  const std::size_t gaps = std::clamp<std::size_t>(model.parts[0].cells.size(), 2, 13) - 1;
  for (const double steepness : {1.5, 6.0}) {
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
  Optimum best_of_scans;
  for (const Slots& setting : scan_settings(fit.model.design.curve.family)) {
    const std::vector<Optimum> scan = scan_rates(fit.model, setting);
    for (std::size_t i = 0; i < scan.size(); ++i) {
      const bool dips = (i == 0 || scan[i].objective < scan[i - 1].objective * (1 - 1e-12)) &&
                        (i + 1 == scan.size() || scan[i].objective <= scan[i + 1].objective * (1 + 1e-12));
      if (dips) keep_better(fit.optimum, minimise(fit.model, scan[i].coordinates));
      if (scan[i].objective >= best_of_scans.objective && !fit.starts.empty()) continue;
      best_of_scans = scan[i];
      fit.starts.clear();
      for (const std::size_t spread : kSpreadRates) fit.starts.push_back(scan[spread].coordinates);
    }
  }
  keep_better(fit.optimum, minimise(fit.model, best_of_scans.coordinates));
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

// Another model's curves in this model's own parameters. With `rescale`, they are first stretched to meet a fixed
// length.
Coordinates translated(const Model& from, const Coordinates& coordinates, const Model& to, bool rescale) {
  const std::vector<CurveParameter>& parameters = to.design.curve.parameters;
  const auto is_length = [&](int slot) {
    const CurveParameter::Kind kind = parameters[slot].kind;
    return kind == CurveParameter::kLength || kind == CurveParameter::kPositiveLength ||
           kind == CurveParameter::kAsymptote;
  };
  Coordinates start(coordinates.size());
  for (std::size_t group = 0; group < start.size(); ++group) {
    const GroupCurve curve(from, group, coordinates[group]);
    double stretch = 1;
    for (int slot = 0; slot < to.design.size(); ++slot) {
      if (rescale && to.design.fixed[slot] && is_length(slot))
        stretch = *to.design.fixed[slot] / curve.parameter(slot).value;
    }
    for (int slot = 0; slot < to.design.size(); ++slot) {
      start[group][slot] = to.links[slot].nearest(curve.parameter(slot).value * (is_length(slot) ? stretch : 1));
    }
  }
  return to.conformed(start);
}

void search_in_own_parameters(Fit& fit, const Data& data, const std::vector<const Fit*>& related) {
  const Model& model = fit.model;
  Design loose = model.design;
  loose.fixed = {};
  loose.curve.family.holds_curve = true;
  const bool stretches = model.design.free().count() < model.design.curve.parameters.size();

  std::vector<Coordinates> starts;
  for (const ParameterSet by_group : {loose.free(), ParameterSet()}) {
    if (by_group.none() && data.groups.size() == 1) break;
    loose.by_group = by_group;
    const Fit guide = fit_design(loose, data);
    for (const bool rescale : {false, true}) {
      if (rescale && !stretches) break;
      starts.push_back(translated(guide.model, guide.optimum.coordinates, model, rescale));
      for (const Coordinates& spread : guide.starts) {
        starts.push_back(translated(guide.model, spread, model, rescale));
        if (fit.starts.size() < guide.starts.size()) fit.starts.push_back(starts.back());
      }
    }
  }
  for (const Fit* other : related) starts.push_back(translated(other->model, other->optimum.coordinates, model, false));
  for (Coordinates& start : starts) {
    keep_better(fit.optimum, minimise(model, std::move(start), {.tolerance = 1e-5, .most_steps = 150}));
  }
  fit.optimum = minimise(model, fit.optimum.coordinates, {.most_steps = 5000});
}

// Changes nothing in the curve, but makes the answer the same whichever way the search came.
void settle(const Model& model, Coordinates& coordinates) {
  for (Slots& slots : coordinates) {
    if (model.design.curve.family.seasonal && !model.design.fixed[kPhaseSlot]) {
      slots[kPhaseSlot] -= std::floor(slots[kPhaseSlot]);
    }
    if (!model.anchored || slots[kRiseSlot] > 1e-12) continue;
    slots[kRiseSlot] = 0;
    // A flat curve has no rate, unless it shares one with groups that do grow.
    if (model.own[kRateSlot] || (model.common[kRateSlot] && model.own.none())) slots[kRateSlot] = 1;
  }
}

}  // namespace

Fit fit_design(const Design& design, const Data& data, const std::vector<const Fit*>& related) {
  Fit fit{Model(design, data)};
  const Model& model = fit.model;
  if (!model.anchored) {
    search_in_own_parameters(fit, data, related);
  } else if (model.common.none()) {
    search_each_group(fit);
  } else {
    search_together(fit);
  }
  for (const Fit* other : related) {
    const bool same_anchors = model.anchored && other->model.anchored && model.own.any() && other->model.own.any();
    if (same_anchors) keep_better(fit.optimum, minimise(model, model.conformed(other->optimum.coordinates)));
  }
  settle(model, fit.optimum.coordinates);
  return fit;
}

Goodness goodness_of(const Fit& fit, const Data& data) {
  const Model& model = fit.model;
  const double n = model.fish;
  const double longest = model.scales.longest;
  const Model::Sums sums = model.linearise(fit.optimum.coordinates).sums;
  const Errors errors = model.design.errors;

  Goodness goodness{.parameters = fit.parameters() + 1};
  goodness.rss = errors == Errors::kNormal ? sums.squares * longest * longest : sums.squares;
  goodness.sigma = std::sqrt(goodness.rss / (errors == Errors::kCv ? n : fit.df()));
  // The last term makes it a density of length itself under each error model.
  const double log_spreads = errors == Errors::kCv ? sums.log_means + n * std::log(longest) : data.log_length_sum;
  goodness.log_likelihood =
      is_exact(fit) ? kNone : -n / 2 * (std::log(2 * std::numbers::pi * goodness.rss / n) + 1) - log_spreads;
  goodness.aic = inference::aic(goodness.log_likelihood, goodness.parameters);
  goodness.aicc = inference::aicc(goodness.log_likelihood, goodness.parameters, n);
  return goodness;
}

}  // namespace annuli::curve
