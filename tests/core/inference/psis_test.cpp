#include "inference/psis.hpp"

#include <catch2/catch.hpp>
#include <cmath>

#include "numerics/distributions.hpp"

using namespace annuli;

// R's loo 2.5.1: z <- qnorm(((1:draws) * 0.6180339887498949) %% 1); loo(matrix(-(1.5 + sd * z)^2 / 2), r_eff = 1).
TEST_CASE("PSIS-LOO gives the values of R's loo, from light tails to those that cannot be fitted") {
  const auto [draws, sd, log_density, pareto_k] =
      GENERATE(table<int, double, double, double>({{1000, 0.02, -1.12567648877, -0.0475051187337},
                                                   {1000, 0.6, -1.94985773578, 0.615251675493},
                                                   {251, 2.5, -23.9248289307, 4.64048772704},
                                                   {40, 0.3, -1.2484365746, 0.31450307212},
                                                   {20, 0.3, -1.21722659951, HUGE_VAL},
                                                   {400, 30, -4288.28449676, HUGE_VAL}}));
  std::vector<double> logs(draws);
  for (int i = 0; i < draws; ++i)
    logs[i] = -std::pow(1.5 + sd * normal_quantile(std::fmod((i + 1) * 0.6180339887498949, 1)), 2) / 2;
  const inference::LeftOut found = inference::LeaveOneOut(draws)(logs);
  CHECK(found.log_density == Approx(log_density).epsilon(1e-9));
  CHECK(found.pareto_k == Approx(pareto_k).epsilon(0).margin(1e-7));
}
