#include <catch2/catch.hpp>
#include <cmath>

#include "numerics/sampler/diagnostics.hpp"
#include "numerics/sampler/marginal.hpp"
#include "numerics/sampler/posterior.hpp"
#include "numerics/summaries.hpp"

using namespace annuli;
using Values = std::span<const double>;
using Gradient = std::span<double>;

namespace {

Draws sample(const Posterior& posterior, const std::vector<double>& guess, int draws = 2000) {
  const Mode mode = find_mode(posterior, {guess});
  std::vector<Chain> chains;
  for (int stream = 0; stream < 4; ++stream) {
    Random random(1, stream);
    chains.push_back(run_chain(posterior, mode, {.draws = draws}, random));
  }
  return pooled(chains, guess.size());
}

double no_data(Values /*values*/, Gradient gradient) {
  std::fill(gradient.begin(), gradient.end(), 0.0);
  return 0;
}

// Means 3 and -1, standard deviations 0.01 and 1.5, correlation 0.99.
double correlated_normal(Values x, Gradient gradient) {
  const double a = (x[0] - 3) / 0.01;
  const double b = (x[1] + 1) / 1.5;
  const double rest = 1 - 0.99 * 0.99;
  gradient[0] = -(a - 0.99 * b) / rest / 0.01;
  gradient[1] = -(b - 0.99 * a) / rest / 1.5;
  return -(a * a - 2 * 0.99 * a * b + b * b) / (2 * rest);
}

}  // namespace

TEST_CASE("the mode and curvature of a normal are found exactly") {
  const Mode mode = find_mode(LogDensity(correlated_normal), {{0, 0}});
  CHECK(mode.point[0] == Approx(3));
  CHECK(mode.point[1] == Approx(-1).margin(1e-3));
  const std::vector<double>& root = mode.metric.root;
  CHECK(std::hypot(root[0], root[1]) == Approx(0.01).epsilon(1e-4));
  CHECK(root[0] * root[2] + root[1] * root[3] == Approx(0.99 * 0.01 * 1.5).epsilon(1e-4));
}

TEST_CASE("a correlated normal is sampled in a few steps a draw") {
  const Draws draws = sample({{Prior(), Prior()}, correlated_normal}, {0, 0});
  const Marginal second = marginal_of(draws.values[1], 0.95);
  CHECK(mean_of(draws.values[0]) == Approx(3).margin(0.0005));
  CHECK(sd_of(draws.values[0]) == Approx(0.01).epsilon(0.04));
  CHECK(second.lower == Approx(-1 - 1.96 * 1.5).margin(0.2));
  CHECK(second.upper == Approx(-1 + 1.96 * 1.5).margin(0.2));
  std::vector<double> gaps;
  for (std::size_t i = 0; i < draws.size(); ++i) gaps.push_back(draws.values[0][i] / 0.01 - draws.values[1][i] / 1.5);
  CHECK(sd_of(gaps) == Approx(std::sqrt(2 - 2 * 0.99)).epsilon(0.04));
  CHECK(draws.divergences == 0);
  CHECK(draws.steps < 5 * draws.size());
  CHECK(diagnose(draws.values[0], 4).bulk_ess > 0.6 * draws.size());
}

TEST_CASE("bounded, skewed densities have their known moments, also with a shear and a tail map") {
  Posterior posterior{{{Prior::kBeta, {0, 1}, 1.5, 6},
                       {Prior::kGamma, {.lower = 0}, 2, 4},
                       {Prior::kNormal, {.upper = 0}, 0, 1},
                       {Prior::kUniform, {2, 5}}},
                      no_data};
  if (GENERATE(false, true)) {
    posterior.shears = {{0, 1, [](double x) { return ValueAndSlope{x * x, 2 * x}; }}};
    posterior.tail_map = {0, -1, 0.7, 1.5};
  }
  const Draws draws = sample(posterior, {0.5, 1, -1, 3}, 3000);
  const double means[] = {0.2, 0.5, -std::sqrt(2 / M_PI), 3.5};
  const double sds[] = {std::sqrt(0.16 / 8.5), std::sqrt(0.125), std::sqrt(1 - 2 / M_PI), std::sqrt(0.75)};
  for (std::size_t i = 0; i < 4; ++i) {
    CHECK(mean_of(draws.values[i]) == Approx(means[i]).margin(0.04 * sds[i]));
    CHECK(sd_of(draws.values[i]) == Approx(sds[i]).epsilon(0.04));
    CHECK(prior_overlap(density_of(draws.values[i], posterior.priors[i].bounds), posterior.priors[i]) > 0.95);
  }
  CHECK(is_truncated_at(draws.values[2], posterior.priors[2], 0));
  CHECK_FALSE(is_truncated_at(draws.values[0], posterior.priors[0], 1));
}

TEST_CASE("a long tail towards one bound does not press on the other") {
  // Four fifths of the draws lie near 500, and the rest are spread evenly in the log up to the upper bound.
  Random random(1);
  std::vector<double> draws(8000);
  for (double& draw : draws)
    draw = 500 * std::exp(random.uniform() < 0.8 ? 0.3 * random.normal() : 4.6 * random.uniform());
  for (const Prior::Family family : {Prior::kLogUniform, Prior::kUniform}) {
    CHECK_FALSE(is_truncated_at(draws, {family, {0.5, 50000}}, 0.5));
  }
  for (double& draw : draws) draw = 500 * std::exp(4.6 * random.uniform());
  CHECK(is_truncated_at(draws, {Prior::kLogUniform, {0.5, 50000}}, 50000));
  CHECK_FALSE(is_truncated_at(draws, {Prior::kLogUniform, {0.5, 50000}}, 0.5));
}

