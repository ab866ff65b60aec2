// The inference layer on its own, on problems whose answers are known in closed form.
#include <catch2/catch.hpp>
#include <numeric>

#include "data/moments.hpp"
#include "inference/clustered.hpp"
#include "inference/hypothesis_tests.hpp"
#include "inference/intervals.hpp"
#include "inference/outliers.hpp"
#include "inference/ranking.hpp"

using namespace annuli;
using namespace annuli::inference;

namespace {

const std::vector<double> kValues{12, 15, 9, 14, 20, 11, 17, 13, 8, 16, 19, 10};
const double kZ = normal_critical_value(0.95);

Observations once_each(std::size_t count) { return {std::vector<double>(count, 1)}; }

Moments moments_of_values() {
  Moments moments;
  for (const double value : kValues) moments.add(value);
  return moments;
}

// The mean and the standard deviation of kValues.
Likelihood normal_sample(const Link& mean, Observations observations = once_each(kValues.size())) {
  Likelihood likelihood({mean, Link::positive(1)});
  likelihood.add(Places<2>{0, 1}, std::move(observations),
                 [](const auto& p, std::size_t i) { return normal_log_density(kValues[i], p[0], p[1]); });
  return likelihood;
}

Link plain() { return Link::between(-1000, 1000); }

}  // namespace

TEST_CASE("a normal sample has its textbook estimates, and its profile gives Student's interval") {
  const Likelihood likelihood = normal_sample(Link::real(1));
  const Maximum maximum = maximise(likelihood, {{-300, 0.01}});
  const auto [n, mean, squares] = moments_of_values();
  REQUIRE(maximum.converged);
  CHECK(maximum.parameters() == 2);
  CHECK(maximum.log_likelihood == Approx(-n / 2 * (std::log(2 * M_PI * squares / n) + 1)).epsilon(1e-12));

  const Estimate found = estimate_of(maximum, likelihood.parameter(0), {least_squares_critical_value(0.95, n, n - 1)});
  const double half_width = student_critical_value(0.95, n - 1) * std::sqrt(squares / (n - 1) / n);
  CHECK(found.value == Approx(mean).epsilon(1e-8));
  CHECK(found.se == Approx(std::sqrt(squares) / n).epsilon(1e-7));
  CHECK(found.lower == Approx(mean - half_width).epsilon(1e-6));
  CHECK(found.upper == Approx(mean + half_width).epsilon(1e-6));

  const Estimate sd = estimate_of(maximum, likelihood.parameter(1), {kZ, IntervalOptions::kWald});
  CHECK(sd.upper == Approx(std::sqrt(squares / n) * std::exp(kZ / std::sqrt(2 * n))).epsilon(1e-7));
}

TEST_CASE("terms add, and a ratio's profile limits are Fieller's") {
  // Two means with a known standard error of 1.
  const std::array<double, 2> observed{10, GENERATE(4.0, 1.5)};
  Likelihood likelihood({Link::positive(1), Link::positive(1)});
  for (const int k : {0, 1}) {
    likelihood.add(Places<1>{k}, once_each(1),
                   [&, k](const auto& p, std::size_t) { return -0.5 * (p[0] - observed[k]) * (p[0] - observed[k]); });
  }
  const Maximum maximum = maximise(likelihood, {{1, 1}});
  const auto ratio = likelihood.derived(Places<2>{0, 1}, Link::positive(1), [](const auto& p) { return p[0] / p[1]; });
  const Estimate found = estimate_of(maximum, ratio, {kZ});
  const auto [a, b] = observed;
  const double root = kZ * std::sqrt(a * a + b * b - kZ * kZ);
  CHECK(found.se == Approx(a / b * std::hypot(1 / a, 1 / b)));
  CHECK(found.lower == Approx((a * b - root) / (b * b - kZ * kZ)).epsilon(1e-5));
  // A denominator that cannot be told from 0 leaves no upper limit.
  CHECK(found.upper == Approx(b > kZ ? (a * b + root) / (b * b - kZ * kZ) : HUGE_VAL).epsilon(1e-5));
}

TEST_CASE("an estimate on a bound is told, and has a one-sided interval") {
  // No successes in 20 trials: the deviance is -40 log(1 - p).
  Likelihood likelihood({Link::between(0, 1)});
  likelihood.add(Places<1>{0}, {{20}}, [](const auto& p, std::size_t) { return log1p(-p[0]); });
  const Maximum maximum = maximise(likelihood, {{0.6}});
  REQUIRE((maximum.converged && maximum.is_on_bound(0)));
  const Estimate found = estimate_of(maximum, likelihood.parameter(0), {kZ});
  CHECK((found.value == 0 && found.lower == 0 && std::isnan(found.se)));
  CHECK(found.upper == Approx(-std::expm1(-kZ * kZ / 40)).epsilon(1e-5));
  CHECK(std::isnan(estimate_of(maximum, likelihood.parameter(0), {kZ, IntervalOptions::kWald}).upper));
}

