#include "methods/curve/quantity.hpp"

#include <algorithm>

#include "methods/curve/uncertainty.hpp"

namespace annuli::curve {
namespace {

// The variance in a singular direction is inverse to the ridge, so it differs a hundredfold between these two.
constexpr double kSmallRidge = 1e-14;
constexpr double kLargeRidge = 1e-12;

}  // namespace

std::vector<Quantity> parameters_of(const Model& model) {
  std::vector<Quantity> quantities;
  for (int slot = 0; slot < model.design.size(); ++slot) {
    if (model.design.fixed[slot]) continue;
    for (std::size_t group = 0; group < (model.per_group[slot] ? model.parts.size() : 1); ++group)
      quantities.push_back({Quantity::kParameter, group, 0, slot});
  }
  return quantities;
}

CurveParameter::Kind kind_of(const Quantity& quantity, const Model& model) {
  switch (quantity.kind) {
    case Quantity::kLengthAtAge:
      return CurveParameter::kLength;
    case Quantity::kAgeAtLength:
      return CurveParameter::kCrossingAge;
    case Quantity::kAsymptote:
      return CurveParameter::kAsymptote;
    case Quantity::kRate:
      return CurveParameter::kRate;
    case Quantity::kPerformance:
      return CurveParameter::kPositiveLength;
    default:
      return model.design.curve.parameters[quantity.slot].kind;
  }
}

CurveDual dual_of(const Quantity& quantity, const GroupCurve& curve) {
  switch (quantity.kind) {
    case Quantity::kLengthAtAge:
      return curve.length(quantity.at);
    case Quantity::kAgeAtLength:
      return curve.age_at(quantity.at);
    case Quantity::kAsymptote:
      return exp(curve.log_asymptote());
    case Quantity::kRate:
      return curve.rate();
    case Quantity::kPerformance:
      return exp(curve.log_asymptote()) * sqrt(curve.rate() * quantity.at);
    default:
      return curve.parameter(quantity.slot);
  }
}

double value_of(const Quantity& quantity, const Model& model, const Slots& coordinates) {
  return value_of(quantity, model, coordinates, GroupCurve(model, quantity.group, coordinates));
}

double value_of(const Quantity& quantity, const Model& model, const Slots& coordinates, const GroupCurve& curve) {
  // K times the span of ages below which the curve is a straight line.
  constexpr double kZeroRate = 1e-4;
  const double value = dual_of(quantity, curve).value;
  const CurveParameter::Kind kind = kind_of(quantity, model);
  const bool diverges = kind == CurveParameter::kAsymptote || kind == CurveParameter::kInflectionAge;
  if ((!diverges && kind != CurveParameter::kRate) || !model.lacks_asymptote(coordinates)) return value;
  if (diverges) return value < model.scales.youngest && kind == CurveParameter::kInflectionAge ? -INFINITY : INFINITY;
  return value * model.scales.span < kZeroRate ? 0 : value;
}

std::optional<std::size_t> own_group_of(const Quantity& quantity, const Model& model) {
  const ParameterSet& own = model.per_group;
  const bool is_own = quantity.kind == Quantity::kParameter ? own[quantity.slot] : own.any();
  return is_own ? std::optional(quantity.group) : std::nullopt;
}

double df_of(const Quantity& quantity, const Fit& fit) { return interval_df(fit, own_group_of(quantity, fit.model)); }

Covariance::Covariance(const Fit& fit) : fit_(fit), linear_(fit.model.linearise(fit.optimum.coordinates)) {}

double Covariance::se(std::size_t group, const CurveDual& function) const {
  const double plain = least_squares_se(group, function);
  return fit_.uncertainty && plain > 0 && std::isfinite(plain) && !is_exact(fit_) ? se_from(true, group, function)
                                                                                  : plain;
}

double Covariance::se(const Quantity& quantity) const {
  const CurveDual full = dual_of(quantity, fit_.curve(quantity.group));
  const double linear = se(quantity.group, full);
  // A length at age is linear in the fitted lengths, or nearly, so the refits would add nothing.
  if (!fit_.uncertainty || quantity.kind == Quantity::kLengthAtAge || !(linear > 0) || std::isinf(linear))
    return linear;
  double variance = 0;
  for (const auto& [coordinates, factor] : fit_.uncertainty->refits) {
    variance += factor * std::pow(value_of(quantity, fit_.model, coordinates[quantity.group]) - full.value, 2);
  }
  return variance > 0 && std::isfinite(variance) ? std::sqrt(variance) : linear;
}

double Covariance::random_sample_se(std::size_t group, const CurveDual& function) const {
  const double plain = least_squares_se(group, function);
  return fit_.model.observation && std::isfinite(plain) ? se_from(false, group, function) : plain;
}

double Covariance::profile_scale(std::size_t group, const CurveDual& function) const {
  if (!follows_design(fit_)) return 1;
  const double scale = se(group, function) / se_from(false, group, function);
  if (scale > 0 && std::isfinite(scale)) return scale;
  // A quantity with no standard error takes the mean design effect of the parameters.
  const double mean = std::sqrt(fit_.uncertainty->effective_parameters / fit_.parameters());
  return mean > 1 ? mean : 1;
}

Coordinates Covariance::sensitivity(const Coordinates& gradient) const { return solve(gradient, kLargeRidge); }

double Covariance::correlation(const Quantity& first, const Quantity& second) const {
  const Function a{first.group, dual_of(first, fit_.curve(first.group))};
  const Function b{second.group, dual_of(second, fit_.curve(second.group))};
  const auto product = [&](const Function& left, const Function& right) {
    return fit_.uncertainty ? product_in(fit_.uncertainty->design, left, right)
                            : least_squares_product(left, right, kSmallRidge);
  };
  return std::clamp(product(a, b) / std::sqrt(product(a, a) * product(b, b)), -1.0, 1.0);
}

double Covariance::se_from(bool design, std::size_t group, const CurveDual& function) const {
  const double variance =
      product_in(design ? fit_.uncertainty->design : fit_.uncertainty->model, {group, function}, {group, function});
  return std::isnan(variance) ? INFINITY : std::sqrt(std::max(variance, 0.0));
}

double Covariance::product_in(const Eigen::MatrixXd& matrix, const Function& left, const Function& right) const {
  const Layout& layout = fit_.uncertainty->layout;
  double sum = 0;
  for (int i = 0; i < kMostParameters; ++i) {
    for (int j = 0; j < kMostParameters; ++j) {
      const int row = layout.place(left.group, i);
      const int column = layout.place(right.group, j);
      if (row != Layout::kNowhere && column != Layout::kNowhere)
        sum += left.dual.gradient[i] * matrix(row, column) * right.dual.gradient[j];
    }
  }
  return sum;
}

double Covariance::least_squares_se(std::size_t group, const CurveDual& function) const {
  constexpr int kMostVarianceRatio = 10;
  const Model& model = fit_.model;
  double unit = linear_.objective / (model.design.errors == Errors::kCv ? model.fish : fit_.df());
  if (model.own_sigmas) {
    bool is_own = false;
    for (int slot = 0; slot < kMostParameters; ++slot) is_own |= model.per_group[slot] && function.gradient[slot] != 0;
    const auto [fish, df] = fish_behind(fit_, is_own ? std::optional(group) : std::nullopt);
    unit = linear_.objective / model.fish * fish / df;
  }
  const double with_small_ridge = least_squares_product({group, function}, {group, function}, kSmallRidge);
  const double with_large_ridge = least_squares_product({group, function}, {group, function}, kLargeRidge);
  return std::isfinite(function.value) && with_small_ridge <= kMostVarianceRatio * with_large_ridge &&
                 with_small_ridge >= 0
             ? std::sqrt(with_small_ridge * unit)
             : INFINITY;
}

double Covariance::least_squares_product(const Function& left, const Function& right, double ridge) const {
  const Model& model = fit_.model;
  const auto gradient_of = [&](const Function& function) {
    Coordinates gradient(linear_.blocks.size());
    std::copy_n(function.dual.gradient.begin(), kMostParameters, gradient[function.group].begin());
    return gradient;
  };
  const Coordinates gradient = gradient_of(left);
  const Coordinates solved = solve(gradient_of(right), ridge);
  if (model.design.errors != Errors::kCv || model.own_sigmas) return dot(gradient, solved);

  // Estimating one sigma takes a rank-one term from the information, which the Sherman-Morrison formula inverts.
  const double downdate = 2 * linear_.objective / (model.fish * model.fish);
  const Coordinates of_slopes = solve(linear_.log_slopes, ridge);
  return dot(gradient, solved) + downdate * dot(gradient, of_slopes) * dot(linear_.log_slopes, solved) /
                                     (1 - downdate * dot(linear_.log_slopes, of_slopes));
}

Coordinates Covariance::solve(const Coordinates& side, double ridge) const {
  std::vector<System::Block> blocks = linear_.blocks;
  for (std::size_t group = 0; group < blocks.size(); ++group) {
    System::Matrix& matrix = blocks[group].matrix;
    const double typical = std::max(matrix[0][0], 1.0);
    for (int slot = 0; slot < kMostParameters; ++slot) matrix[slot][slot] += ridge * (matrix[slot][slot] + typical);
    blocks[group].side = side[group];
  }
  const bool solved = System(fit_.model.per_group, fit_.model.common).solve(blocks);
  Coordinates solution;
  for (System::Block& block : blocks) {
    if (!solved) block.side.fill(NAN);
    solution.push_back(block.side);
  }
  return solution;
}

double Covariance::dot(const Coordinates& a, const Coordinates& b) const {
  const ParameterSet free = fit_.model.design.free();
  double sum = 0;
  for (std::size_t group = 0; group < a.size(); ++group) {
    for (int slot = 0; slot < kMostParameters; ++slot) sum += free[slot] ? a[group][slot] * b[group][slot] : 0;
  }
  return sum;
}

}  // namespace annuli::curve
