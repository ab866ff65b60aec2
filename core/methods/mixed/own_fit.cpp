#include "methods/mixed/own_fit.hpp"

#include "data/asymptotes.hpp"
#include "data/moments.hpp"
#include "inference/intervals.hpp"
#include "methods/mixed/starts.hpp"

namespace annuli::mixed {
namespace {

using inference::Link;

bool is_sigmoid(const Problem& plain) { return plain.model.curve->location == "ti"; }

// With sigma at its estimate, the log-likelihood is -(n / 2) log RSS and a constant. If `anchored`, the third parameter
// is not the location but x = K (age - location) at the stock's youngest age, which stays put as K grows without limit.
inference::Likelihood own_likelihood(const Problem& plain, const Fish& stock, bool anchored) {
  // As Linf grows without limit, log x falls in step with log Linf on the von Bertalanffy curve, and x itself does on
  // the logistic. These scales make the link about logarithmic and about linear, and so those valleys straight.
  constexpr double kCrossingScale = 1e-4;
  constexpr double kSigmoidScale = 3;
  const AgeCell total = plain.tagged->total_of(stock);
  const auto cells = plain.tagged->captures_of(stock);
  const StandardCurve* curve = plain.model.curve;
  // Keeps the logarithm finite where a curve passes through every length.
  const double least_squares = total.fish * std::pow(kLeastSigma, 4);
  const double scale_of_x = is_sigmoid(plain) ? kSigmoidScale : kCrossingScale;
  inference::Likelihood likelihood({Link::positive(1), Link::positive(1), Link::real(anchored ? scale_of_x : 1)});
  likelihood.add(inference::Places<3>{0, 1, 2}, {{1}}, [=]<class T>(const std::array<T, 3>& own, std::size_t) {
    T squares(total.squares + least_squares);
    for (const Capture& cell : cells) {
      const T x =
          anchored ? own[kLocation] + own[kRate] * (cell.age - cells[0].age) : own[kRate] * (cell.age - own[kLocation]);
      const ShareDerivatives share = curve->derivatives(x.value);
      const T residual = (cell.length - own[kLinf] * chain(x, share[0], share[1], share[2])) * cell.root_count;
      squares += residual * residual;
    }
    return log(squares) * (-0.5 * total.fish);
  });
  return likelihood;
}

// That of length = a exp(b age) at its best, with the same constant.
double exponential_log_likelihood(const Tagged& tagged, const Fish& stock) {
  const AgeCell total = tagged.total_of(stock);
  inference::Likelihood likelihood({Link::positive(1), Link::positive(1)});
  likelihood.add(inference::Places<2>{0, 1}, {{1}}, [&]<class T>(const std::array<T, 2>& values, std::size_t) {
    T squares(total.squares);
    for (const Capture& cell : tagged.captures_of(stock)) {
      const T residual = (cell.length - values[0] * exp(values[1] * cell.age)) * cell.root_count;
      squares += residual * residual;
    }
    return log(squares) * (-0.5 * total.fish);
  });
  return inference::peaks_from(likelihood, {{1, 1}}).front().log_likelihood;
}

std::vector<std::vector<double>> own_starts(const Problem& plain, std::size_t stock) {
  // The later ones differ mostly in their variances.
  constexpr int kStartsUsed = 3;
  const Problem alone{
      plain.tagged, plain.model, plain.design, plain.pairs, {plain.histories[plain.history_of_fish[stock]]}};
  const std::vector<Eigen::VectorXd> points = starting_points(alone);
  std::vector<std::vector<double>> starts;
  for (const Eigen::VectorXd& point : std::span(points).first(kStartsUsed)) {
    starts.push_back({std::exp(point[kLinf]), std::exp(point[kRate]), point[kLocation]});
  }
  return starts;
}

// Whether the least-squares line through the lengths rises.
bool grows(std::span<const Capture> cells) {
  Moments ages;
  for (const Capture& cell : cells) ages.add(cell.age, cell.root_count * cell.root_count);
  double products = 0;
  for (const Capture& cell : cells) {
    products += cell.root_count * cell.root_count * (cell.age - ages.mean) * (cell.length - cells[0].length);
  }
  return products > 0;
}

// A profile whose search stalls overstates the deviance, so of two answers the outer is right. NaN is no answer.
void widen(Estimate& estimate, const Estimate& other) {
  estimate.lower = std::fmin(estimate.lower, other.lower);
  estimate.upper = std::fmax(estimate.upper, other.upper);
}

// The search for a limit starts at the Wald limit, which for a thin stock can lie where the profile cannot be followed.
// One that fails is repeated from near the estimate, by way of a smaller covariance.
Estimate profiled_estimate(const inference::Maximum& maximum, const inference::Derived& quantity,
                           double critical_value) {
  constexpr double kNearError = 0.01;
  Estimate estimate = inference::estimate_of(maximum, quantity, {critical_value});
  const Eigen::VectorXd slope = quantity.coordinate(maximum.point).gradient;
  const double variance = slope.dot(maximum.covariance.matrix * slope);
  if (variance > 0 && (std::isnan(estimate.lower) || std::isnan(estimate.upper))) {
    inference::Maximum near = maximum;
    near.covariance.matrix *= kNearError * kNearError / variance;
    widen(estimate, inference::estimate_of(near, quantity, {critical_value}));
  }
  return estimate;
}

// Where K is hardly known, the profiles run along narrow valleys towards a straight line or a step. They are followed
// again in the anchored form, which straightens some of them.
void follow_far_limits(const Problem& plain, const Fish& stock, const inference::Maximum& found, double critical_value,
                       std::array<Estimate, 3>& estimates) {
  const double youngest = plain.tagged->captures[stock.first].age;
  const inference::Likelihood likelihood = own_likelihood(plain, stock, true);
  const inference::Maximum maximum = inference::maximise(
      likelihood, {{found.value(kLinf), found.value(kRate), found.value(kRate) * (youngest - found.value(kLocation))}});
  const std::array quantities{likelihood.parameter(kLinf), likelihood.parameter(kRate),
                              likelihood.derived(inference::Places<2>{kRate, kLocation}, Link::real(1),
                                                 [youngest](const auto& own) { return youngest - own[1] / own[0]; })};
  for (int k = 0; k < 3; ++k) widen(estimates[k], profiled_estimate(maximum, quantities[k], critical_value));

  if (!is_sigmoid(plain)) {
    // An endless K is a step, which can stand just below the youngest age.
    if (std::isinf(estimates[kRate].upper))
      estimates[kLocation].upper = std::fmax(estimates[kLocation].upper, youngest);
    return;
  }
  // A sigmoid curve nears the exponential so slowly that no profile can follow it there, so that is fitted itself. For
  // the same reason a limit beyond any asymptote counts as none. The inflection moves out with Linf.
  const bool is_open =
      2 * (found.log_likelihood - exponential_log_likelihood(*plain.tagged, stock)) < critical_value * critical_value;
  if (is_open || estimates[kLinf].upper > kNoAsymptote * plain.tagged->total_of(stock).longest) {
    estimates[kLinf].upper = estimates[kLocation].upper = HUGE_VAL;
  }
  if (is_open && plain.model.curve->name == "gompertz") estimates[kRate].lower = 0;
}

Estimate in_user_units(const Units& units, int parameter, const Estimate& scaled) {
  const double unit = parameter == kLinf ? units.length : parameter == kRate ? 1 / units.time : units.time;
  const auto converted = [&](double value) {
    if (!std::isfinite(value)) return kNone;
    return parameter == kLocation ? units.user_age(value) : value > 0 ? value * unit : kNone;
  };
  return {converted(scaled.value), scaled.se * unit, converted(scaled.lower), converted(scaled.upper)};
}

}  // namespace

OwnFit fit_alone(const Problem& plain, std::size_t stock, double level) {
  constexpr int kParameters = 3;
  // Of the upper limit of K over the lower. Below it the profiles are short and easily followed.
  constexpr double kWideRatio = 4;
  const Tagged& tagged = *plain.tagged;
  const Fish& one = tagged.fish[stock];
  const AgeCell total = tagged.total_of(one);
  if (one.count < kParameters) return {OwnFit::kTooFewAges};
  if (total.fish <= kParameters) return {OwnFit::kTooFewFish};
  if (!grows(tagged.captures_of(one))) return {OwnFit::kNoGrowth};

  const inference::Likelihood likelihood = own_likelihood(plain, one, false);
  const inference::Maximum maximum = inference::maximise(likelihood, own_starts(plain, stock));
  const std::array parameters{std::log(maximum.value(kLinf)), std::log(maximum.value(kRate)), maximum.value(kLocation)};
  if (maximum.value(kLinf) > kNoAsymptote * total.longest) return {OwnFit::kNoAsymptote, {}, parameters};
  if (!maximum.converged) return {OwnFit::kNotConverged};

  const double critical_value = inference::least_squares_critical_value(level, total.fish, total.fish - kParameters);
  std::array<Estimate, 3> scaled;
  for (int k = 0; k < kParameters; ++k) scaled[k] = profiled_estimate(maximum, likelihood.parameter(k), critical_value);
  if (!(scaled[kRate].upper < kWideRatio * scaled[kRate].lower && scaled[kLinf].upper < kNoAsymptote * total.longest)) {
    follow_far_limits(plain, one, maximum, critical_value, scaled);
  }
  OwnFit fit{OwnFit::kFitted, {}, parameters};
  for (int k = 0; k < kParameters; ++k) {
    fit.estimates[k] = in_user_units(tagged.units, k, scaled[k]);
    fit.lost_limit[k] = std::isnan(scaled[k].lower) || std::isnan(scaled[k].upper);
  }
  return fit;
}

}  // namespace annuli::mixed
