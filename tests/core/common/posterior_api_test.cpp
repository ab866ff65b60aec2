#include <nlohmann/json.hpp>

#include "api/posterior_report.hpp"
#include "api/priors.hpp"
#include "api/sampling.hpp"
#include "support.hpp"

using namespace annuli;
using namespace annuli::testing;
using Catch::Contains;

namespace {

GivenPriors priors_in(const std::string& json) {
  Spec spec(json);
  GivenPriors priors = read_priors(spec, {{"Linf", {.lower = 0}}, {"psi", {0, 1}}}, {"published"});
  spec.refuse_unknown_keys();
  return priors;
}

void run(const Stage& stage) {
  std::vector<Numbers> outputs;
  for (std::size_t task = 0; task < stage.tasks; ++task) outputs.push_back(stage.run(task));
  stage.gather(outputs);
}

}  // namespace

TEST_CASE("priors are read, cut to what is possible, and refused by name") {
  const GivenPriors priors = priors_in(R"({"priors": {"Linf": {"mean": 500, "sd": 50}, "psi": {"upper": 7}}})");
  CHECK(priors.by_name.at("Linf").family == Prior::kNormal);
  CHECK(priors.by_name.at("Linf").bounds.lower == 0);
  CHECK(priors.by_name.at("psi").bounds.upper == 1);
  CHECK(priors_in(R"({"priors": "published"})").preset == "published");
  CHECK_THROWS_WITH(priors_in(R"({"priors": "vague"})"), Contains("published"));
  CHECK_THROWS_WITH(priors_in(R"({"priors": {"Linf": {"mean": 5}}})"), Contains("priors.Linf.sd"));
  CHECK_THROWS_WITH(priors_in(R"({"priors": {"psi": {"lower": 2}}})"), Contains("priors.psi.lower"));
  CHECK_THROWS_WITH(priors_in(R"({"priors": {"k": {}}})"), Contains("priors.k"));
}

TEST_CASE("the stages sample a conjugate posterior, and the report gives it") {
  // 3 successes in 10 trials, under a uniform prior: Beta(4, 8).
  Sampling sampling{{{{Prior::kUniform, {0, 1}}}, [](std::span<const double> p, std::span<double> gradient) {
                       gradient[0] = 3 / p[0] - 7 / (1 - p[0]);
                       return 3 * std::log(p[0]) + 7 * std::log1p(-p[0]);
                     }}};
  run(mode_stage(sampling, {{0.9}}));
  run(chain_stage({&sampling, 1}, {}, 1));
  const Quantity quantity{"p", sampling.draws.values[0], sampling.posterior.priors[0], {"Low."}, {"High."}};
  Result result;
  report_posterior(result, {{{"model", "A"}}}, {&quantity, 1}, sampling.draws, 0.9);
  CHECK(result.converged);
  CHECK(result.warnings.empty());
  CHECK(number_in(result, "estimates", {{"model", "A"}}, "estimate") == Approx(1 / 3.0).margin(0.01));
  CHECK(number_in(result, "estimates", {{"model", "A"}}, "upper") == Approx(0.5644).margin(0.02));
  CHECK(number_in(result, "draws", {{"chain", 4}, {"draw", 1000}}, "p") == quantity.draws.back());
  CHECK(number_in(result, "densities", {{"value", 0.0}}, "prior") == Approx(1));
}

TEST_CASE("chains that disagree, diverge or press on a bound are told") {
  Random random(1);
  Quantity quantity{"x", {}, Prior{Prior::kUniform, {0, 9}}, {"Low."}, {"High."}};
  for (int i = 0; i < 400; ++i) quantity.draws.push_back(random.uniform() + (i < 200 ? 0 : 1));
  Result result;
  report_posterior(result, {}, {&quantity, 1}, {{quantity.draws}, 2, 3, 50}, 0.95);
  CHECK_FALSE(result.converged);
  for (const char* code : {"rhat-high", "ess-low", "tail-ess-low", "divergences", "paths-cut-short", "on-bound"}) {
    CHECK(warns(result.warnings, code));
  }
}