TEST_CASE("trajectories reflect along a thin ridge between constraints") {
  // 0 < a < b < 1, and the data fix b - a at 0.6: a is uniform on (0, 0.4).
  const auto ridge = [](Values x, Gradient gradient) {
    const double z = (x[1] - x[0] - 0.6) / 0.001;
    gradient[0] = z / 0.001;
    gradient[1] = -z / 0.001;
    return -z * z / 2;
  };
  const Prior unit{Prior::kUniform, {0, 1}};
  const Draws draws = sample({{unit, unit}, ridge, {}, {0, 1}, {{{-1, 1}}}}, {0.3, 0.6});
  CHECK(mean_of(draws.values[0]) == Approx(0.2).margin(0.008));
  CHECK(sd_of(draws.values[0]) == Approx(0.4 / std::sqrt(12)).epsilon(0.03));
  CHECK(draws.steps < 6 * draws.size());

  const Draws ordered = sample({{unit, unit}, no_data, {}, {0, 1}, {{{-1, 1}}}}, {0.3, 0.6});
  CHECK(mean_of(ordered.values[0]) == Approx(1 / 3.0).margin(0.015));
  CHECK(mean_of(ordered.values[1]) == Approx(2 / 3.0).margin(0.015));
}

TEST_CASE("a funnel reports divergences") {
  // v ~ Normal(0, 3^2) and x ~ Normal(0, e^(2 v)).
  const auto funnel = [](Values x, Gradient gradient) {
    const double precision = std::exp(-2 * x[0]);
    gradient[0] = -x[0] / 9 - 1 + x[1] * x[1] * precision;
    gradient[1] = -x[1] * precision;
    return -x[0] * x[0] / 18 - x[0] - x[1] * x[1] * precision / 2;
  };
  CHECK(sample({{Prior(), Prior()}, funnel}, {0, 1}, 500).divergences > 0);
}

TEST_CASE("the free density has the gradient of its finite differences, and each prior its mass") {
  const Posterior posterior{{{Prior::kLogUniform, {0.5, 9}},
                             {Prior::kLognormal, {0.2, 4}, 2, 0.5},
                             {Prior::kInverseGammaVariance, {0.1, 2}, 1.5, 0.3},
                             {Prior::kNormal, {1, 3}, -1, 0.7},
                             {Prior::kGamma, {0.3, 2}, 3, 2},
                             {Prior::kBeta, {0.1, 0.8}, 2, 3}},
                            no_data,
                            {{1, 0,
                              [](double x) {
                                return ValueAndSlope{std::log(x), 1 / x};
                              }},
                             {2, 0,
                              [](double x) {
                                return ValueAndSlope{x * x, 2 * x};
                              }}},
                            {},
                            {},
                            TailMap{1, 0.2, 0.1, 1.5}};
  const LogDensity density = free_density(posterior);
  const std::vector<double> free{0.3, -0.4, 0.9, -1.2, 0.1, 0.6};
  std::vector<double> gradient(6);
  std::vector<double> unused(6);
  density(free, gradient);
  for (std::size_t i = 0; i < free.size(); ++i) {
    std::vector<double> above = free;
    std::vector<double> below = free;
    above[i] += 1e-6;
    below[i] -= 1e-6;
    CHECK(gradient[i] == Approx((density(above, unused) - density(below, unused)) / 2e-6).margin(1e-6));
    CHECK(free_point(posterior, values_at(posterior, free))[i] == Approx(free[i]));

    const Prior& prior = posterior.priors[i];
    const double spacing = (prior.bounds.upper - prior.bounds.lower) / 4000;
    double mass = 0;
    for (int j = 0; j < 4000; ++j) mass += std::exp(log_prior(prior, prior.bounds.lower + (j + 0.5) * spacing).value);
    CHECK(log_prior_mass(prior) == Approx(std::log(mass * spacing)).margin(1e-5));
  }
}

TEST_CASE("R-hat and effective sample sizes are those of R's posterior 1.4.0") {
  // Autoregressive chains on the minimal standard generator, which R can repeat exactly. A low scale makes ties.
  struct Case {
    int length, chains;
    double carried, shift, scale;
    Diagnostics expected;
  };
  const Case each = GENERATE(Case{500, 4, 0.7, 0, 1e9, {1.008537038, 355.3160562, 878.0160054}},
                             Case{301, 3, -0.4, 0, 1e9, {1.00077979, 2092.114334, 866.3271729}},
                             Case{200, 4, 0.95, 0.5, 1e9, {1.295403363, 11.10294172, 81.19371851}},
                             Case{400, 1, 0.5, 0, 5, {1.002554656, 149.9849875, 205.9696994}});
  std::minstd_rand0 generator(1);
  std::vector<double> draws;
  for (int chain = 0; chain < each.chains; ++chain) {
    double value = 0;
    for (int i = 0; i < each.length; ++i) {
      value = each.carried * value + generator() / 2147483647.0 - 0.5;
      draws.push_back(std::floor((value + each.shift * chain) * each.scale));
    }
  }
  const Diagnostics found = diagnose(draws, each.chains);
  CHECK(found.rhat == Approx(each.expected.rhat).epsilon(1e-8));
  CHECK(found.bulk_ess == Approx(each.expected.bulk_ess).epsilon(1e-8));
  CHECK(found.tail_ess == Approx(each.expected.tail_ess).epsilon(1e-8));
}
