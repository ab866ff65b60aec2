// The method's skyline Newton fit, against the general layer on the plain recursion of the means and variances.
#include "cohort/fixtures.hpp"
#include "growth/von_bertalanffy.hpp"
#include "inference/intervals.hpp"

using namespace annuli;
using namespace annuli::testing;

TEST_CASE("the yearly fit and its standard errors agree with the general inference layer") {
  using inference::Link;
  constexpr int kYears = 4;
  constexpr int kAges = 3;
  const Sample sample = surveys(R"({"years":4,"ages":3,"fish":1500})");
  Result fast = fit_cohorts(sample);

  // K; then an asymptote and a long-run variance for each step; then each cohort's first mean and variance.
  const auto of_step = [](int year) { return 1 + 2 * year; };
  const auto of_cohort = [&](int born) { return of_step(kYears - 1) + 2 * (born + kAges - 1); };
  std::vector<Link> links{Link::positive(1)};
  std::vector<double> start{0.5};
  while (static_cast<int>(links.size()) < of_cohort(kYears)) {
    start.insert(start.end(), {static_cast<int>(links.size()) < of_step(kYears - 1) ? 350.0 : 200.0, 900});
    links.insert(links.end(), {Link::positive(100), Link::positive(100)});
  }
  inference::Likelihood likelihood(links);
  for (std::size_t row = 0; row < sample.size(); ++row) {
    const int year = static_cast<int>(sample.values("year")[row]) - kFirstSimulatedYear;
    const int age = static_cast<int>(sample.values("age")[row]) - 1;
    const int steps = std::min(year, age);
    const int first = of_cohort(year - age);
    inference::Places<2 * kAges + 1> places{0, first, first + 1};
    for (int k = 0; k < 2 * steps; ++k) places[3 + k] = of_step(year - steps) + k;
    likelihood.add(places, {{sample.values("count")[row]}},
                   [steps, length = sample.values("length")[row]](const auto& p, std::size_t) {
                     auto mean = p[1];
                     auto variance = p[2];
                     for (int step = 0; step < steps; ++step) {
                       mean = length_after(p[3 + 2 * step], p[0], mean, 1.0);
                       variance = length_after(p[4 + 2 * step], p[0], variance, 2.0);
                     }
                     return normal_log_density(length, mean, sqrt(variance));
                   });
  }
  const inference::Maximum general = inference::maximise(likelihood, {start});
  REQUIRE(general.converged);
  CHECK(statistic(fast, "logLik") == Approx(general.log_likelihood).epsilon(1e-10));
  CHECK(statistic(fast, "parameters") == general.parameters());

  const auto compare = [&](const Row& where, int place) {
    const Estimate expected =
        inference::estimate_of(general, likelihood.parameter(place), {1, inference::IntervalOptions::kWald});
    CHECK(estimate(fast, where) == Approx(expected.value).epsilon(1e-5));
    CHECK(estimate(fast, where, "se") == Approx(expected.se).epsilon(1e-4));
  };
  compare({{"name", "K"}}, 0);
  for (int year = 0; year + 1 < kYears; ++year)
    compare({{"name", "asymptote"}, {"year", kFirstSimulatedYear + year}}, of_step(year));
}
