#include "methods/curve/profile.hpp"

#include <algorithm>

#include "inference/wald.hpp"
#include "numerics/scalar_search.hpp"

namespace annuli::curve {
namespace {

// Of each constrained fit, in -2 log-likelihood: well below the precision asked of a limit.
constexpr double kProfileTolerance = 1e-8;

}  // namespace

double critical_value(const Fit& fit, double level, double df) {
  return fit.model.uses_likelihood_ratio() && !follows_design(fit) && !fit.model.own_sigmas
             ? inference::normal_critical_value(level)
             : inference::student_critical_value(level, df);
}

double critical_increase(const Fit& fit, const Covariance& covariance, const Quantity& quantity, double level) {
  // Keeps it positive when the fish lie exactly on a curve.
  constexpr double kLeastIncrease = 1e-18;
  const double squared = std::pow(critical_value(fit, level, df_of(quantity, fit)), 2);
  double share = fit.model.uses_likelihood_ratio() ? std::expm1(squared / fit.model.fish) : squared / fit.df();
  if (follows_design(fit)) {
    const double scale = covariance.profile_scale(quantity.group, dual_of(quantity, fit.curve(quantity.group)));
    share = squared * scale * scale / fit.model.fish;
  } else if (fit.model.own_sigmas) {
    // The deviance at which least squares has its limit, so that a small group's interval is the one it has alone.
    const auto [fish, df] = fish_behind(fit, own_group_of(quantity, fit.model));
    share = std::expm1(fish * std::log1p(squared / df) / fit.model.fish);
  }
  return std::max(fit.optimum.objective * share, kLeastIncrease);
}

Profile::Profile(const Fit& fit, const Covariance& covariance, const Quantity& quantity, double level)
    : fit_(fit),
      quantity_(quantity),
      model_(fit.model),
      starts_(fit.starts),
      kind_(kind_of(quantity, fit.model)),
      link_(link_for(kind_, fit.model.scales)),
      level_(level),
      critical_increase_(critical_increase(fit, covariance, quantity, level)) {
  // The penalty is this many times as curved as the profile. More leaves less violation, but is harder to minimise.
  constexpr int kStiffness = 2000;
  // These keep the weight finite and useful where the standard error is 0 or infinite.
  constexpr double kLeastHalfWidth = 1e-9;
  constexpr double kMostHalfWidth = 0.3;
  const GroupCurve curve = fit.curve(quantity.group);
  const double value = value_of(quantity, model_, fit.optimum.coordinates[quantity.group]);
  if (kind_ == CurveParameter::kPhase) link_ = {Link::kLinear, 1, value - 0.5, value + 0.5};
  if (std::isfinite(value) && (link_.shape == Link::kAsinh || kind_ == CurveParameter::kAsymptote) &&
      kind_ != CurveParameter::kShape && kind_ != CurveParameter::kSignedRate) {
    // Widens the range to hold an extreme estimate, so that its limit on the other side can be found.
    const double transformed = link_.coordinate(CurveDual(value)).value;
    link_.least = std::min(link_.least, transformed);
    link_.most = std::max(link_.most, transformed);
  }
  best_ = {link_.nearest(value), fit.optimum.coordinates, -1};
  infinite_side_ = std::isinf(value) ? (value > 0 ? 1 : -1) : 0;
  const double critical = critical_value(fit, level, df_of(quantity, fit));
  wald_half_width_ = critical * covariance.se(quantity.group, link_.coordinate(dual_of(quantity, curve)));
  const double violation_half_width = critical * covariance.se(quantity.group, violation(curve, best_.transformed));
  penalty_weight_ =
      kStiffness * critical_increase_ / std::pow(std::clamp(violation_half_width, kLeastHalfWidth, kMostHalfWidth), 2);

  if (model_.common.any() || model_.parts.size() == 1 || model_.observation) return;
  model_ = fit.model.only(quantity.group, best_.coordinates);
  best_.coordinates = {best_.coordinates[quantity.group]};
  for (Coordinates& start : starts_) start = {start[quantity.group]};
  quantity_.group = 0;
}

// Steps outwards from the estimate until the limit is bracketed, and then solves for it.
double Profile::limit(int side, double precision) {
  // The first step is the Wald half-width, within these bounds.
  constexpr double kLeastStep = 1e-12;
  constexpr double kLongestFirstStep = 0.5;
  constexpr int kMostSteps = 200;
  // A limit within this share of the Wald half-width shows a nearly quadratic profile.
  constexpr double kNearWald = 0.15;
  // Another start must lower the threshold offset by this much to count as a better minimum.
  constexpr double kSameMinimum = 1e-3;
  // Where the profile is flat, this limits the extrapolation to about four times the distance so far.
  constexpr double kLeastRootRatio = 0.25;
  // The extrapolation goes at most this share too far.
  constexpr double kOvershoot = 0.1;
  // Bounds on the next distance. The lower grows with each step, so that the search cannot stall; the upper keeps each
  // start near its solution.
  constexpr double kLeastGrowth = 0.002;
  constexpr double kMostGrowth = 1.3;
  const double no_limit = side * INFINITY;
  const double end = side < 0 ? link_.least : link_.most;

  if (infinite_side_ == side || may_be_infinite(side)) return no_limit;
  if (infinite_side_ != 0) return limit_from_far_end(side, precision);

  Point inside = model_.design.curve.has_corner() ? furthest_optimum(side) : best_;
  double distance =
      std::abs(inside.transformed - best_.transformed) + std::clamp(wald_half_width_, kLeastStep, kLongestFirstStep);
  for (int step = 0; step < kMostSteps && inside.transformed != end; ++step) {
    const double transformed = std::clamp(best_.transformed + side * distance, link_.least, link_.most);
    Point next = solve(transformed, inside.coordinates);
    if (next.threshold_offset > -precision) {
      const Point found = limit_between(inside, next, precision);
      // Other starts may give a wider limit. They are not tried where the profile is nearly quadratic, for a length at
      // age or for a curve that is linear in all but K.
      const bool near_wald =
          std::abs(std::abs(found.transformed - best_.transformed) / wald_half_width_ - 1) < kNearWald;
      const CurveFamily& family = model_.design.curve.family;
      const bool is_nearly_linear = quantity_.kind == Quantity::kLengthAtAge ||
                                    (model_.anchored && family.linear && !family.seasonal && !model_.observation);
      if (near_wald && is_nearly_linear) return link_.value(found.transformed);
      next = solve_from_all_starts(found);
      if (next.threshold_offset > -kSameMinimum)
        return is_stopped_by_range(found) || is_stopped_by_range(next) ? no_limit : link_.value(found.transformed);
    }
    inside = next;
    // Extrapolates the root deviance to the critical value, a little past it, to bracket the limit.
    const double distance_so_far = std::abs(inside.transformed - best_.transformed);
    const double extrapolated = distance_so_far / std::max(1 + inside.threshold_offset, kLeastRootRatio) *
                                (1 - kOvershoot * inside.threshold_offset);
    distance = std::clamp(extrapolated, distance_so_far * (1 + kLeastGrowth * step * step) + kLeastStep,
                          kMostGrowth * distance_so_far + 1);
  }
  return no_limit;
}

// A curve with a corner often has several optima within the threshold, in neighbouring gaps between ages. Its interval
// spans them all.
Profile::Point Profile::furthest_optimum(int side) const {
  Point furthest = best_;
  for (const Coordinates& start : starts_) {
    const double transformed = link_.nearest(value_of(quantity_, model_, start[quantity_.group]));
    if (side * (transformed - furthest.transformed) <= 0) continue;
    if (Point other = solve(transformed, start); other.threshold_offset < 0) furthest = std::move(other);
  }
  return furthest;
}

// A profile cannot be followed from an infinite estimate. So a grid is searched from the other end of the range, and
// the first value within the threshold brackets the limit.
double Profile::limit_from_far_end(int side, double precision) const {
  // The grid is finer on the central part of the link scale, where limits usually lie.
  constexpr double kCentralRange = 2.5;
  constexpr double kCentralStep = 0.25;
  const double end = side < 0 ? link_.least : link_.most;
  Point outside{};
  for (double transformed = end; transformed >= link_.least && transformed <= link_.most;
       transformed -= side * (std::abs(transformed) > kCentralRange ? 1 : kCentralStep)) {
    Point found = solve_from_all_starts(solve(transformed, best_.coordinates));
    if (found.threshold_offset > 0) {
      outside = std::move(found);
    } else {
      return transformed == end ? side * INFINITY : link_.value(limit_between(found, outside, precision).transformed);
    }
  }
  return side * INFINITY;
}

std::vector<Profile::Step> Profile::trace(double lower, double upper) {
  constexpr int kSteps = 8;
  // The trace runs to this multiple of the distance to a limit, or for kOpenWidth where there is none.
  constexpr double kMargin = 1.3;
  constexpr double kOpenWidth = 1.5;
  // It stays this near the limit on the link scale, for the estimate may be at infinity.
  constexpr int kMostInside = 2;
  constexpr double kMostOutside = 0.5;
  // A point further than this from the quadratic approximation may be a local minimum, so all starts are tried.
  constexpr double kNearQuadratic = 0.3;
  // Higher points would dwarf the rest of the plot.
  constexpr int kMostOffsetDrawn = 10;
  std::vector<Step> steps;
  for (const double limit : {lower, upper}) {
    const double side = steps.empty() && limit == lower ? -1 : 1;
    const double width =
        std::isfinite(limit) ? kMargin * std::abs(link_.nearest(limit) - best_.transformed) : kOpenWidth;
    const double first = std::max(0.0, width / kMargin - kMostInside);
    const double last = std::min(width, width / kMargin + kMostOutside);
    Point point = best_;
    for (int step = side < 0 ? 0 : 1; step <= kSteps; ++step) {
      const double transformed = best_.transformed + side * (first + (last - first) * step / kSteps);
      if (transformed < link_.least || transformed > link_.most) break;
      point = transformed == best_.transformed ? best_ : solve(transformed, point.coordinates);
      if (!(std::abs(point.threshold_offset + 1 - std::abs(transformed - best_.transformed) / wald_half_width_) <
            kNearQuadratic)) {
        point = solve_from_all_starts(point);
      }
      if (point.threshold_offset < kMostOffsetDrawn) steps.push_back({link_.value(transformed), statistic_at(point)});
    }
  }
  std::sort(steps.begin(), steps.end(), [](const Step& a, const Step& b) { return a.value < b.value; });
  return steps;
}

double Profile::statistic_at(const Point& point) const {
  if (follows_design(fit_) || model_.own_sigmas)
    return (1 + point.threshold_offset) * critical_value(fit_, level_, interval_df(fit_));
  const double increase = std::pow(1 + point.threshold_offset, 2) * critical_increase_ / fit_.optimum.objective;
  return std::sqrt(model_.uses_likelihood_ratio() ? model_.fish * std::log1p(increase) : increase * fit_.df());
}

// How far the curve is from having this value of the quantity. asinh keeps the penalty moderate for a distant start.
CurveDual Profile::violation(const GroupCurve& curve, double transformed) const {
  const double longest = model_.scales.longest;
  if (kind_ == CurveParameter::kAsymptote) return asinh(curve.log_asymptote() - std::log(longest) - transformed);
  // "The curve passes through this point" stays smooth where the age at a length ceases to exist.
  if (kind_ == CurveParameter::kCrossingAge && (model_.anchored || quantity_.kind == Quantity::kAgeAtLength)) {
    const double length = quantity_.kind == Quantity::kAgeAtLength ? quantity_.at : model_.design.constants.length;
    return asinh((curve.length(link_.value(transformed)) - length) / longest);
  }
  return asinh(link_.coordinate(dual_of(quantity_, curve)) - transformed);
}

Profile::Point Profile::solve(double transformed, Coordinates start) const {
  // The threshold offset of a value that no curve can have.
  constexpr double kUnreachable = 100;
  // The weight grows until the penalty is a negligible share of the increase, or the point is clearly beyond the limit.
  constexpr int kMostRounds = 5;
  constexpr int kWeightGrowth = 30;
  constexpr double kNegligiblePenalty = 0.002;
  constexpr int kClearlyBeyond = 20;
  constexpr int kMostSteps = 300;
  Penalty penalty{quantity_.group, [&](const GroupCurve& curve) { return violation(curve, transformed); },
                  penalty_weight_, fit_.optimum.objective};
  for (int round = 0; round < kMostRounds; ++round, penalty.weight *= kWeightGrowth) {
    Optimum optimum = minimise(model_, std::move(start),
                               {.tolerance = kProfileTolerance, .most_steps = kMostSteps, .penalty = &penalty});
    start = std::move(optimum.coordinates);
    // At the minimum the slopes of objective and penalty cancel, so removing the violation costs twice the penalty.
    const double increase = optimum.objective + 2 * optimum.penalty - fit_.optimum.objective;
    if (!std::isfinite(increase)) break;
    if (optimum.penalty > kNegligiblePenalty * std::max(increase, critical_increase_) &&
        increase < kClearlyBeyond * critical_increase_)
      continue;
    return {transformed, start, std::min(std::sqrt(std::max(increase, 0.0) / critical_increase_) - 1, kUnreachable)};
  }
  return {transformed, start, kUnreachable};
}

Profile::Point Profile::solve_from_all_starts(const Point& known) const {
  Point best = known;
  for (const Coordinates& start : starts_) {
    Point other = solve(known.transformed, start);
    if (other.threshold_offset < best.threshold_offset) best = std::move(other);
  }
  return best;
}

Profile::Point Profile::limit_between(Point inside, Point outside, double precision) const {
  if (outside.threshold_offset < precision) return outside;
  const auto offset_at = [&](double transformed) {
    Point point = solve(transformed, inside.coordinates);
    if (point.threshold_offset > precision) {
      outside = std::move(point);
      return outside.threshold_offset;
    }
    inside = std::move(point);
    return inside.threshold_offset < -precision ? inside.threshold_offset : 0;
  };
  const double tolerance = precision * std::abs(outside.transformed - inside.transformed);
  const double transformed = find_root(offset_at, {inside.transformed, inside.threshold_offset},
                                       {outside.transformed, outside.threshold_offset}, tolerance);
  // If the profile jumped there, the caller must see the far side, to try other starts against it.
  return inside.threshold_offset < -precision ? Point{transformed, outside.coordinates, outside.threshold_offset}
                                              : inside;
}

// A curve with no asymptote, or a flat one, has infinite quantities, which stepping along the profile cannot reach. So
// those two curves are fitted directly, and compared with the threshold.
bool Profile::may_be_infinite(int side) const {
  // A curve must rise to count as having no asymptote.
  constexpr double kLeastRise = 1e-6;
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
    Optimum optimum = minimise(model_, start, {.tolerance = kProfileTolerance, .held = ParameterSet().set(slot)});
    if (!(optimum.objective <= fit_.optimum.objective + critical_increase_)) continue;
    Slots& limiting = optimum.coordinates[quantity_.group];
    if (slot == kRateSlot) limiting[kRiseSlot] = std::max(limiting[kRiseSlot], kLeastRise);
    if (value_of(quantity_, model_, limiting) == side * INFINITY) return true;
  }
  return false;
}

// Whether K or t50 could go no further only because another coordinate is on the bound that represents infinity.
bool Profile::is_stopped_by_range(const Point& point) const {
  // On the way to the von Bertalanffy curve, t50 falls only as far as rMax can rise.
  if (kind_ == CurveParameter::kTurningAge) {
    const int rate_slot = model_.design.curve.slot_of(CurveParameter::kGrowthRate).value();
    return point.coordinates[quantity_.group][rate_slot] >= inference::kOpenEnd;
  }
  constexpr int slot = kRiseSlot;  // Among the reported parameters, the location.
  const double transformed = point.coordinates[quantity_.group][slot];
  const Link& link = model_.links[slot];
  return kind_ == CurveParameter::kRate && !(model_.design.fixed[slot] && !model_.anchored) &&
         (transformed >= link.most || (!model_.anchored && transformed <= link.least));
}

}  // namespace annuli::curve
