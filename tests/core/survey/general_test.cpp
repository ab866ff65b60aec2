// The SIMD kernel and its hand-written gradient, against automatic differentiation of the plain sum on the same nodes.
#include "growth/von_bertalanffy.hpp"
#include "inference/likelihood.hpp"
#include "survey/stocks.hpp"

using namespace annuli;

TEST_CASE("the kernel's value and gradient agree with the general inference layer") {
  using namespace annuli::survey;
  const Survey fish = survey_of(kCod, 150);
  const Growth growth{{1000, 0.3, -0.3}, 0.15, {0.8}};
  const SpawningNodes nodes{7, 0.5};
  for (const ModelKind& kind : kModels) {
    CAPTURE(kind.name);
    const Model model = model_for(kind, fish.sample, SeasonalClock::kPiecewise, kCod.spawning);
    SpawningRules rules(model.spawning, model.clock.knots);
    Likelihood kernel(model);
    inference::Likelihood general(std::vector<inference::Link>(5));
    for (const Block& block : fish.blocks) {
      kernel.add(block, rules, nodes);
      for (const BlockPoint& point : block.points) {
        const QuadratureRule rule = kind.spawned ? rules.before(model.spawning.latest(block.winters, point.time), nodes)
                                                 : QuadratureRule{{0}, {1}};
        general.add(inference::Places<5>{0, 1, 2, 3, 4}, {{point.count}},
                    [&, rule]<class T>(const std::array<T, 5>& p, std::size_t) {
                      T density;
                      for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
                        const SeasonTerms age = age_terms(model, block.winters, point.time, rule.nodes[j]);
                        const T median = von_bertalanffy(p[0], p[1], p[2], age.fixed + age.terms[0] * p[4]);
                        density +=
                            rule.weights[j] * exp(normal_log_density(block.log_length(point), log(median), p[3]));
                      }
                      return log(density);
                    });
      }
    }
    Growth slopes;
    const Eigen::VectorXd values{{growth.curve[0], growth.curve[1], growth.curve[2], growth.sigma, growth.season[0]}};
    const Expansion loss = general.objective().expand(values);
    CHECK(kernel.evaluate(growth, slopes) == Approx(-loss.value).epsilon(1e-7));
    const std::array gradient{slopes.curve[0], slopes.curve[1], slopes.curve[2], slopes.sigma, slopes.season[0]};
    for (int k = 0; k < 5; ++k) CHECK(gradient[k] == Approx(-loss.gradient[k]).epsilon(1e-6));
  }
}

TEST_CASE("the path for any curve gives the kernel's results for the von Bertalanffy curve") {
  using namespace annuli::survey;
  const Survey fish = survey_of(kCod, 150);
  const auto season = GENERATE(SeasonalClock::kPiecewise, SeasonalClock::kVonMises);
  for (const ModelKind& kind : kModels) {
    CAPTURE(kind.name);
    Model model = model_for(kind, fish.sample, season, kCod.spawning);
    const Growth growth{{1000, 0.3, -0.3}, 0.15, season_coefficients(model.clock, std::array{0.8, 0.4})};
    SpawningRules rules(model.spawning, model.clock.knots);
    const std::vector orders(fish.blocks.size(), kInitialOrders);
    Likelihood kernel = sampling_likelihood(model, fish.blocks, rules, orders);
    model.curve.is_usual = false;
    Likelihood general = sampling_likelihood(model, fish.blocks, rules, orders);
    const auto results_of = [&](Likelihood& likelihood) {
      PointDensities densities;
      likelihood.evaluate_points(growth, densities);
      Growth slopes;
      std::vector<double> all = densities.log_density;
      all.push_back(likelihood.evaluate(growth, slopes));
      all.push_back(slopes.sigma);
      all.insert(all.end(), slopes.curve.begin(), slopes.curve.end());
      all.insert(all.end(), slopes.season.begin(), slopes.season.end());
      return all;
    };
    CHECK_THAT(results_of(general), Catch::Approx(results_of(kernel)).epsilon(1e-8).margin(1e-8));
  }
}
