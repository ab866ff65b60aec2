// The Laplace approximation for one fish, with its exact first and second derivatives. It is the approximation of Skaug
// & Fournier (2006) and of TMB.
//
// The fish's parameters are eta = mu + F z, where S = F F' is their covariance over sigma^2. With g half the sum of
// squared residuals and G its Hessian in eta, the fish's negative log-likelihood is
//
//   P / sigma^2 + D + (n / 2) log(2 pi sigma^2),   P = min over z of (g + z'z / 2),   D = log det(I + S G) / 2.
//
// Nothing inverts S, so a standard deviation of 0 is an ordinary point.
//
// A fish that two rather different curves fit about equally well has a flat-topped posterior. Its determinant then
// nears 0, and the approximation gives it an unbounded likelihood that an optimiser will seek out. Such a fish is
// linearised about its mode instead, as in Lindstrom and Bates (1990).
#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "methods/mixed/model.hpp"
#include "methods/mixed/tagged.hpp"

namespace annuli::mixed {

// The distinct elements of a symmetric 3 x 3 matrix, or of a lower triangle: the diagonal first.
struct Pair {
  int row;
  int column;
};
inline constexpr std::array<Pair, 6> kPairs{{{0, 0}, {1, 1}, {2, 2}, {1, 0}, {2, 0}, {2, 1}}};

struct Spread {
  Eigen::Matrix3d factor;  // L, lower triangular, where L L' is the covariance of the random effects.
  double variance;         // sigma^2

  Eigen::Matrix3d covariance() const { return factor * factor.transpose(); }
};

// The negative log-likelihood of some fish without its (n / 2) log(2 pi sigma^2). Derivatives are taken in mu (3
// values), the elements of S (6) and sigma^2.
inline constexpr int kErrorVariance = 9;  // The index of sigma^2.
struct LocalSums {
  double value = 0;
  Eigen::Matrix<double, 10, 1> gradient = Eigen::Matrix<double, 10, 1>::Zero();
  Eigen::Matrix<double, 10, 10> hessian = Eigen::Matrix<double, 10, 10>::Zero();  // The lower triangle.
};

// g, with its gradient and Hessian.
struct Misfit {
  double squares;
  Eigen::Vector3d slope;
  Eigen::Matrix3d curvature;
};

// What is known of one fish's parameters when the population's are taken as known.
struct Conditional {
  Eigen::Matrix3d covariance;
  Eigen::Matrix<double, 3, 9> sensitivity;  // Of the mode, by mu and the elements of S.
};

// A fish whose determinant_ratio() falls below this is linearised. A higher floor would alter more ordinary fish; a
// lower one lets the optimiser inflate the likelihood further.
inline constexpr double kLeastDeterminantRatio = 0.1;

// g for a curve that is linear in eta.
struct Linearised {
  Eigen::Vector3d about;
  double squares;
  Eigen::Vector3d slope;
  Eigen::Matrix3d curvature;
  // It multiplies the determinant, so that the likelihood does not jump when a fish is linearised.
  double determinant_ratio;
};

class FishSolver {
 public:
  // Unless `correlated`, the derivatives in S stop at its diagonal.
  FishSolver(ShapedCurve curve, const Spread& spread, bool correlated);

  ShapedCurve curve() const { return curve_; }

  // Moves `mode` from a guess to the fish's most probable parameters. False if there are none to be found.
  bool solve(std::span<const Capture> captures, const Eigen::Vector3d& typical, Eigen::Vector3d& mode);

  void solve(const Linearised& fish, const Eigen::Vector3d& typical, Eigen::Vector3d& mode);

  // det(I + S G) of the fish just solved, over the same with the Gauss-Newton G. It is near 1 for a normal posterior.
  double determinant_ratio() const;
  // Linearises the last fish about its mode, solves it in that form, and returns the form.
  Linearised linearise(const Eigen::Vector3d& typical, Eigen::Vector3d& mode);
  // The form about the same point on this solver's curve, whose shape may have moved since.
  Linearised reshaped(std::span<const Capture> captures, const Linearised& fish);

  // These are about the fish last solved.
  void add_to(LocalSums& sums, double weight) const;
  Conditional conditional() const;
  Eigen::Matrix3d gauss_newton() const;      // G without the terms in the residuals.
  double misfit() const { return misfit_; }  // P.
  // The mode and covariance of the random effects as standard normal deviates, eta = mu + L z.
  std::pair<Eigen::Vector3d, Eigen::Matrix3d> standardised() const;
  // Overwrites the state of the last solve, all but misfit().
  Misfit misfit_at(const Eigen::Vector3d& parameters);

 private:
  struct Point {
    double x;
    double residual;
    ShareDerivatives length;
  };
  void evaluate(const Eigen::Vector3d& parameters);
  template <class ShareAt>
  void evaluate(const Eigen::Vector3d& parameters, ShareAt share_at);
  Eigen::Matrix3d transformed_by_factor(const Eigen::Matrix3d& curvature) const;
  bool factorise(const Eigen::Matrix3d& curvature);
  bool factorise_gauss_newton();
  bool find_mode(Eigen::Vector3d z, const Eigen::Vector3d& typical, Eigen::Vector3d& mode);
  Eigen::Matrix3d relative_covariance() const;

  ShapedCurve curve_;
  Eigen::Matrix3d factor_;
  double variance_;
  int pairs_;
  std::span<const Capture> captures_;
  std::vector<Point> points_;

  // At the point last evaluated: K, g, its gradient and G.
  double rate_ = 0;
  double squares_ = 0;
  Eigen::Vector3d slope_;
  Eigen::Matrix3d curvature_;
  // Of I + F' G F.
  Eigen::Matrix3d inverse_;
  double determinant_ = 1;
  // P, and the last step in eta, which is small enough to be taken to first order.
  double misfit_ = 0;
  Eigen::Vector3d last_step_;
};

}  // namespace annuli::mixed
