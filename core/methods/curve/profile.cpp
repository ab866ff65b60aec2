#include "methods/curve/profile.hpp"

#include <algorithm>

#include "inference/wald.hpp"
#include "numerics/scalar_search.hpp"

namespace annuli::curve {

double critical_value(const Fit& fit, double level) {
  return fit.model.design.errors == Errors::kCv ? inference::normal_critical_value(level)
                                                : inference::student_critical_value(level, fit.df());
}

double allowance(const Fit& fit, double level) {
  const double squared = std::pow(critical_value(fit, level), 2);
  const bool cv = fit.model.design.errors == Errors::kCv;
  return std::max(fit.optimum.objective * (cv ? std::expm1(squared / fit.model.fish) : squared / fit.df()), 1e-18);
}

Profile::Profile(const Fit& fit, const Covariance& covariance, const Quantity& quantity, double level)
    : fit_(fit),
      quantity_(quantity),
      model_(fit.model),
      starts_(fit.starts),
      kind_(kind_of(quantity, fit.model)),
      link_(link_for(kind_, fit.model.scales)),
      critical_(critical_value(fit, level)),
      allowance_(allowance(fit, level)) {
  const GroupCurve curve = fit.curve(quantity.group);
  const double value = value_of(quantity, model_, fit.optimum.coordinates[quantity.group]);
  if (kind_ == CurveParameter::kPhase) link_ = {Link::kLinear, 1, value - 0.5, value + 0.5};
  if (std::isfinite(value) && (link_.shape == Link::kAsinh || kind_ == CurveParameter::kAsymptote) &&
      kind_ != CurveParameter::kShape && kind_ != CurveParameter::kSignedRate) {
    // An estimate that is already far out still gets its near limit.
    const double place = link_.coordinate(CurveDual(value)).value;
    link_.least = std::min(link_.least, place);
    link_.most = std::max(link_.most, place);
  }
  best_ = {link_.nearest(value), fit.optimum.coordinates, -1};
  infinite_side_ = std::isinf(value) ? (value > 0 ? 1 : -1) : 0;
  reach_ = critical_ * covariance.se(quantity.group, link_.coordinate(dual_of(quantity, curve)));
  const double gap_reach = critical_ * covariance.se(quantity.group, gap(curve, best_.place));
  stiffness_ = 2000 * allowance_ / std::pow(std::clamp(gap_reach, 1e-9, 0.3), 2);

  if (model_.common.any() || model_.parts.size() == 1) return;
  model_ = fit.model.only(quantity.group, best_.coordinates);
  best_.coordinates = {best_.coordinates[quantity.group]};
  for (Coordinates& start : starts_) start = {start[quantity.group]};
  quantity_.group = 0;
}

double Profile::limit(int side, double precision) {
  const double open = side * INFINITY;
  const double end = side < 0 ? link_.least : link_.most;

  if (infinite_side_ == side || may_be_infinite(side)) return open;
  if (infinite_side_ != 0) return limit_from_far_end(side, precision);

  Solution inside = best_;
  double distance = std::clamp(reach_, 1e-12, 0.5);
  for (int step = 0; step < 200 && inside.place != end; ++step) {
    const double place = std::clamp(best_.place + side * distance, link_.least, link_.most);
    Solution next = solve(place, inside.coordinates);
    if (next.excess > -precision) {
      const Solution found = limit_between(inside, next, precision);
      // Another valley may reach farther, but not for a length whose limit lies where a simple bowl would put it.
      const bool near_wald = std::abs(std::abs(found.place - best_.place) / reach_ - 1) < 0.15;
      if (near_wald && quantity_.kind == Quantity::kLengthAtAge) return link_.value(found.place);
      next = solve_from_all_starts(found);
      if (next.excess > -1e-3)
        return is_stopped_by_range(found) || is_stopped_by_range(next) ? open : link_.value(found.place);
    }
    inside = next;
    const double covered = std::abs(inside.place - best_.place);
    const double aim = covered / std::max(1 + inside.excess, 0.25) * (1 - 0.1 * inside.excess);
    distance = std::clamp(aim, covered * (1 + 0.002 * step * step) + 1e-12, 1.3 * covered + 1);
  }
  return open;
}

// No path leads from an infinite estimate, so the limit is the first value that fits, coming from the other end.
double Profile::limit_from_far_end(int side, double precision) const {
  const double end = side < 0 ? link_.least : link_.most;
  Solution outside{};
  for (double place = end; place >= link_.least && place <= link_.most;
       place -= side * (std::abs(place) > 2.5 ? 1 : 0.25)) {
    Solution found = solve_from_all_starts(solve(place, best_.coordinates));
    if (found.excess > 0) {
      outside = std::move(found);
    } else {
      return place == end ? side * INFINITY : link_.value(limit_between(found, outside, precision).place);
    }
  }
  return side * INFINITY;
}

std::vector<Profile::Step> Profile::trace(double lower, double upper) {
  constexpr int kSteps = 8;
  std::vector<Step> steps;
  for (const double limit : {lower, upper}) {
    const double side = steps.empty() && limit == lower ? -1 : 1;
    const double width = std::isfinite(limit) ? 1.3 * std::abs(link_.nearest(limit) - best_.place) : 1.5;
    // From an estimate at infinity, only the stretch near the limit is worth drawing.
    const double first = std::max(0.0, width / 1.3 - 2);
    const double last = std::min(width, width / 1.3 + 0.5);
    Solution solution = best_;
    for (int step = side < 0 ? 0 : 1; step <= kSteps; ++step) {
      const double place = best_.place + side * (first + (last - first) * step / kSteps);
      if (place < link_.least || place > link_.most) break;
      solution = place == best_.place ? best_ : solve(place, solution.coordinates);
      if (!(std::abs(solution.excess + 1 - std::abs(place - best_.place) / reach_) < 0.3)) {
        solution = solve_from_all_starts(solution);
      }
      const double rise = std::pow(1 + solution.excess, 2) * allowance_ / fit_.optimum.objective;
      const double squared = model_.design.errors == Errors::kCv ? model_.fish * std::log1p(rise) : rise * fit_.df();
      if (solution.excess < 10) steps.push_back({link_.value(place), std::sqrt(squared)});
    }
  }
  std::sort(steps.begin(), steps.end(), [](const Step& a, const Step& b) { return a.value < b.value; });
  return steps;
}

CurveDual Profile::gap(const GroupCurve& curve, double place) const {
  const double longest = model_.scales.longest;
  if (kind_ == CurveParameter::kAsymptote) return asinh(curve.log_asymptote() - std::log(longest) - place);
  // "The curve passes through this point" stays smooth where the age at a length ceases to exist.
  if (kind_ == CurveParameter::kCrossingAge && (model_.anchored || quantity_.kind == Quantity::kAgeAtLength)) {
    const double length = quantity_.kind == Quantity::kAgeAtLength ? quantity_.at : model_.design.constants.length;
    return asinh((curve.length(link_.value(place)) - length) / longest);
  }
  return asinh(link_.coordinate(dual_of(quantity_, curve)) - place);
}

Profile::Solution Profile::solve(double place, Coordinates start) const {
  constexpr double kUnreachable = 100;
  Penalty penalty{quantity_.group, [&](const GroupCurve& curve) { return gap(curve, place); }, stiffness_};
  for (int round = 0; round < 5; ++round, penalty.weight *= 30) {
    Optimum optimum = minimise(model_, std::move(start), {.tolerance = 1e-8, .most_steps = 300, .penalty = &penalty});
    start = std::move(optimum.coordinates);
    // Closing the gap would cost twice the penalty, the slope of the objective being that of the penalty.
    const double rise = optimum.objective + 2 * optimum.penalty - fit_.optimum.objective;
    if (!std::isfinite(rise)) break;
    if (optimum.penalty > 0.002 * std::max(rise, allowance_) && rise < 20 * allowance_) continue;
    return {place, start, std::min(std::sqrt(std::max(rise, 0.0) / allowance_) - 1, kUnreachable)};
  }
  return {place, start, kUnreachable};
}

Profile::Solution Profile::solve_from_all_starts(const Solution& known) const {
  Solution best = known;
  for (const Coordinates& start : starts_) {
    Solution other = solve(known.place, start);
    if (other.excess < best.excess) best = std::move(other);
  }
  return best;
}

Profile::Solution Profile::limit_between(Solution inside, Solution outside, double precision) const {
  if (outside.excess < precision) return outside;
  const auto excess_at = [&](double place) {
    Solution solution = solve(place, inside.coordinates);
    if (solution.excess > precision) {
      outside = std::move(solution);
      return outside.excess;
    }
    inside = std::move(solution);
    return inside.excess < -precision ? inside.excess : 0;
  };
  const double tolerance = precision * std::abs(outside.place - inside.place);
  const double place = find_root(excess_at, {inside.place, inside.excess}, {outside.place, outside.excess}, tolerance);
  // If the profile jumped there, the caller must see the far side, to try other starts against it.
  return inside.excess < -precision ? Solution{place, outside.coordinates, outside.excess} : inside;
}

// A curve with no asymptote, or a flat one, has infinite quantities that no walk along the profile can reach.
bool Profile::may_be_infinite(int side) const {
  const bool can_be = kind_ == CurveParameter::kAsymptote || kind_ == CurveParameter::kInflectionAge ||
                      kind_ == CurveParameter::kCrossingAge;
  if (!model_.anchored || !can_be) return false;
  for (const int slot : {kRateSlot, kRiseSlot}) {
    if (slot == kRateSlot && model_.design.fixed[slot]) continue;
    Coordinates start = best_.coordinates;
    for (std::size_t group = 0; group < start.size(); ++group) {
      if (model_.common[slot] || group == quantity_.group) start[group][slot] = model_.links[slot].least;
    }
    if (slot == kRateSlot) start[quantity_.group][kRiseSlot] = std::min(start[quantity_.group][kRiseSlot], 1.0);
    Optimum optimum = minimise(model_, start, {.tolerance = 1e-8, .held = ParameterSet().set(slot)});
    if (!(optimum.objective <= fit_.optimum.objective + allowance_)) continue;
    Slots& limiting = optimum.coordinates[quantity_.group];
    if (slot == kRateSlot) limiting[kRiseSlot] = std::max(limiting[kRiseSlot], 1e-6);
    if (value_of(quantity_, model_, limiting) == side * INFINITY) return true;
  }
  return false;
}

// Whether the rate could go no further only because another coordinate has reached its stand-in for infinity.
bool Profile::is_stopped_by_range(const Solution& solution) const {
  constexpr int slot = kRiseSlot;  // Among a curve's own parameters, the location.
  const double place = solution.coordinates[quantity_.group][slot];
  const Link& link = model_.links[slot];
  return kind_ == CurveParameter::kRate && !(model_.design.fixed[slot] && !model_.anchored) &&
         (place >= link.most || (!model_.anchored && place <= link.least));
}

}  // namespace annuli::curve
