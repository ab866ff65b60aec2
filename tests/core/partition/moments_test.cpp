// The quadrature against the closed forms of Shelton & Mangel (2012), and against simulated fish.
#include "methods/partition/moments.hpp"

#include <catch2/catch.hpp>

#include "methods/partition/simulator.hpp"
#include "numerics/summaries.hpp"

using namespace annuli;
using namespace annuli::partition;

namespace {

using Long = long double;

// The mean of k^power exp(-k lag). Long doubles leave enough digits after the closed forms have cancelled.
Long gamma_mean(const Parameters& p, Long power, Long lag) {
  const Long alpha = 1 / (Long{p[kCvK]} * p[kCvK]);
  const Long beta = alpha / p[kK];
  return std::exp(std::lgamma(alpha + power) - std::lgamma(alpha) - power * std::log(beta) -
                  (alpha + power) * std::log1p(lag / beta));
}

// Equation 11, and equation 13 with Gamma(alpha + 2 psi - 2).
std::pair<double, double> closed_forms(const Parameters& p, int t) {
  const auto gamma = [&](int j) { return gamma_of(p) * std::exp(Long{p.effects[j - 1]}); };
  const auto first = [&](int lag) { return gamma_mean(p, p[kPsi] - 1, lag) - gamma_mean(p, p[kPsi] - 1, lag + 1); };
  const auto second = [&](int lag) { return gamma_mean(p, 2 * p[kPsi] - 2, lag); };
  Long mean = p[kX0] * gamma_mean(p, 0, t);
  Long square = p[kX0] * p[kX0] * gamma_mean(p, 0, 2 * t);
  for (int j = 1; j <= t; ++j) {
    mean += gamma(j) * first(t - j);
    square += 2 * p[kX0] * gamma(j) * first(2 * t - j);
    for (int i = 1; i <= t; ++i) {
      const int lag = 2 * t - i - j;
      square += gamma(i) * gamma(j) * (i == j ? 1 + p[kCvW] * p[kCvW] : 1) *
                (second(lag) - 2 * second(lag + 1) + second(lag + 2));
    }
  }
  return {mean, square - mean * mean};
}

}  // namespace

TEST_CASE("the mean and variance agree with equation 11 and the corrected equation 13") {
  const double cv_k = GENERATE(0.01, 0.05, 0.1, 0.2, 0.35, 0.5);
  const double psi = GENERATE(0, 0.25, 0.5, 1);
  Parameters p{{0.3, 100, cv_k, 0.1, psi, 1}};
  for (int year = 0; year < 25; ++year) p.effects.push_back(0.2 * std::sin(year));
  for (const int age : {1, 2, 5, 10, 25}) {
    const LengthMoments moments = moments_by_age(p, age, age)[age];
    const auto [mean, variance] = closed_forms(p, age);
    CHECK(moments.mean == Approx(mean).epsilon(5e-6));
    CHECK(moments.variance() == Approx(variance).epsilon(1e-4));
  }
}

TEST_CASE("the mean agrees with equation 5, where q is the same for all") {
  const double cv_k = GENERATE(0.01, 0.1, 0.5);
  const double alpha = 1 / (cv_k * cv_k);
  const double beta = alpha / 0.3;
  const std::vector<LengthMoments> moments = moments_by_age({{0.3, 100, cv_k, 0.1, 0, 1}}, 10);
  for (int t = 1; t <= 10; ++t) {
    const double left = std::pow(beta / (t + beta), alpha);
    CHECK(moments[t].mean ==
          Approx(left + alpha / (alpha - 1) * 100 - 30 * left * (t + beta) / (alpha - 1)).epsilon(1e-6));
  }
}

TEST_CASE("the mean, variance and skewness agree with simulated fish") {
  const double cv_k = GENERATE(0.01, 0.2, 0.5);
  const double psi = GENERATE(0, 0.5, 1);
  const double other = GENERATE(0, 3);
  const Parameters p{{0.3, 100, cv_k, 0.15, psi, 1, 0, other, 4 * other}};
  const std::vector<double> usual(5, 1);
  Random random(7);
  std::vector<double> lengths(100000);
  for (double& length : lengths) length = grow_fish(p, usual.data(), 5, random);
  const double mean = mean_of(lengths);
  const double sd = sd_of(lengths);
  double skewness = 0;
  for (const double length : lengths) skewness += std::pow((length - mean) / sd, 3) / lengths.size();

  const LengthMoments moments = moments_by_age(p, 5)[5];
  CHECK(moments.mean == Approx(mean).margin(4 * sd / std::sqrt(lengths.size())));
  CHECK(std::sqrt(moments.variance()) == Approx(sd).epsilon(0.01));
  CHECK(moments.skewness() == Approx(skewness).margin(0.04));
}

TEST_CASE("measurement and the starting length add their variances, and stay out of the share") {
  const Parameters plain{{0.3, 100, 0.2, 0.1, 0.5, 10}};
  Parameters p = plain;
  p[kSdMeasurement] = 2;
  p[kSdX0] = 3;
  for (const int age : {1, 6}) {
    const LengthMoments without = moments_by_age(plain, age)[age];
    const LengthMoments with = moments_by_age(p, age)[age];
    const double start = 9 * gamma_mean(p, 0, 2 * age);
    CHECK(with.variance() == Approx(without.variance() + 4 + start).epsilon(1e-8));
    CHECK(with.share_of(kSdX0) == Approx(start / with.variance()).epsilon(1e-7));
    CHECK(with.share_of(kSdMeasurement) == Approx(4 / with.variance()));
    CHECK(with.individual_share() == without.individual_share());
  }
}

TEST_CASE("one source alone has all of the variance") {
  const LengthMoments luck = moments_by_age({{0.3, 100, 0, 0.1, 0.5, 0}}, 1)[1];
  CHECK(luck.individual_share() == Approx(0).margin(1e-20));
  CHECK(luck.skewness() == Approx(0.2));
  CHECK(moments_by_age({{0.3, 100, 0.1, 0, 0.5, 0}}, 4)[4].individual_share() == 1);
}
