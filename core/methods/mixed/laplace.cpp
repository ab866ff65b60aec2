#include "methods/mixed/laplace.hpp"

#include <Eigen/LU>
#include <cmath>

#include "methods/mixed/misfit_derivatives.hpp"

namespace annuli::mixed {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

constexpr int kMostSteps = 200;
constexpr double kModeTolerance = 1e-10;  // The squared length of the last step, in posterior standard deviations.

template <class Element>
inline Matrix3d symmetric(Element element) {
  Matrix3d matrix;
#pragma GCC unroll 6
  for (int pair = 0; pair < 6; ++pair) {
    const auto [i, j] = kPairs[pair];
    matrix(i, j) = matrix(j, i) = element(i, j);
  }
  return matrix;
}

// Half the trace of a b, for symmetric matrices.
template <class Element>
inline double half_trace(const Matrix3d& a, Element b) {
  return 0.5 * (a(0, 0) * b(0, 0) + a(1, 1) * b(1, 1) + a(2, 2) * b(2, 2)) + a(1, 0) * b(1, 0) + a(2, 0) * b(2, 0) +
         a(2, 1) * b(2, 1);
}

// outer' inner outer.
inline Matrix3d sandwich(const Matrix3d& outer, const Matrix3d& inner) {
  const Matrix3d half = inner * outer;
  return symmetric([&](int i, int j) { return outer.col(i).dot(half.col(j)); });
}

// An element of S off the diagonal stands in two places: dS = share (E_ij + E_ji).
constexpr double share_of(int pair) { return pair < 3 ? 0.5 : 1; }

}  // namespace

FishSolver::FishSolver(ShapedCurve curve, const Spread& spread, bool correlated)
    : curve_(curve),
      factor_(spread.factor / std::sqrt(spread.variance)),
      variance_(spread.variance),
      pairs_(correlated ? 6 : 3) {}

// Computes g and its first two derivatives. The sums are of derivatives in log Linf (`level`) and in x = K (age -
// location), by powers of x; misfit_derivatives.hpp has the chain rule. Every sum is quadratic in the lengths, so a
// mean gets its weight by scaling it and its curve by the root of its count.
void FishSolver::evaluate(const Vector3d& parameters) {
  curve_.with_derivatives([&](auto derivatives) { evaluate(parameters, derivatives); });
}

template <class ShareAt>
void FishSolver::evaluate(const Vector3d& parameters, ShareAt share_at) {
  const double asymptote = std::exp(parameters[kLinf]);
  const double rate = std::exp(parameters[kRate]);
  double squares = 0;
  double level = 0;
  double level_level = 0;
  std::array<double, 2> first{};
  std::array<double, 2> level_first{};
  std::array<double, 3> second{};
  for (std::size_t i = 0; i < captures_.size(); ++i) {
    const double x = rate * (captures_[i].age - parameters[kLocation]);
    ShareDerivatives f = share_at(x);
#pragma GCC unroll 5
    for (double& derivative : f) derivative *= asymptote * captures_[i].root_count;
    const double r = captures_[i].length * captures_[i].root_count - f[0];
    points_[i] = {x, r, f};
    const double slope = -r * f[1];
    const double cross = (f[0] - r) * f[1];
    const double second_derivative = f[1] * f[1] - r * f[2];
    squares += r * r;
    level -= r * f[0];
    level_level += (f[0] - r) * f[0];
    first = {first[0] + slope, first[1] + x * slope};
    level_first = {level_first[0] + cross, level_first[1] + x * cross};
    second = {second[0] + second_derivative, second[1] + x * second_derivative, second[2] + x * x * second_derivative};
  }
  rate_ = rate;
  squares_ = 0.5 * squares;
  slope_ = {level, first[1], -rate * first[0]};
  curvature_(0, 0) = level_level;
  curvature_(1, 1) = first[1] + second[2];
  curvature_(2, 2) = rate * rate * second[0];
  curvature_(1, 0) = curvature_(0, 1) = level_first[1];
  curvature_(2, 0) = curvature_(0, 2) = -rate * level_first[0];
  curvature_(2, 1) = curvature_(1, 2) = -rate * (first[0] + second[1]);
}

// F' G F.
inline Matrix3d FishSolver::transformed_by_factor(const Matrix3d& curvature) const {
  if (pairs_ == 6) return sandwich(factor_, curvature);
  return symmetric([&](int i, int j) { return factor_(i, i) * curvature(i, j) * factor_(j, j); });
}

