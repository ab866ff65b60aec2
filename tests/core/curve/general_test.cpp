// The method's Levenberg-Marquardt fit and its profiles, against the general layer on the curve's plain formula.
#include "inference/intervals.hpp"
#include "methods/curve/analysis.hpp"
#include "support.hpp"

using namespace annuli;
using namespace annuli::testing;

TEST_CASE("least squares and its profiles agree with the general inference layer") {
  const auto [name, form] = GENERATE(table<std::string, std::string>({{"vonBertalanffy", "typical"},
                                                                      {"vonBertalanffy", "original"},
                                                                      {"vonBertalanffy", "gallucciQuinn"},
                                                                      {"vonBertalanffy", "francis"},
                                                                      {"gompertz", "typical"},
                                                                      {"logistic", "typical"},
                                                                      {"schnute", "typical"}}));
  const auto errors = GENERATE(curve::Errors::kNormal, curve::Errors::kLognormal, curve::Errors::kCv);
  CAPTURE(name, form, errors);
  const Sample sample = sample_of(simulate(curve_method(), R"({"fish":60,"errors":"cv"})").simulation.fish);
  const curve::Analysis fast(sample, {.curve = name, .form = form, .errors = errors, .level = 0.9});
  const curve::Design& design = fast.fit.model.design;

  // The last parameter is sigma. The curve's unused slots repeat it.
  const int size = design.size();
  std::vector<inference::Link> links;
  std::vector<double> start;
  for (int slot = 0; slot < size; ++slot) {
    const double value = fast.fit.curve(0).parameter(slot).value;
    links.push_back(inference::Link::real(std::abs(value) + 0.1));
    start.push_back(value * (1 + 0.02 * slot));
  }
  links.push_back(inference::Link::positive(1));
  start.push_back(2 * fast.goodness.sigma);
  inference::Likelihood likelihood(links);
  const std::vector<double>& ages = sample.values("age");
  const std::vector<double>& lengths = sample.values("length");
  likelihood.add(inference::Places<kMostParameters>{0, 1, 2, 3, size}, {std::vector<double>(ages.size(), 1)},
                 [&]<class T>(const CurveValues<T>& p, std::size_t i) {
                   const T mean = design.curve.length(p, design.constants, T(ages[i]));
                   if (errors == curve::Errors::kLognormal)
                     return normal_log_density(std::log(lengths[i]), log(mean), p[4]) - std::log(lengths[i]);
                   return normal_log_density(lengths[i], mean, errors == curve::Errors::kCv ? p[4] * mean : p[4]);
                 });
  const inference::Maximum general = inference::maximise(likelihood, {start});
  REQUIRE(general.converged);
  CHECK(general.log_likelihood == Approx(fast.goodness.log_likelihood).epsilon(1e-10));

  const double critical = errors == curve::Errors::kCv ? inference::normal_critical_value(0.9)
                                                       : inference::least_squares_critical_value(0.9, 60, 60 - size);
  for (int slot = 0; slot < size; ++slot) {
    CAPTURE(slot);
    const Estimate expected = inference::estimate_of(general, likelihood.parameter(slot), {critical});
    const curve::Profiled found = fast.profile(slot);
    const double margin = 1e-4 * expected.se;
    CHECK(fast.fit.curve(0).parameter(slot).value == Approx(expected.value).epsilon(0).margin(margin));
    CHECK(found.lower == Approx(expected.lower).epsilon(0).margin(margin));
    CHECK(found.upper == Approx(expected.upper).epsilon(0).margin(margin));
  }
}