TEST_CASE("a bound or a fixed value leaves the other parameters at their best given it") {
  const bool fixed = GENERATE(false, true);
  const Likelihood likelihood = normal_sample(fixed ? Link::fixed(16) : Link::at_least(16, 5));
  const Maximum maximum = maximise(likelihood, {{40, 1}});
  const auto [n, mean, squares] = moments_of_values();
  CHECK(maximum.value(0) == 16);
  CHECK(maximum.is_on_bound(0) == !fixed);
  CHECK(maximum.parameters() == (fixed ? 1 : 2));
  CHECK(maximum.value(1) == Approx(std::sqrt(squares / n + (16 - mean) * (16 - mean))).epsilon(1e-8));
}

TEST_CASE("what the data cannot identify has no value, while what they can is unharmed") {
  Likelihood likelihood({Link::positive(1), Link::positive(1), Link::positive(1)});
  likelihood.add(Places<3>{0, 1, 2}, once_each(kValues.size()),
                 [](const auto& p, std::size_t i) { return normal_log_density(kValues[i], p[0] * p[1], p[2]); });
  const Maximum maximum = maximise(likelihood, {{1, 2, 3}});
  REQUIRE(maximum.converged);
  const Estimate factor = estimate_of(maximum, likelihood.parameter(0), {kZ});
  CHECK((std::isnan(factor.value) && std::isinf(factor.se) && factor.lower == 0 && std::isinf(factor.upper)));
  const auto product =
      likelihood.derived(Places<2>{0, 1}, Link::positive(1), [](const auto& p) { return p[0] * p[1]; });
  const auto [n, mean, squares] = moments_of_values();
  CHECK(estimate_of(maximum, product, {kZ}).value == Approx(mean));
  CHECK(estimate_of(maximum, product, {kZ}).se == Approx(std::sqrt(squares) / n));
}

TEST_CASE("several starts find the highest peak and list the others, also from a saddle") {
  // The Cauchy likelihood of these values has a peak near each of the two, and a trough near 0.
  const std::array<double, 2> values{-10, 10};
  Likelihood likelihood({Link::real(10)});
  likelihood.add(Places<1>{0}, {{2, 3}},
                 [&](const auto& p, std::size_t i) { return -log1p((p[0] - values[i]) * (p[0] - values[i])); });
  const Maximum maximum = maximise(likelihood, {{-12}, {-8}, {12}, {-2}});
  CHECK(maximum.value(0) == Approx(10).margin(0.05));
  REQUIRE(maximum.others.size() == 1);
  CHECK(maximum.log_likelihood - maximum.others[0].log_likelihood == Approx(std::log(401)).margin(0.02));

  Likelihood saddle({Link::real(1)});
  saddle.add(Places<1>{0}, {{1}},
             [](const auto& p, std::size_t) { return -(p[0] * p[0] - 1.0) * (p[0] * p[0] - 1.0); });
  CHECK(std::abs(maximise(saddle, {{0}}).value(0)) == Approx(1));
}

TEST_CASE("a likelihood that cannot be computed does not converge, and gets no interval") {
  Likelihood likelihood({Link::real(1)});
  likelihood.add(Places<1>{0}, {{1}}, [](const auto& p, std::size_t) { return log(-1.0 - p[0] * p[0]); });
  const Maximum maximum = maximise(likelihood, {{0}, {5}});
  CHECK(!maximum.converged);
  CHECK(std::isnan(estimate_of(maximum, likelihood.parameter(0), {kZ}).upper));
}

TEST_CASE("with equal clusters, the sandwich and the jackknife give the error of the cluster means") {
  constexpr std::size_t kClusters = 4;
  Observations observations = once_each(kValues.size());
  std::array<Moments, kClusters> within;
  for (std::size_t i = 0; i < kValues.size(); ++i) {
    observations.shares.push_back({i, i % kClusters, 1});
    within[i % kClusters].add(kValues[i]);
  }
  Moments between;
  for (const Moments& cluster : within) between.add(cluster.mean);
  const double se = std::sqrt(between.squares / (kClusters - 1) / kClusters);

  const Likelihood likelihood = normal_sample(plain(), observations);
  const Maximum maximum = maximise(likelihood, {{10, 1}});
  std::vector<LocalMaximum> refits;
  for (std::size_t cluster = 0; cluster < likelihood.clusters(); ++cluster)
    refits.push_back(refit_without(maximum, cluster));
  for (const Covariance& design : {sandwich(maximum), jackknife(maximum, refits)}) {
    const Estimate found = estimate_of(maximum, likelihood.parameter(0), {kZ, IntervalOptions::kProfile, &design});
    CHECK(found.se == Approx(se).epsilon(1e-6));
    // The profile's deviance, n log(1 + d^2 / variance), reaches the critical value times the design effect.
    const auto [n, mean, squares] = moments_of_values();
    const double design_effect = se * se / (squares / n / n);
    CHECK(found.upper == Approx(mean + std::sqrt(squares / n * std::expm1(kZ * kZ * design_effect / n))).epsilon(1e-6));
  }
  refits.back().converged = false;
  CHECK(std::isnan(jackknife(maximum, refits).matrix(0, 0)));
}

