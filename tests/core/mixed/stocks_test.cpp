#include "methods/mixed/stocks.hpp"

#include "methods/mixed/pooling.hpp"
#include "methods/mixed/search.hpp"
#include "methods/mixed/starts.hpp"
#include "mixed/fixtures.hpp"

using namespace annuli;
using namespace annuli::mixed;

namespace {

Sample lake_sample() {
  Sample sample =
      testing::sample_of(simulate(mixed_method(), R"({"subjects": "stocks", "stocks": 8})").simulation.fish);
  sample.roles["id"] = sample.roles["lake"];
  return sample;
}

}  // namespace

TEST_CASE("Cells of stocks give the likelihood, gradient and Hessian of their single fish") {
  const Sample sample = lake_sample();
  const Model model{.curve = &standard_curves()[GENERATE(0, 1, 2)], .correlated = GENERATE(false, true)};
  const Tagged singly = gather_fish(sample, {});
  const Tagged in_cells = gather_stocks(sample, {});
  REQUIRE(in_cells.captures.size() <= 80);
  const Problem of_fish = make_problem(singly, model);
  const Problem of_cells = make_problem(in_cells, model);
  const Eigen::VectorXd point = starting_points(of_cells).front();
  const Expansion wanted = Likelihood(of_fish).expand(point);
  const Expansion found = Likelihood(of_cells).expand(point);
  CHECK(found.value == Approx(wanted.value).epsilon(1e-8));
  CHECK(found.gradient.isApprox(wanted.gradient, 1e-5));
  CHECK(found.hessian.isApprox(wanted.hessian, 1e-5));
}

TEST_CASE("The adjusted likelihood has the derivatives of its finite differences") {
  constexpr double kStep = 1e-5;
  const Tagged tagged = gather_stocks(lake_sample(), {});
  Problem problem = make_problem(tagged, {.correlated = true});
  problem.adjusted = true;
  const Eigen::VectorXd point = starting_points(problem).front();
  Likelihood likelihood(problem);
  const Expansion at = likelihood.expand(point);
  for (Eigen::Index k = 0; k < point.size(); ++k) {
    const Expansion above = likelihood.expand(point + kStep * Eigen::VectorXd::Unit(point.size(), k));
    const Expansion below = likelihood.expand(point - kStep * Eigen::VectorXd::Unit(point.size(), k));
    CHECK(at.gradient[k] == Approx((above.value - below.value) / (2 * kStep)).epsilon(1e-4).margin(1e-3));
    CHECK(at.hessian.col(k).isApprox((above.gradient - below.gradient) / (2 * kStep), 1e-3));
  }
}

TEST_CASE("Where only Linf varies, the shrinkage is the weight of the typical value in the pooled one") {
  const Tagged tagged = gather_stocks(lake_sample(), {});
  const Problem problem = make_problem(tagged, {.random = {true, false, false}});
  const Solution solution = Search(*problem.tagged, Integration::kLaplace).fit(problem.model).solution;
  const Spread spread = spread_of(problem, solution.unknowns);
  const Pooling pooling = pooling_of(solution);
  for (std::size_t stock = 0; stock < pooling.size(); ++stock) {
    double squares = 0;
    for (const Capture& cell : tagged.captures_of(tagged.fish[stock])) {
      squares += std::pow(cell.root_count * length_at(solution.curve(), solution.mode(stock), cell.age), 2);
    }
    const double sampling_variance = spread.variance / squares;
    CHECK(pooling[stock].shrinkage[kLinf] ==
          Approx(sampling_variance / (sampling_variance + spread.covariance()(kLinf, kLinf))).epsilon(1e-4));
    CHECK(pooling[stock].shrinkage[kRate] == 1);
  }
}