// By L D L', which unlike cofactors stays accurate when the measurement error is tiny.
bool FishSolver::factorise(const Matrix3d& curvature) {
  const Matrix3d h = transformed_by_factor(curvature);
  const double d0 = 1 + h(0, 0);
  const double r0 = 1 / d0;
  const double l10 = h(1, 0) * r0;
  const double l20 = h(2, 0) * r0;
  const double d1 = 1 + h(1, 1) - l10 * h(1, 0);
  const double r1 = 1 / d1;
  const double rest = h(2, 1) - l20 * h(1, 0);
  const double l21 = rest * r1;
  const double d2 = 1 + h(2, 2) - l20 * h(2, 0) - l21 * rest;
  if (!(d0 > 0 && d1 > 0 && d2 > 0)) return false;
  const double r2 = 1 / d2;
  const double m20 = l10 * l21 - l20;
  inverse_(0, 0) = r0 + l10 * l10 * r1 + m20 * m20 * r2;
  inverse_(1, 1) = r1 + l21 * l21 * r2;
  inverse_(2, 2) = r2;
  inverse_(1, 0) = inverse_(0, 1) = -l10 * r1 - m20 * l21 * r2;
  inverse_(2, 0) = inverse_(0, 2) = m20 * r2;
  inverse_(2, 1) = inverse_(1, 2) = -l21 * r2;
  determinant_ = d0 * d1 * d2;
  return true;
}

Matrix3d FishSolver::gauss_newton() const {
  Matrix3d curvature = Matrix3d::Zero();
  for (std::size_t i = 0; i < captures_.size(); ++i) {
    const Point& point = points_[i];
    const Vector3d slope(point.length[0], point.x * point.length[1], -rate_ * point.length[1]);
    curvature += symmetric([&](int i, int j) { return slope[i] * slope[j]; });
  }
  return curvature;
}

// Far from the mode G may be indefinite; its Gauss-Newton part never is.
bool FishSolver::factorise_gauss_newton() {
  curvature_ = gauss_newton();
  return factorise(curvature_);
}

// Damped Newton's method for the mode, with backtracking. It stops on the Newton decrement.
__attribute__((flatten)) bool FishSolver::find_mode(Vector3d z, const Vector3d& typical, Vector3d& mode) {
  // A step may raise the value by rounding error: this share of sigma^2, plus this share of the value.
  constexpr double kAbsoluteSlack = 1e-11;
  constexpr double kRelativeSlack = 1e-13;
  // Below the usual half, so that a bad step takes fewer evaluations to undo.
  constexpr double kBacktrack = 0.35;
  // In any parameter: about a doubling of Linf or K.
  constexpr double kLongestStep = 0.7;
  // Gauss-Newton steps leave a region of negative curvature slowly, so there they are lengthened to at least a tenth of
  // a posterior standard deviation.
  constexpr double kLeastEscapeDecrement = 0.01;
  Vector3d step = Vector3d::Zero();
  double best = HUGE_VAL;
  for (int round = 0; round < kMostSteps; ++round) {
    mode = typical + factor_ * (z + step);
    evaluate(mode);
    const double value = squares_ + 0.5 * (z + step).squaredNorm();
    if (!(value <= best + kAbsoluteSlack * variance_ + kRelativeSlack * best)) {
      if (round == 0) return false;
      step *= kBacktrack;
      continue;
    }
    z += step;
    best = value;
    const bool exact = factorise(curvature_);
    if (!exact && !factorise_gauss_newton()) return false;
    const Vector3d gradient = z + factor_.transpose() * slope_;
    step = -(inverse_ * gradient);
    const double decrement = -gradient.dot(step);
    last_step_ = factor_ * step;
    if (exact && decrement < kModeTolerance * variance_) {
      misfit_ = value - 0.5 * decrement;
      mode += last_step_;
      slope_ += curvature_ * last_step_;
      return true;
    }
    const double largest_change = last_step_.cwiseAbs().maxCoeff();
    if (largest_change > kLongestStep) step *= kLongestStep / largest_change;
    if (!exact && decrement < kLeastEscapeDecrement * variance_ && decrement > 0)
      step *= std::sqrt(kLeastEscapeDecrement * variance_ / decrement);
  }
  return false;
}

