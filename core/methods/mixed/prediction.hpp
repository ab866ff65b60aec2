// One fish's parameters and its length at any age, given its captures.
//
// The covariance is that of the fish's effects given the population, plus what the uncertainty of the population's
// coefficients, variances and shape adds by moving its mode (Kass and Steffey 1989).
#pragma once

#include "data/estimate.hpp"
#include "methods/mixed/solution.hpp"

namespace annuli::mixed {

struct Individual {
  Eigen::Vector3d parameters;
  Eigen::Matrix3d covariance;
  Eigen::Vector3d with_shape = Eigen::Vector3d::Zero();  // Their covariance with Richards's shape.
};

// In the user's units.
struct PredictedLength {
  Estimate length;        // The fish's true length.
  double measured_lower;  // What a new measurement would give.
  double measured_upper;
};

// On the scale of the fit.
double length_at(ShapedCurve curve, const Eigen::Vector3d& parameters, double age);

class Predictor {
 public:
  Predictor(const Solution& solution, double critical_value);

  // From the captures that the solution's problem has of this fish.
  Individual individual(std::size_t fish);
  // With random effects of 0.
  Individual typical_individual(DesignRow row) const;
  PredictedLength length(const Individual& individual, double age) const;

 private:
  void allow_for_shape(std::size_t fish, const Conditional& known, Individual& one) const;

  const Solution* solution_;
  double critical_value_;
  Spread spread_;
  FishSolver solver_;
  Eigen::MatrixXd with_spread_;            // The covariance of each coefficient (columns) with S.
  Eigen::Matrix<double, 6, 6> of_spread_;  // That of S.
};

}  // namespace annuli::mixed
