#include "inference/intervals.hpp"

#include "inference/profile.hpp"

namespace annuli::inference {
namespace {

// In the link's coordinate. The search for a limit starts no further out, however large the standard error.
constexpr double kFurthestGuess = 1;

double limiting_value(const Link& link, double coordinate) {
  return link.value(link.is_infinite(coordinate) ? coordinate * HUGE_VAL : coordinate);
}

double profiled(const Maximum& maximum, const Derived& quantity, double estimate, double side, double se,
                double critical_value, double precision) {
  const Link& link = quantity.link;
  double end = side < 0 ? link.least : link.most;
  if (link.shape != Link::kLinear) end = std::clamp(end, -kOpenEnd, kOpenEnd);
  if (side * (end - estimate) <= 0) return end;
  const double distance = se > 0 ? std::min(critical_value * se, kFurthestGuess) : kFurthestGuess / 10;
  ProfileOptions options{critical_value, estimate + side * distance, end};
  options.precision = precision;
  // The last Newton step of each search leaves an error of about its tolerance to the power 1.5.
  options.search.tolerance = std::max(precision * precision, maximum.likelihood->tolerance);
  const ProfileLimit limit =
      profile_limit(maximum.likelihood->objective(),
                    {maximum.point, -maximum.log_likelihood, maximum.covariance.matrix}, quantity.coordinate, options);
  return limit.converged ? limit.value : kNone;
}

}  // namespace

Estimate estimate_of(const Maximum& maximum, const Derived& quantity, const IntervalOptions& options) {
  const Link& link = quantity.link;
  const Expansion at = quantity.coordinate(maximum.point);
  const FirstOrder<1> value = link.value(FirstOrder<1>(at.value, 0));
  Estimate estimate{value.value};
  if (!maximum.converged) return estimate;

  const double model_se = maximum.covariance.standard_error(at.gradient);
  const double se = options.design != nullptr ? options.design->standard_error(at.gradient) : model_se;
  if (std::isinf(se)) estimate.value = kNone;
  if (se > 0) estimate.se = se * value.gradient[0];
  if (std::isnan(se) || (options.kind == IntervalOptions::kWald && se == 0)) return estimate;

  const double root_design_effect = std::isfinite(se / model_se) ? se / model_se : 1;
  const auto limit = [&](double side) {
    return limiting_value(link, options.kind == IntervalOptions::kWald
                                    ? std::clamp(at.value + side * options.critical_value * se, link.least, link.most)
                                    : profiled(maximum, quantity, at.value, side, model_se,
                                               options.critical_value * root_design_effect, options.precision));
  };
  estimate.lower = limit(-1);
  estimate.upper = limit(1);
  return estimate;
}

std::vector<Estimate> band_of(const Maximum& maximum, const std::function<Derived(double)>& quantity_at,
                              std::span<const double> places, const IntervalOptions& options) {
  std::vector<Estimate> band;
  band.reserve(places.size());
  for (const double place : places) band.push_back(estimate_of(maximum, quantity_at(place), options));
  return band;
}

}  // namespace annuli::inference
