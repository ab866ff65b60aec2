#include "methods/partition/cell_density.hpp"
#include "methods/partition/likelihood.hpp"
#include "methods/partition/model.hpp"
#include "methods/partition/moments.hpp"
#include "support.hpp"

using namespace annuli;
using namespace annuli::partition;
using namespace annuli::testing;

namespace {

Sample few_fish() {
  return sample_of(simulate(partition_method(), R"({"fish":120,"ages":4,"years":3,"sdYear":0.1})").simulation.fish);
}

double textbook_density(Likelihood likelihood, double x, double mean, double variance) {
  const auto normal = [](double miss, double v) { return -(std::log(2 * std::acos(-1.0) * v) + miss * miss / v) / 2; };
  if (likelihood == Likelihood::kNormal) return normal(x - mean, variance);
  const double v = std::log(1 + variance / (mean * mean));
  if (likelihood == Likelihood::kLognormal) return normal(std::log(x / mean) + v / 2, v) - std::log(x);
  const double rate = mean / variance;
  return mean * rate * std::log(rate * x) - rate * x - std::lgamma(mean * rate) - std::log(x);
}

}  // namespace

TEST_CASE("the likelihood of the cells is that of their fish") {
  const Likelihood kind = GENERATE(Likelihood::kGamma, Likelihood::kNormal, Likelihood::kLognormal);
  const double cv_w = GENERATE(0.05, 0.6);
  const Sample sample = few_fish();
  const Cells cells = cells_of(sample, {.yearly = true});
  const Parameters p{{0.3, 500, 0.2, cv_w, 0.3, 20, 0, 4, 9}, {0.1, -0.1, 0.05, 0, 0.2, -0.15}};
  double total = 0;
  for (std::size_t row = 0; row < sample.size(); ++row) {
    const int age = sample.values("age")[row];
    const LengthMoments at = moments_by_age(p, age, sample.values("year")[row] - 1997)[age];
    total += sample.values("count")[row] * textbook_density(kind, sample.values("length")[row], at.mean, at.variance());
  }
  Parameters gradient;
  CHECK(LogLikelihood(cells, kind)(p, gradient) == Approx(total).epsilon(1e-9));
}

TEST_CASE("the gradient of the posterior agrees with finite differences") {
  Options options;
  options.likelihood = GENERATE(Likelihood::kGamma, Likelihood::kNormal, Likelihood::kLognormal, Likelihood::kMixture);
  options.listed[kSdMeasurement] = options.listed[kSdX0] = GENERATE(false, true);
  options.yearly = GENERATE(false, true);
  const int priors = GENERATE(0, 1, 2);
  options.published_priors = priors == 1;
  if (priors == 2) options.priors[kX0] = options.priors[kCvW] = Prior{Prior::kLognormal, {.lower = 0}, 1, 2};
  if (priors == 2 && options.has(kSdX0)) options.priors[kSdX0] = options.priors[kX0];
  const Cells cells = cells_of(few_fish(), options);
  const Model model = model_of(cells, options);
  const Posterior posterior = posterior_of(model);
  const LogDensity density = free_density(posterior);
  Random random(1);
  for (const std::vector<double>& guess : guesses_for(model)) {
    std::vector<double> point = free_point(posterior, guess);
    for (double& coordinate : point) coordinate += 0.2 * random.normal();
    for (const std::size_t reflected : posterior.untransformed) point[reflected] = std::abs(point[reflected]);
    std::vector<double> gradient(point.size());
    std::vector<double> unused(point.size());
    density(point, gradient);
    for (std::size_t i = 0; i < point.size(); ++i) {
      const auto at = [&](int steps) {
        std::vector<double> moved = point;
        moved[i] += steps * 1e-5;
        return density(moved, unused);
      };
      double difference = (at(1) - at(-1)) / 2e-5;
      // The mixture takes a tiny jump where a negligible node enters its sum. One side of the point is free of that.
      for (const int side : {1, -1}) {
        if (options.likelihood != Likelihood::kMixture) break;
        const double one_sided = side * (4 * at(side) - 3 * at(0) - at(2 * side)) / 2e-5;
        if (std::abs(one_sided - gradient[i]) < std::abs(difference - gradient[i])) difference = one_sided;
      }
      CHECK(gradient[i] == Approx(difference).epsilon(1e-5).margin(1e-4));
    }
  }
}

TEST_CASE("in the sampler's coordinates, the prior is the stated one times the Jacobian") {
  const bool published = GENERATE(false, true);
  Options options{.published_priors = published};
  options.fixed[kX0] = 1;
  const Cells cells = cells_of(few_fish(), options);
  const Model model = model_of(cells, options);
  // The paper's own parameters, or ours. Of their derivatives by the point, only those of the two spreads mix.
  const auto log_ratio = [&](std::vector<double> point) {
    Parameters unused;
    std::vector<double> gradient(point.size());
    const Posterior posterior = posterior_of(model);
    const Parameters p = parameters_at(model, point);
    double found = posterior.log_likelihood(point, gradient) - LogLikelihood(cells, options.likelihood)(p, unused);
    for (std::size_t i = 0; i < point.size(); ++i) found += log_prior(posterior.priors[i], point[i]).value;
    const auto moved = [&](int coordinate, Name name) {
      std::vector<double> beside = point;
      beside[coordinate] += 1e-7;
      return (parameters_at(model, beside)[name] - p[name]) / 1e-7;
    };
    found -= std::log(std::abs(moved(2, kCvK) * moved(3, kCvW) - moved(2, kCvW) * moved(3, kCvK)));
    if (!published) return found + std::log(p[kK] * p[kLinf]);
    const double alpha = std::pow(p[kCvK], -2);
    for (const double x : {alpha, alpha / p[kK], std::pow(p[kCvW], -2)}) found -= 1e-4 * (std::log(x) - x);
    return found + std::log(p[kCvK] * p[kCvW] * p[kK] * p[kLinf] / gamma_of(p));
  };
  const double first = log_ratio({0.3, 500, -2, 0.5, 0.2});
  CHECK(log_ratio({0.5, 400, -1, 1, 0.5}) == Approx(first).margin(1e-4));
  CHECK(log_ratio({0.2, 700, -3, -2, 0.9}) == Approx(first).margin(1e-4));
}
