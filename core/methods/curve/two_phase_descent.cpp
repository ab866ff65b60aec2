#include "methods/curve/two_phase_descent.hpp"

#include <algorithm>

namespace annuli::curve {
namespace {

// As a coordinate. A gap stops this short of its ages, so that the derivatives at its ends are its own.
constexpr double kMargin = 1e-10;
// In -2 log-likelihood; more than crossing that margin can gain.
constexpr double kLeastGain = 1e-6;

// Between the sampled ages on either side: those of the group, or of all if they share the coordinate.
Link gap_around(double coordinate, const Model& model, std::size_t group, int slot) {
  Link gap = model.links[slot];
  for (std::size_t other = 0; other < model.parts.size(); ++other) {
    if (other != group && model.per_group[slot]) continue;
    for (const AgeCell& cell : model.parts[other].cells) {
      const double corner = gap.coordinate(cell.age);
      if (corner <= coordinate && corner < model.links[slot].most) {
        gap.least = std::max(gap.least, corner > model.links[slot].least ? corner + kMargin : corner);
      } else {
        gap.most = std::min(gap.most, corner - kMargin);
      }
    }
  }
  gap.most = std::max(gap.most, gap.least);
  return gap;
}

// Moves a coordinate that is at an end of its gap into the next gap, if there is one.
bool step_across(double& coordinate, const Link& gap, const Link& whole) {
  const double moved = coordinate + (coordinate <= gap.least ? -2 : coordinate >= gap.most ? 2 : 0) * kMargin;
  if (moved == coordinate || moved <= whole.least || moved >= whole.most) return false;
  coordinate = moved;
  return true;
}

Optimum minimise_over_corners(const Model& model, Coordinates start, MinimiseOptions options, int slot) {
  // The free descent only has to find the neighbourhood.
  constexpr int kMostFreeSteps = 30;
  constexpr int kMostGaps = 20;
  MinimiseOptions free = options;
  free.most_steps = std::min(options.most_steps, kMostFreeSteps);
  Optimum best = minimise_smooth(model, std::move(start), free);
  if (!std::isfinite(best.objective)) return best;

  Confinement confinement{slot, std::vector<Link>(model.parts.size())};
  options.confinement = &confinement;
  Coordinates next = best.coordinates;
  for (int round = 0; round < kMostGaps; ++round) {
    for (std::size_t group = 0; group < next.size(); ++group) {
      const Link& gap = confinement.links[group] = gap_around(next[group][slot], model, group, slot);
      next[group][slot] = std::clamp(next[group][slot], gap.least, gap.most);
    }
    Optimum found = minimise_smooth(model, next, options);
    const double gain = best.objective + best.penalty - found.objective - found.penalty;
    if (round > 0 && !(gain > kLeastGain * likelihood_unit(model, best.objective))) break;
    best = std::move(found);
    next = best.coordinates;
    bool crossed = false;
    for (std::size_t group = 0; group < next.size(); ++group)
      crossed |= step_across(next[group][slot], confinement.links[group], model.links[slot]);
    if (!crossed) break;
  }
  return best;
}

}  // namespace

bool has_one_phase(const Model& model, std::size_t group, const Slots& coordinates) {
  // By then the rate of growth is within 1 % of an exponential.
  constexpr double kLateLogit = 4.6;
  // As a share of the span of ages; it allows for rounding error.
  constexpr double kAtYoungest = 1e-9;
  const Curve& curve = model.design.curve;
  const int slot = curve.turn_slot();
  if (model.design.fixed[slot]) return false;
  const GroupCurve fitted(model, group, coordinates);
  const double youngest = model.per_group[slot] ? model.parts[group].first_age : model.scales.youngest;
  const double since = youngest - fitted.parameter(slot).value;
  return curve.has_corner() ? since > -kAtYoungest * model.scales.span
                            : since * fitted.parameter(curve.steepness_slot()).value > kLateLogit;
}

Optimum minimise_two_phases(const Model& model, Coordinates start, MinimiseOptions options) {
  const int slot = model.design.curve.turn_slot();
  if (model.design.fixed[slot] || options.held[slot]) return minimise_smooth(model, std::move(start), options);
  if (model.design.curve.has_corner()) return minimise_over_corners(model, std::move(start), options, slot);
  Optimum found = minimise_smooth(model, std::move(start), options);
  bool is_on_ridge = false;
  for (std::size_t group = 0; !found.converged && group < found.coordinates.size(); ++group)
    is_on_ridge |= has_one_phase(model, group, found.coordinates[group]);
  if (!is_on_ridge || options.penalty != nullptr) return found;
  options.held.set(slot);
  return minimise_smooth(model, std::move(found.coordinates), options);
}

}  // namespace annuli::curve