TEST_CASE("without clusters, the sandwich corrects a model whose variance is wrong") {
  Likelihood poisson({Link::positive(10)});
  poisson.add(Places<1>{0}, {std::vector<double>(kValues.size(), 3)},
              [](const auto& p, std::size_t i) { return kValues[i] * log(p[0]) - p[0]; });
  const Maximum maximum = maximise(poisson, {{1}});
  const Covariance robust = sandwich(maximum);
  const auto [n, mean, squares] = moments_of_values();
  CHECK(estimate_of(maximum, poisson.parameter(0), {kZ}).se == Approx(std::sqrt(mean / (3 * n))));
  CHECK(estimate_of(maximum, poisson.parameter(0), {kZ, IntervalOptions::kWald, &robust}).se ==
        Approx(std::sqrt(3 * squares) / (3 * n)));
}

TEST_CASE("the band of a straight line is that of linear regression") {
  Likelihood likelihood({Link::real(10), Link::real(1), Link::positive(1)});
  likelihood.add(Places<3>{0, 1, 2}, once_each(kValues.size()), [](const auto& p, std::size_t i) {
    return normal_log_density(kValues[i], p[0] + p[1] * (1.0 * i), p[2]);
  });
  const auto line_at = [&](double x) {
    return likelihood.derived(Places<2>{0, 1}, Link::real(10), [x](const auto& p) { return p[0] + p[1] * x; });
  };
  const auto [n, mean, squares] = moments_of_values();
  const std::vector<double> places{0, 5.5, 30};
  const auto band =
      band_of(maximise(likelihood, {{0, 0, 1}}), line_at, places, {least_squares_critical_value(0.9, n, n - 2)});

  const double centre = (n - 1) / 2;
  const double spread = n * (n * n - 1) / 12;
  double slope = 0;
  for (std::size_t i = 0; i < kValues.size(); ++i) slope += (i - centre) * kValues[i] / spread;
  const double variance = (squares - slope * slope * spread) / (n - 2);
  for (std::size_t i = 0; i < places.size(); ++i) {
    const double offset = places[i] - centre;
    const double half_width =
        student_critical_value(0.9, n - 2) * std::sqrt(variance * (1 / n + offset * offset / spread));
    CHECK(band[i].lower == Approx(mean + slope * offset - half_width).epsilon(1e-5));
    CHECK(band[i].upper == Approx(mean + slope * offset + half_width).epsilon(1e-5));
  }
}

TEST_CASE("a ranking has Akaike's weights, and puts doubtful models last") {
  const std::vector<Score> scores{{kNone}, {10 + 2 * std::log(3)}, {4, false}, {10}};
  const std::vector<Rank> ranks = rank_models(scores);
  CHECK(std::vector{ranks[0].model, ranks[1].model, ranks[2].model, ranks[3].model} ==
        std::vector<std::size_t>{3, 1, 2, 0});
  CHECK_THAT((std::vector{ranks[0].weight, ranks[1].weight, ranks[2].weight}),
             Catch::Approx(std::vector{0.75, 0.25, 0.0}));
  CHECK((ranks[2].delta == -6 && std::isnan(ranks[3].delta) && std::isnan(ranks[3].weight)));
  CHECK(aicc(-10, 3, 10) == Approx(30));
  CHECK(std::isnan(aicc(-10, 3, 4)));
  const std::vector<WeightedEstimate> two{{0.5, 1, 3}, {0.5, 9, 3}};
  CHECK(model_average(two, 2).upper == Approx(5 + 2 * 5));
}

TEST_CASE("the tests and the outlier rule agree with closed forms") {
  CHECK(likelihood_ratio_test(3, 2).p == Approx(std::exp(-1.5)));
  CHECK(likelihood_ratio_test(-1e-9, 2).p == 1);
  CHECK(f_test(3, 2, 2).p == Approx(0.25));
  const Eigen::Matrix2d covariance{{2, 1}, {1, 2}};
  CHECK(wald_test(Eigen::Vector2d(3, 3), covariance, 2).p == Approx(0.25));
  CHECK(std::isnan(wald_test(Eigen::Vector2d(3, 3), Eigen::Matrix2d::Ones(), 2).p));

  CHECK(outlier_threshold(2, 0.1) == Approx(kZ));
  CHECK(outlier_threshold(1, 0.5, 1) == Approx(1));
  const std::vector<double> residuals{3, -1, -5, kNone, 3};
  const auto found = outliers_beyond(2, residuals.size(), [&](std::size_t i) { return residuals[i]; });
  REQUIRE(found.size() == 3);
  CHECK(std::vector{found[0].index, found[1].index, found[2].index} == std::vector<std::size_t>{2, 0, 4});
}