bool FishSolver::solve(std::span<const Capture> captures, const Vector3d& typical, Vector3d& mode) {
  captures_ = captures;
  if (points_.size() < captures.size()) points_.resize(captures.size());
  // The guess may lie outside the column space of F, so the first z is the minimum of the quadratic model about the
  // guess.
  evaluate(mode);
  if (factorise(curvature_) || factorise_gauss_newton()) {
    const Vector3d z = -(inverse_ * (factor_.transpose() * (slope_ + curvature_ * (typical - mode))));
    const bool near = (typical + factor_ * z - mode).cwiseAbs().maxCoeff() < 1;
    if (near && find_mode(z, typical, mode)) return true;
  }
  return find_mode(Vector3d::Zero(), typical, mode);
}

void FishSolver::solve(const Linearised& fish, const Vector3d& typical, Vector3d& mode) {
  captures_ = {};  // With no captures to sum over, the third and fourth derivatives are 0.
  curvature_ = fish.curvature;
  determinant_ = factorise(curvature_) ? determinant_ * fish.determinant_ratio : std::nan("");
  const Vector3d z = -(inverse_ * (factor_.transpose() * (fish.slope + curvature_ * (typical - fish.about))));
  mode = typical + factor_ * z;
  slope_ = fish.slope + curvature_ * (mode - fish.about);
  misfit_ = fish.squares + 0.5 * ((fish.slope + slope_).dot(mode - fish.about) + z.squaredNorm());
  last_step_.setZero();
}

double FishSolver::determinant_ratio() const {
  return determinant_ / (Matrix3d::Identity() + transformed_by_factor(gauss_newton())).determinant();
}

Linearised FishSolver::linearise(const Vector3d& typical, Vector3d& mode) {
  Linearised fish{mode - last_step_, squares_, slope_ - curvature_ * last_step_, gauss_newton(),
                  std::max(determinant_ratio(), kLeastDeterminantRatio)};
  solve(fish, typical, mode);
  return fish;
}

Linearised FishSolver::reshaped(std::span<const Capture> captures, const Linearised& fish) {
  if (!has_shape(curve_.form)) return fish;
  captures_ = captures;
  if (points_.size() < captures.size()) points_.resize(captures.size());
  evaluate(fish.about);
  return {fish.about, squares_, slope_, gauss_newton(), fish.determinant_ratio};
}

Matrix3d FishSolver::relative_covariance() const {
  if (pairs_ == 6) return sandwich(factor_.transpose(), inverse_);
  return symmetric([&](int i, int j) { return factor_(i, i) * inverse_(i, j) * factor_(j, j); });
}

