// The per-fish solver, against the general layer on the fish's joint density.
#include <Eigen/LU>

#include "inference/search.hpp"
#include "methods/mixed/laplace.hpp"
#include "mixed/fixtures.hpp"

using namespace annuli;

TEST_CASE("A fish's mode, covariance and Laplace value agree with the general inference layer") {
  const std::vector<mixed::Capture> captures{{-0.5, 0.52}, {0, 0.83}, {0.4, 1.02}, {1, 1.21}};
  const Eigen::Vector3d typical(0.3, 0.1, -0.7);
  const mixed::Spread spread{Eigen::Matrix3d{{0.1, 0, 0}, {-0.08, 0.15, 0}, {0.05, 0.02, 0.2}}, 0.03 * 0.03};
  for (const StandardCurve& standard : standard_curves()) {
    CAPTURE(standard.name);
    const auto is_it = [&](const NamedCurve& named) { return named.name == standard.name; };
    const Curve curve = std::find_if(curve_table().begin(), curve_table().end(), is_it)->make();

    // The parameters are the standard normal deviates z, in eta = typical + L z. The last two places only fill the
    // array.
    inference::Likelihood joint(std::vector<inference::Link>(3));
    joint.add(inference::Places<kMostParameters>{0, 1, 2}, {{1}}, [&]<class T>(const CurveValues<T>& z, std::size_t) {
      CurveValues<T> own{};
      T density;
      for (int i = 0; i < 3; ++i) {
        own[i] = typical[i] + spread.factor(i, 0) * z[0] + spread.factor(i, 1) * z[1] + spread.factor(i, 2) * z[2];
        if (i != mixed::kLocation) own[i] = exp(own[i]);
        density += -0.5 * z[i] * z[i];
      }
      for (const mixed::Capture& capture : captures) {
        const T residual = capture.length - curve.length(own, {}, T(capture.age));
        density += residual * residual * (-0.5 / spread.variance);
      }
      return density;
    });
    const inference::Maximum general = inference::maximise(joint, {{0, 0, 0}});
    REQUIRE(general.converged);
    const Eigen::Matrix3d covariance = general.covariance.matrix;

    mixed::FishSolver solver({&standard}, spread, true);
    Eigen::Vector3d mode = typical;
    REQUIRE(solver.solve(captures, typical, mode));
    mixed::LocalSums sums;
    solver.add_to(sums, 1);
    CHECK((mode - typical - spread.factor * Eigen::Vector3d(general.point)).norm() < 1e-7);
    CHECK(solver.conditional().covariance.isApprox(spread.factor * covariance * spread.factor.transpose(), 1e-5));
    CHECK(sums.value == Approx(-general.log_likelihood - std::log(covariance.determinant()) / 2).epsilon(1e-7));
  }
}
