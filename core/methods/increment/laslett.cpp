#include "methods/increment/laslett.hpp"

#include <algorithm>
#include <numeric>

#include "data/moments.hpp"
#include "methods/increment/laslett_kernel.hpp"
#include "numerics/summaries.hpp"

namespace annuli::increment {
namespace {

constexpr double kSearchTolerance = 1e-3;
constexpr double kUsualCv = 0.08;
constexpr double kUsualErrorShare = 0.02;  // Of the longest fish.
// Fish that were all tagged at one age leave sdLogAge on the lower bound.
constexpr double kLeastSdLogAge = 0.005;
constexpr double kMostSdLogAge = 3;

template <class T>
T mean_length(const StandardForm& form, const T& asymptote, const T& rate, const T& location, double age) {
  const T x = rate * (age - location);
  const ShareDerivatives share = form.derivatives(primal(x));
  return asymptote * chain(x, share[0], share[1], share[2]);
}

std::vector<Link> laslett_links(const Cells& cells, const Options& options) {
  const Scales& scales = cells.scales;
  const double rate = scales.speed / scales.mean_release;
  const double error = std::max(kUsualErrorShare * scales.longest, scales.least_error);
  const double usual_square = kUsualCv * kUsualCv;
  return {
      unless_fixed(options, "Linf", Link::positive(scales.longest)),
      unless_fixed(options, "K", Link::positive(rate)),
      unless_fixed(options, "cvLinf", {Link::kLog1p, usual_square, 0, std::log1p(1 / usual_square)}, true),
      unless_fixed(options, "sigma",
                   {Link::kLog, error, std::log(scales.least_error / std::sqrt(2) / error), inference::kFar}),
      unless_fixed(options, "meanLogAge", {Link::kLinear, 1, -inference::kFar, inference::kFar, -std::log(rate)}),
      unless_fixed(options, "sdLogAge", {Link::kLog, 1, std::log(kLeastSdLogAge), std::log(kMostSdLogAge)}),
      cells.aged_count > 0 ? unless_fixed(options, curve_of(options).location, Link::real(1 / rate)) : Link::fixed(0)};
}

// Under von Bertalanffy's curve the age that is integrated over counts from t0.
bool counts_from_location(LengthScale curve) { return curve == LengthScale::kPlain; }

Population population_at(const Values& values, LengthScale curve) {
  return {values[kAsymptote],
          values[kRate],
          values[kSquaredCv],
          values[kSigma] * values[kSigma],
          values[kMeanLogAge],
          values[kSdLogAge],
          counts_from_location(curve) ? 0 : values[kLocation]};
}

// The increment's mean and spread are those given the release length alone. The age is that given both lengths.
PairFit fit_of_pair(const StandardForm& form, const Population& population, const TagPair& pair, AgeNodes& nodes) {
  Moments increment;
  Moments age;
  double within = 0;
  for (const bool release_alone : {true, false}) {
    place_nodes(form, population, {pair.release, pair.recapture, pair.liberty, release_alone}, 1, nodes);
    for (std::size_t i = 0; i < nodes.size; ++i) {
      const double first = population.asymptote * nodes.at_release[0][i];
      const double second = population.asymptote * nodes.at_recapture[0][i];
      const double variance =
          population.noise + population.spread * (first * first + (release_alone ? 0 : second * second));
      const double weight = std::exp(nodes.height[i] - nodes.highest) / std::sqrt(variance);
      if (weight == 0) continue;
      if (!release_alone) {
        age.add(nodes.age[i], weight);
        continue;
      }
      increment.add(second * (1 + population.spread * first * (pair.release - first) / variance) - pair.release,
                    weight);
      within += weight * population.noise * (1 + population.spread * second * second / variance);
    }
  }
  return {increment.mean, std::sqrt((increment.squares + within) / increment.weight), kNone, age.mean};
}

std::unique_ptr<Model> model_of(const Cells& cells, const inference::Observations& of_pairs, const Options& options) {
  // The quadrature's error, a pair.
  constexpr double kErrorInPair = 2e-8;
  constexpr double kLeastTolerance = 1e-5;
  const StandardCurve& form = curve_of(options);
  const LengthScale curve = options.curve;
  auto model = std::make_unique<Model>(laslett_links(cells, options));
  model->likelihood.tolerance = kLeastTolerance + kErrorInPair * cells.pair_count;
  model->likelihood.add_summed(
      Places<kLaslettSize>{0, 1, 2, 3, 4, 5, 6}, of_pairs,
      [&form, &pairs = cells.pairs[0], curve](const auto& p, std::size_t first, std::span<const double> weights) {
        Values values;
        for (const auto& parameter : p) values.push_back(parameter.value);
        const Population population = population_at(values, curve);
        const auto noise = p[kSigma] * p[kSigma];
        if (counts_from_location(curve))
          return composed(laslett_sum<2>(form, population, pairs, first, weights),
                          std::array{log(p[kAsymptote]), p[kRate], p[kSquaredCv], noise, p[kMeanLogAge], p[kSdLogAge]});
        return composed(
            laslett_sum<3>(form, population, pairs, first, weights),
            std::array{log(p[kAsymptote]), p[kRate], p[kLocation], p[kSquaredCv], noise, p[kMeanLogAge], p[kSdLogAge]});
      });
  inference::Observations of_aged = cells.aged[0].observations;
  if (of_pairs.shares.empty()) of_aged.shares.clear();
  model->likelihood.add(Places<5>{kAsymptote, kRate, kLocation, kSquaredCv, kSigma}, std::move(of_aged),
                        [&form, &aged = cells.aged[0]](const auto& p, std::size_t i) {
                          const auto mean = mean_length(form, p[0], p[1], p[2], aged.age[i]);
                          return normal_log_density(aged.length[i], mean, sqrt(p[3] * mean * mean + p[4] * p[4]));
                        });

  model->growth = [curve, origin = on_scale(curve, cells.scales.mean_release)](const auto& p) {
    return Growth{curve, origin, p[1] * (on_scale(curve, p[0]) - origin), p[1]};
  };
  model->reported = [&model = *model, &form](const Values& /*estimates*/) {
    const std::array<std::string, kLaslettSize> names{"Linf",       "K",        "cvLinf",     "sigma",
                                                      "meanLogAge", "sdLogAge", form.location};
    std::vector<Reported> list;
    for (const int place : {kAsymptote, kRate, kLocation, kSquaredCv, kSigma, kMeanLogAge, kSdLogAge})
      report(list, model, names[place], place, 0, place == kSquaredCv);
    return list;
  };
  model->fit_of = [&form, curve, nodes = AgeNodes()](const Values& values, std::size_t /*group*/,
                                                     const TagPair& pair) mutable {
    PairFit fit = fit_of_pair(form, population_at(values, curve), pair, nodes);
    fit.release_age += counts_from_location(curve) ? values[kLocation] : 0;
    return fit;
  };
  return model;
}

// With the asymptote given, each length is a place on the curve, and K is the mean speed between places.
Values start_at(double asymptote, const Cells& cells, const Options& options) {
  constexpr double kHighestShare = 0.96;
  constexpr double kLeastProgress = 0.02;
  constexpr double kLeastSd = 0.1;
  const StandardForm& form = curve_of(options);
  const auto place_of = [&](double length) { return form.inverse(std::min(length / asymptote, kHighestShare)); };
  const PairCells& pairs = cells.pairs[0];
  Moments progress;
  for (std::size_t i = 0; i < pairs.size(); ++i)
    progress.add(place_of(pairs.release[i] + pairs.increment[i]) - place_of(pairs.release[i]),
                 pairs.observations.weights[i]);
  const double rate = options.fixed.contains("K") ? options.fixed.at("K")
                                                  : std::max(progress.mean, kLeastProgress) / cells.scales.mean_liberty;

  const AgedCells& aged = cells.aged[0];
  std::vector<double> locations(aged.age.size());
  for (std::size_t i = 0; i < locations.size(); ++i) locations[i] = aged.age[i] - place_of(aged.length[i]) / rate;
  const double location = locations.empty() ? 0 : upper_median(locations);
  Moments log_ages;
  for (const double release : pairs.release) {
    const double age = place_of(release) / rate + (counts_from_location(options.curve) ? 0 : location);
    log_ages.add(std::log(std::max(age, kLeastProgress / rate)));
  }
  return {asymptote,
          rate,
          kUsualCv * kUsualCv,
          kUsualErrorShare * cells.scales.longest,
          log_ages.mean,
          std::max(std::sqrt(log_ages.squares / log_ages.weight), kLeastSd),
          location};
}

}  // namespace

const StandardCurve& curve_of(const Options& options) {
  const std::vector<StandardCurve>& curves = standard_curves();
  return *std::find_if(curves.begin(), curves.end(), [&](const StandardCurve& curve) {
    return curve.name == kCurveNames[static_cast<int>(options.curve)];
  });
}

std::unique_ptr<Model> laslett_model(const Cells& cells, const Options& options) {
  return model_of(cells, cells.pairs[0].observations, options);
}

// The starts are followed on some of the pairs, and each peak that they reach then on all.
Peak fit_laslett(const Cells& cells, const Options& options) {
  constexpr std::array kAsymptotesOverLongest{1.05, 0.8, 1.8};
  constexpr std::size_t kMostCellsForStarts = 100;
  std::vector<Values> starts;
  if (options.fixed.contains("Linf")) {
    starts.push_back(start_at(options.fixed.at("Linf"), cells, options));
  } else {
    for (const double multiple : kAsymptotesOverLongest)
      starts.push_back(start_at(multiple * cells.scales.longest, cells, options));
  }
  const PairCells& pairs = cells.pairs[0];
  if (pairs.size() > kMostCellsForStarts * 3 / 2) {
    inference::Observations some{std::vector<double>(pairs.size())};
    for (const std::size_t cell : thinned(pairs.size(), kMostCellsForStarts))
      some.weights[cell] = pairs.observations.weights[cell];
    const double kept = std::accumulate(some.weights.begin(), some.weights.end(), 0.0);
    for (double& weight : some.weights) weight *= cells.pair_count / kept;
    const std::unique_ptr<Model> rough = model_of(cells, some, options);
    rough->likelihood.tolerance = kSearchTolerance * cells.pair_count / kept;
    Peak peak = peak_of(*rough, starts);
    // Where the few leave the curve undetermined, their peak may be a poor start for all.
    const bool is_doubtful =
        !peak.converged || peak.values[kAsymptote] > kAsymptotesOverLongest.back() * cells.scales.longest;
    starts.resize(is_doubtful ? 1 : 0);
    starts.push_back(peak.values);
    starts.insert(starts.end(), peak.other_values.begin(), peak.other_values.end());
  }
  const std::unique_ptr<Model> model = laslett_model(cells, options);
  model->likelihood.tolerance = std::max(model->likelihood.tolerance, kSearchTolerance);
  return peak_of(*model, starts);
}

Derived length_at_age(const Model& model, const StandardForm& form, double age, const Scales& scales) {
  return model.likelihood.derived(Places<3>{kAsymptote, kRate, kLocation}, {Link::kLinear, scales.longest},
                                  [&form, age](const auto& p) { return mean_length(form, p[0], p[1], p[2], age); });
}

}  // namespace annuli::increment
