// The kernels that are differentiated by hand, against automatic differentiation of the models' plain formulas.
#include <numbers>

#include "growth/von_bertalanffy.hpp"
#include "methods/increment/francis.hpp"
#include "methods/increment/laslett.hpp"
#include "methods/increment/simulator.hpp"
#include "support.hpp"

using namespace annuli;
using namespace annuli::increment;

namespace {

void check_alike(const Model& fast, const inference::Likelihood& general, const Values& values, double tolerance) {
  Eigen::VectorXd point(values.size());
  for (Eigen::Index i = 0; i < point.size(); ++i) point[i] = general.links()[i].nearest(values[i]);
  const Expansion found = fast.likelihood.objective().expand(point);
  const Expansion expected = general.objective().expand(point);
  CHECK(found.value == Approx(expected.value).epsilon(0).margin(tolerance));
  CHECK((found.gradient - expected.gradient).norm() < tolerance * expected.gradient.norm());
  CHECK((found.hessian - expected.hessian).norm() < tolerance * expected.hessian.norm());
  const Eigen::MatrixXd scores = general.scores(point).unclustered;
  CHECK((fast.likelihood.scores(point).unclustered - scores).norm() < tolerance * scores.norm());
}

Tags tags_for(const Tagging& tagging) {
  Tags tags = simulate_tags(tagging);
  for (TagPair& pair : tags.pairs) pair.count = 1;
  for (AgedFish& fish : tags.aged) fish.count = 1;
  tags.dated = true;
  return tags;
}

}  // namespace

TEST_CASE("Francis's kernel is the model's formula, whether growth slows, is nearly steady or quickens") {
  const double at_beta = GENERATE(6.0, 13.9, 17.0);
  const Tags tags =
      tags_for({.process = Tagging::kIncrements, .fish = 41, .nu = 0.3, .outliers = 0.1, .amplitude = 0.5});
  const Cells cells = cells_of(tags, {0});
  const Options options{.reference_lengths = {40, 70}};
  const auto fast = francis_model(cells, options, Terms().set());

  inference::Likelihood general(fast->likelihood.links());
  general.add(Places<8>{0, 1, 2, 3, 4, 5, 6, 7}, {std::vector<double>(tags.pairs.size(), 1)},
              [&](const auto& p, std::size_t i) {
                const auto& [alpha, beta, s, squared_nu, m, chance, u, w] = p;
                const TagPair& pair = tags.pairs[i];
                constexpr double kTurn = 2 * std::numbers::pi;
                const auto time =
                    pair.liberty +
                    u * (sin(kTurn * (pair.date + pair.liberty - w)) - sin(kTurn * (pair.date - w))) / kTurn;
                const auto slope = (beta - alpha) / 30;
                const auto mean = (alpha + slope * (pair.release - 40)) * expm1(time * log1p(slope)) / slope;
                const auto density =
                    exp(normal_log_density(pair.increment(), mean + m, sqrt(s * s + squared_nu * mean * mean)));
                return log((1 - chance) * density + chance / cells.scales.increment_range);
              });
  check_alike(*fast, general, {14, at_beta, 1.2, 0.07, 0.3, 0.08, 0.4, 0.45}, 1e-7);
}

TEST_CASE("Laslett's kernel is a fine sum over release ages, near the asymptote and with exact lengths too") {
  const auto curve = GENERATE(LengthScale::kPlain, LengthScale::kLog, LengthScale::kInverse);
  const auto [sigma, cv, age] = GENERATE(table<double, double, double>({{1.5, 0.1, 3}, {0.4, 0.01, 2}, {1, 0.05, 9}}));
  CAPTURE(curve, sigma, cv, age);
  const Tags tags = tags_for({.fish = 7, .aged = 3, .cv = cv, .sigma = sigma, .release_age = age});
  const Cells cells = cells_of(tags, {0});
  const Options options{.curve = curve};
  const auto fast = laslett_model(cells, options);

  const auto mean_at = [&]<class T>(const std::array<T, 7>& p, const T& at) {
    const T decay = exp(-p[kRate] * (at - p[kLocation]));
    return p[kAsymptote] * (curve == LengthScale::kPlain ? 1 - decay
                            : curve == LengthScale::kLog ? exp(-decay)
                                                         : 1 / (1 + decay));
  };
  inference::Likelihood general(fast->likelihood.links());
  const Places<7> all{0, 1, 2, 3, 4, 5, 6};
  general.add(all, {std::vector<double>(tags.aged.size(), 1)}, [&]<class T>(const std::array<T, 7>& p, std::size_t i) {
    const T mean = mean_at(p, T(tags.aged[i].age));
    return normal_log_density(tags.aged[i].length, mean, sqrt(p[kSquaredCv] * mean * mean + p[kSigma] * p[kSigma]));
  });
  general.add(all, {std::vector<double>(tags.pairs.size(), 1)}, [&]<class T>(const std::array<T, 7>& p, std::size_t i) {
    constexpr double kStep = 0.01;
    const TagPair& pair = tags.pairs[i];
    T total(0);
    for (int node = -800; node <= 800; ++node) {
      const T released =
          exp(p[kMeanLogAge] + p[kSdLogAge] * (node * kStep)) + (curve == LengthScale::kPlain ? p[kLocation] : T(0));
      const T first = mean_at(p, released);
      const T second = mean_at(p, released + pair.liberty);
      const T noise = p[kSigma] * p[kSigma];
      const T variance = p[kSquaredCv] * first * first + noise;
      const T covariance = p[kSquaredCv] * first * second;
      total +=
          kStep *
          exp(normal_log_density(node * kStep, 0.0, 1.0) + normal_log_density(pair.release, first, sqrt(variance)) +
              normal_log_density(pair.recapture, second + covariance / variance * (pair.release - first),
                                 sqrt(p[kSquaredCv] * second * second + noise - covariance * covariance / variance)));
    }
    return log(total);
  });
  const bool plain = curve == LengthScale::kPlain;
  check_alike(*fast, general,
              {101,
               plain                        ? 0.26
               : curve == LengthScale::kLog ? 0.33
                                            : 0.42,
               cv * cv, 1.1 * sigma, std::log(age), 0.45,
               plain                        ? -0.4
               : curve == LengthScale::kLog ? 1.4
                                            : 2.6},
              1e-3);
}

TEST_CASE("growth over a time follows each curve, and the years between two lengths undo it") {
  const auto [scale, shape] = GENERATE(
      table<LengthScale, double>({{LengthScale::kPlain, -1}, {LengthScale::kLog, 0}, {LengthScale::kInverse, 1}}));
  const double origin = on_scale(scale, 45.0);
  const GrowthRate<double> growth{scale, origin, 0.3 * (on_scale(scale, 100.0) - origin), 0.3};
  const double grown = 30 + growth.increment(30, 2.5);
  CHECK(grown == Approx(richards_length_after(shape, 100.0, 0.3, 30, 2.5)).epsilon(1e-12));
  CHECK(growth.years_between(30, grown) == Approx(2.5).epsilon(1e-12));
  CHECK_FALSE(std::isfinite(growth.years_between(30, 101)));
}
