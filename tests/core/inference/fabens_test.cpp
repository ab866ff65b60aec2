// A whole model on the inference layer: Fabens's (1965) fit to tag increments is its formula, its starts and its
// report.
#include <catch2/catch.hpp>

#include "growth/von_bertalanffy.hpp"
#include "inference/intervals.hpp"
#include "numerics/random.hpp"

using namespace annuli;
using namespace annuli::inference;

namespace {

struct TagPair {
  double released;
  double years;
  double recaptured;
};

struct FabensFit {
  bool converged;
  Estimate asymptote;
  Estimate rate;
  Estimate growth;  // In a year, from the length 40.
};

FabensFit fit_fabens(const std::vector<TagPair>& pairs) {
  Likelihood likelihood({Link::positive(100), Link::positive(1), Link::positive(1)});
  likelihood.add(Places<3>{0, 1, 2}, {std::vector<double>(pairs.size(), 1)}, [&](const auto& p, std::size_t i) {
    return normal_log_density(pairs[i].recaptured, length_after(p[0], p[1], pairs[i].released, pairs[i].years), p[2]);
  });

  const Maximum maximum = maximise(likelihood, {{80, 1, 5}, {300, 0.05, 5}});

  const double n = pairs.size();
  const auto report = [&](const Derived& quantity) {
    return estimate_of(maximum, quantity, {least_squares_critical_value(0.95, n, n - 2)});
  };
  const auto growth = [](const auto& p) { return length_after(p[0], p[1], 40.0, 1.0) - 40.0; };
  return {maximum.converged, report(likelihood.parameter(0)), report(likelihood.parameter(1)),
          report(likelihood.derived(Places<2>{0, 1}, Link::real(10), growth))};
}

template <class Growth>
std::vector<TagPair> tagged_fish(std::size_t count, std::uint64_t seed, Growth grown) {
  Random random(seed);
  std::vector<TagPair> pairs(count);
  for (auto& [released, years, recaptured] : pairs) {
    released = 20 + 50 * random.uniform();
    years = 0.2 + 2 * random.uniform();
    recaptured = grown(released, years) + 3 * random.normal();
  }
  return pairs;
}

double usual_growth(double length, double years) { return 100 - (100 - length) * std::exp(-0.25 * years); }

// With K held, the model is linear in Linf.
double least_squares_at(const std::vector<TagPair>& pairs, double rate) {
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (const auto& [released, years, recaptured] : pairs) {
    const double x = 1 - std::exp(-rate * years);
    const double y = recaptured - released * (1 - x);
    xx += x * x;
    xy += x * y;
    yy += y * y;
  }
  return yy - xy * xy / xx;
}

}  // namespace

TEST_CASE("the profile limits of Fabens's K are where the F statistic reaches its quantile") {
  const std::vector<TagPair> pairs = tagged_fish(30, 1, usual_growth);
  const FabensFit fit = fit_fabens(pairs);
  REQUIRE(fit.converged);
  const double least = least_squares_at(pairs, fit.rate.value);
  for (const double nudge : {0.9999, 1.0001}) CHECK(least_squares_at(pairs, fit.rate.value * nudge) > least);
  for (const double limit : {fit.rate.lower, fit.rate.upper}) {
    CHECK(std::sqrt((least_squares_at(pairs, limit) / least - 1) * 28) ==
          Approx(student_critical_value(0.95, 28)).epsilon(1e-5));
  }
}

TEST_CASE("Fabens's intervals hold the truth in about 95 % of small samples") {
  constexpr int kRepeats = 200;
  std::array<int, 3> held{};
  for (int seed = 1; seed <= kRepeats; ++seed) {
    const FabensFit fit = fit_fabens(tagged_fish(12, seed, usual_growth));
    const auto holds = [](const Estimate& estimate, double truth) {
      REQUIRE(estimate.lower < estimate.upper);
      return estimate.lower < truth && truth < estimate.upper;
    };
    held[0] += holds(fit.asymptote, 100);
    held[1] += holds(fit.rate, 0.25);
    held[2] += holds(fit.growth, usual_growth(40, 1) - 40);
  }
  // Three binomial standard errors.
  for (const int count : held) CHECK(count == Approx(0.95 * kRepeats).margin(9));
}

TEST_CASE("growth that does not slow gives no Linf, but still a yearly growth") {
  const FabensFit fit =
      fit_fabens(tagged_fish(60, 2, [](double length, double years) { return length + (8 + 0.04 * length) * years; }));
  REQUIRE(fit.converged);
  CHECK(std::isnan(fit.asymptote.value));
  CHECK(std::isinf(fit.asymptote.upper));
  CHECK(fit.asymptote.lower > 150);
  CHECK(fit.rate.lower == 0);
  CHECK(fit.growth.value == Approx(9.8).margin(0.7));
  CHECK(fit.growth.upper - fit.growth.lower == Approx(1.2).margin(0.5));
}