// With d, T and Q the first, third and fourth derivatives of g, let C = (S^-1 + G)^-1, A = I - C G and W = G A.
// A change in mu and S moves the mode by A e, where e = dmu - dS d. Then, with t_k = tr(C T_k) / 2 and s = A' t,
//
//   dP = d' dmu - d' dS d / 2      d2P = e' W e
//   dD = s' e + tr(W dS) / 2       d2D = e' A' M A e + 2 v' e - tr(W dS W dS) / 2
//
//   M_kl = tr(C Q_kl) / 2 - tr(C T_k C T_l) / 2 - (T_kl)' C t,   v = A' [tr(T_k A dS A') / 2] - W dS s.
__attribute__((flatten)) void FishSolver::add_to(LocalSums& sums, double weight) const {
  Triangle varying{};
  Triangle doubled{};
  for (std::size_t i = 0; i < captures_.size(); ++i) {
    const auto& [x, r, f] = points_[i];
    const ShareDerivatives powers{1, x, x * x, x * x * x, x * x * x * x};
    const ShareDerivatives shared{-0.5 * f[0] * f[0], 0, f[1] * f[1], 3 * f[1] * f[2],
                                  3 * f[2] * f[2] + 4 * f[1] * f[3]};
    accumulate<4>(varying,
                  {shared[0] - r * f[0], -r * f[1], shared[2] - r * f[2], shared[3] - r * f[3], shared[4] - r * f[4]},
                  powers);
    accumulate<3>(doubled, {-shared[0], f[0] * f[1], shared[2] + f[0] * f[2], shared[3] + f[0] * f[3], 0}, powers);
  }
  const Derivatives g{in_parameters<4>(varying, rate_), in_parameters<3>(doubled, rate_)};

  const Matrix3d c = relative_covariance();
  const Matrix3d a = Matrix3d::Identity() - c * curvature_;
  const Matrix3d w = symmetric([&](int i, int j) { return curvature_.col(i).dot(a.col(j)); });
  std::array<Matrix3d, 3> third;
  std::array<Matrix3d, 3> c_third;
  Vector3d t;
#pragma GCC unroll 3
  for (int k = 0; k < 3; ++k) {
    third[k] = symmetric([&](int i, int j) { return g(i, j, k); });
    c_third[k] = c * third[k];
    t[k] = 0.5 * c_third[k].trace();
  }
  const Vector3d s = a.transpose() * t;
  const Vector3d c_t = c * t;
  const Matrix3d m = symmetric([&](int k, int l) {
    return half_trace(c, [&](int i, int j) { return g(i, j, k, l); }) -
           0.5 * c_third[k].cwiseProduct(c_third[l].transpose()).sum() - third[k].col(l).dot(c_t);
  });
  const double precision = 1 / variance_;
  const Matrix3d n = w * precision + sandwich(a, m);
  const Vector3d& d = slope_;

  const double in_error = -weight * precision * precision;
  sums.value += weight * (misfit_ * precision + 0.5 * std::log(determinant_) + t.dot(last_step_));
  sums.gradient.head<3>() += weight * (d * precision + s);
  sums.gradient[kErrorVariance] += in_error * misfit_;
  sums.hessian.block<1, 3>(kErrorVariance, 0) += in_error * d.transpose();
  sums.hessian(kErrorVariance, kErrorVariance) -= 2 * in_error * precision * misfit_;
  sums.hessian.topLeftCorner<3, 3>() += weight * n;
  std::array<Vector3d, 6> v;
#pragma GCC unroll 6
  for (int pair = 0; pair < 6; ++pair) {
    if (pair == pairs_) break;
    const int i = kPairs[pair].row;
    const int j = kPairs[pair].column;
    const double share = share_of(pair);
    const Matrix3d spread = symmetric([&](int k, int l) { return a(k, i) * a(l, j) + a(k, j) * a(l, i); });
    const Vector3d half_traces(half_trace(spread, third[0]), half_trace(spread, third[1]),
                               half_trace(spread, third[2]));
    v[pair] = share * (a.transpose() * half_traces - w.col(i) * s[j] - w.col(j) * s[i]);
    const Vector3d with_mean = v[pair] - share * (n.col(i) * d[j] + n.col(j) * d[i]);
    sums.gradient[3 + pair] += weight * share * (w(i, j) - s[i] * d[j] - s[j] * d[i] - d[i] * d[j] * precision);
    sums.hessian(kErrorVariance, 3 + pair) -= in_error * share * d[i] * d[j];
    sums.hessian.block<1, 3>(3 + pair, 0) += weight * with_mean.transpose();
#pragma GCC unroll 6
    for (int other = 0; other < 6; ++other) {
      if (other > pair) break;
      const auto [k, l] = kPairs[other];
      const double term = with_mean[k] * d[l] + with_mean[l] * d[k] + share * (w(i, k) * w(j, l) + w(i, l) * w(j, k));
      sums.hessian(3 + pair, 3 + other) -=
          weight * (share_of(other) * term + share * (v[other][i] * d[j] + v[other][j] * d[i]));
    }
  }
}

std::pair<Vector3d, Matrix3d> FishSolver::standardised() const {
  // A flat top says nothing of the width, so this is the covariance with the curve linearised.
  return {-(factor_.transpose() * slope_) / std::sqrt(variance_),
          (Matrix3d::Identity() + transformed_by_factor(gauss_newton())).inverse()};
}

Misfit FishSolver::misfit_at(const Vector3d& parameters) {
  evaluate(parameters);
  return {squares_, slope_, curvature_};
}

Conditional FishSolver::conditional() const {
  const Matrix3d c = relative_covariance();
  const Matrix3d a = Matrix3d::Identity() - c * curvature_;
  Conditional known{variance_ * c, {}};
  known.sensitivity.leftCols<3>() = a;
  for (int pair = 0; pair < 6; ++pair) {
    const auto [i, j] = kPairs[pair];
    known.sensitivity.col(3 + pair) = -share_of(pair) * (a.col(i) * slope_[j] + a.col(j) * slope_[i]);
  }
  return known;
}

}  // namespace annuli::mixed
