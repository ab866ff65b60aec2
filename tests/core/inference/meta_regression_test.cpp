// The meta-regression, where it has a closed form.
#include "inference/meta_regression.hpp"

#include <catch2/catch.hpp>

namespace {

// Least squares gives the intercept 10, the slope 2 and a residual variance of 14 / 3.
annuli::inference::MetaRegression five_points(const Eigen::MatrixXd& sampling, double between = 1) {
  Eigen::MatrixXd predictors(5, 2);
  predictors << 1, -2, 1, -1, 1, 0, 1, 1, 1, 2;
  Eigen::VectorXd estimates(5);
  estimates << 8, 7, 8, 11, 16;
  return annuli::inference::meta_regression(estimates, predictors, sampling, between * Eigen::MatrixXd::Identity(5, 5));
}

}  // namespace

TEST_CASE("with equal sampling variances a meta-regression is least squares, but no surer than sampling allows") {
  const double sampling = GENERATE(0.0, 1.0, 4.5, 9.0);
  const auto regression = five_points(sampling * Eigen::MatrixXd::Identity(5, 5));
  const annuli::Estimate slope = regression.combination(Eigen::Vector2d(0, 1), 0.95);
  CHECK(slope.value == Approx(2));
  CHECK(slope.se == Approx(std::sqrt(std::max(14.0 / 3, sampling) / 10)));
  CHECK(slope.upper == Approx(2 + 3.182446 * slope.se));
  CHECK(regression.p_of({3.182446, 1}) == Approx(0.05));
  CHECK(regression.between_variance == Approx(std::max(0.0, 14.0 / 3 - sampling)));
}

TEST_CASE("an error that all estimates share reaches the intercept alone") {
  const auto regression = five_points(Eigen::MatrixXd::Constant(5, 5, 100));
  CHECK(regression.between_variance == Approx(14.0 / 3));
  CHECK(regression.covariance(0, 0) == Approx(100 + 14.0 / 15));
  CHECK(regression.covariance(1, 1) == Approx(14.0 / 30));
}

TEST_CASE("the restricted likelihood does not depend on the scale of the matrix between estimates") {
  const Eigen::MatrixXd sampling = Eigen::VectorXd::LinSpaced(5, 0.5, 2).asDiagonal();
  CHECK(five_points(sampling, 4).log_likelihood == Approx(five_points(sampling).log_likelihood));
  CHECK(4 * five_points(sampling, 4).between_variance == Approx(five_points(sampling).between_variance));
}
