#include <Eigen/LU>

#include "methods/survey/yield.hpp"
#include "survey/stocks.hpp"

using namespace annuli;
using namespace annuli::survey;
using namespace annuli::testing;
using Catch::Contains;

TEST_CASE("every curve of the table finds its own peak, with the gradient of its finite differences") {
  Stock stock = kHerring;
  stock.curve = GrowthCurve({"gompertz"});
  stock.growth.curve = {300, 0.55, 1};
  const Survey survey = survey_of(stock, 300);
  std::map<std::string, double> heights;
  for (const NamedCurve& entry : curve_table()) {
    CAPTURE(entry.name, entry.form);
    GrowthCurve curve({entry.name, entry.form, entry.form == "ogle" ? std::optional(200.0) : std::nullopt});
    if (curve.family.seasonal) continue;
    curve.constants.first_age = 1;
    curve.constants.last_age = 9;
    const Model model = model_for(kModels[4], survey.sample, SeasonalClock::kPiecewise, stock.spawning, curve);
    const FitSetup setup = unpacked<FitSetup>(packed(set_up_fit(survey, model)));
    const Posterior posterior = posterior_of(survey, model, setup);
    std::vector<double> point = setup.mode.point;
    const std::vector<double> values = values_at(posterior, point);
    // Each fits about as well as the truth, and the forms of one curve fit alike.
    CHECK(values[model.sigma_slot()] == Approx(stock.growth.sigma).epsilon(0.25));
    std::vector<double> unused(values.size());
    const double height = posterior.log_likelihood(values, unused);
    CHECK(height == Approx(heights.try_emplace(entry.name, height).first->second).margin(0.5));
    CHECK_THAT(free_point(posterior, values), Catch::Approx(point).margin(1e-9));
    setup.mode.metric.add_product(point, 0.7, std::vector(point.size(), 1.0));
    check_gradient(posterior, point, 1e-6);
  }
}

TEST_CASE("the ridge of a sigmoid curve is straightened, which changes the density by the Jacobian alone") {
  Stock young{{{1000, 0.15, 6}, 0.12, {0.75}}, {0, 0}, 1};
  young.curve = GrowthCurve({"gompertz"});
  const Survey survey = survey_of(young, 200);
  const Model model = model_for(kModels[1], survey.sample, SeasonalClock::kPiecewise, {}, young.curve);
  const FitSetup setup = set_up_fit(survey, model);
  const Posterior posterior = posterior_of(survey, model, setup);
  REQUIRE(posterior.stretch);
  REQUIRE(posterior.shears.size() == 2);
  for (const double shift : {-0.3, 0.1, 1.0}) {
    std::vector<double> point = setup.mode.point;
    point[setup.profile.source] += shift;
    check_gradient(posterior, point, 1e-6);
    const std::vector<double> values = values_at(posterior, point);
    Eigen::Matrix4d jacobian;
    for (int j = 0; j < 4; ++j) {
      std::vector<double> moved = point;
      moved[j] += 1e-7;
      for (int i = 0; i < 4; ++i) jacobian(i, j) = (values_at(posterior, moved)[i] - values[i]) / 1e-7;
    }
    std::vector<double> unused(4);
    const double plain = posterior.log_likelihood(values, unused) + log_prior(posterior.priors[3], values[3]).value;
    CHECK(free_density(posterior)(point, unused) == Approx(plain + std::log(jacobian.determinant())).margin(1e-3));
  }
  Random random(1);
  const Chain chain = run_chain(posterior, setup.mode, {.draws = 500}, random);
  CHECK(chain.steps < 20 * 500);
  CHECK(chain.divergences == 0);
}

TEST_CASE("the yield of another form of the curve is that of the closed form") {
  const Fishery fishery{1e-5, 3, std::vector(12, 0.2), std::vector(12, 1.0)};
  Model model = kCod.model();
  const ReferencePoint closed = yield_posterior(model, fishery, std::vector(2, kCod.growth), 0.95).f_max[0];
  Growth original = kCod.growth;
  original.curve[2] = model.length_at(kCod.growth, 0);
  model.curve = GrowthCurve({.form = "original"});
  const ReferencePoint found = yield_posterior(model, fishery, std::vector(2, original), 0.95).f_max[0];
  CHECK(found.fishing == Approx(closed.fishing).epsilon(1e-7));
  CHECK(found.yield == Approx(closed.yield).epsilon(1e-9));
}

TEST_CASE("Somers's curve is recovered from exact ages") {
  const GrowthCurve somers({"somers"});
  const CurveValues<double> truth{300, 0.5, -0.4, 0.7, 0.98};
  Sample sample = simulated(R"({"fish": 1500})");
  sample.roles.erase("quarter");
  CHECK_THROWS_WITH(quick_fit(sample, R"({"curve": "somers"})"), Contains("three or more times of year"));
  Random random(1);
  for (std::size_t i = 0; i < sample.size(); ++i) {
    const double age = sample.roles["age"].values[i] = 8 * random.uniform();
    sample.roles["length"].values[i] = somers.length_at(truth, age) * std::exp(0.05 * random.normal());
  }
  Result result = quick_fit(sample, R"({"curve": "somers"})");
  for (std::size_t slot = 0; slot < somers.size(); ++slot) {
    const char* name = somers.parameters[slot].name.c_str();
    CHECK(estimate(result, "I", name) == Approx(truth[slot]).margin(3.5 * estimate(result, "I", name, "se")));
  }
  CHECK(estimate(result, "I", "ts", "se") < 0.02);
}

TEST_CASE("a second peak that the chains do not reach is told") {
  // Two surveys give one share, which a season of known strength has at two phases.
  const Sample sample = simulated(R"({"fish": 20000, "mu": 0.01, "weeks": 1, "yearClass": "season", "share": 0.6})");
  const std::string spec = R"({"models": ["V"], "season": "vonMises",
      "spawning": {"mu": 0.01, "weeks": 1, "yearClass": "season"}, "priors": {"kappa": {"mean": 2, "sd": 0.01})";
  CHECK(warns(quick_fit(sample, spec + "}}").warnings, "several-peaks"));
  CHECK_FALSE(warns(quick_fit(sample, spec + R"(, "ts": {"lower": 0.4, "upper": 0.85}}})").warnings, "several-peaks"));
}
