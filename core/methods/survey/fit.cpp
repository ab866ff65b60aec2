#include "methods/survey/fit.hpp"

#include <algorithm>
#include <numbers>

#include "data/messages.hpp"
#include "numerics/summaries.hpp"

namespace annuli::survey {
namespace {

using Values = std::vector<double>;

bool is_somers(const Model& model) { return model.clock.form == SeasonalClock::kSomers; }

LogDensity in_parameters(const Model& model, Likelihood likelihood) {
  return
      [model, likelihood = std::move(likelihood)](std::span<const double> values, std::span<double> gradient) mutable {
        const Growth growth = growth_of(model, values);
        Growth slopes;
        const double log_likelihood = likelihood.evaluate(growth, slopes);
        gradient[kAsymptote] = slopes.asymptote;
        gradient[kRate] = slopes.rate;
        gradient[kT0] = slopes.t0;
        gradient[kSigma] = slopes.sigma;
        const SeasonCoefficients& at = growth.season;
        const SeasonCoefficients& by = slopes.season;
        if (is_somers(model)) {
          gradient[kFirstSeasonal] = (by[0] * at[0] + by[1] * at[1]) / values[kFirstSeasonal];
          gradient[kFirstSeasonal + 1] = 2 * std::numbers::pi * (by[1] * at[0] - by[0] * at[1]);
        } else {
          std::copy_n(by.begin(), model.clock.size(), gradient.begin() + kFirstSeasonal);
        }
        return log_likelihood;
      };
}

// The shares rise. Unless a survey falls at the turn of the year, they can also shift together with t0 and leave every
// effective age as it was. Walls keep that ridge straight.
void confine_shares(Posterior& posterior) {
  const std::size_t size = posterior.priors.size();
  for (std::size_t i = kFirstSeasonal; i < size; ++i) {
    posterior.untransformed.push_back(i);
    if (i == kFirstSeasonal) continue;
    Wall& wall = posterior.walls.emplace_back(Wall{Values(size)});
    wall.normal[i - 1] = -1;
    wall.normal[i] = 1;
  }
}

Posterior posterior_with(const Survey& survey, const Model& model, const Tuning& tuning, SpawningRules& rules) {
  Posterior posterior{priors_for(model, survey.sample, survey.priors, tuning.middle_of_ts),
                      in_parameters(model, sampling_likelihood(model, survey.blocks, rules, tuning.resolutions))};
  straighten(posterior, survey.sample, tuning.crest);
  if (!model.clock.knots.empty()) confine_shares(posterior);
  return posterior;
}

std::vector<Values> guesses_for(const CellSample& sample, const Model& model, std::span<const Prior> priors) {
  const auto between = [](Bounds bounds, double share) { return bounds.lower + share * (bounds.upper - bounds.lower); };
  const Bounds t0 = priors[kT0].bounds;
  const double age = std::max(sample.mean_age, 1e-6);
  std::vector<Values> guesses;
  for (const double stretch : {1.0, 2.0}) {
    const double before = std::min(0.2 * stretch * age, (t0.upper - t0.lower) / 2);
    Values guess{stretch * sample.longest, 1 / (stretch * stretch * age), t0.upper - before, 0.2};
    for (const double knot : model.clock.knots) guess.push_back(between(priors[kFirstSeasonal].bounds, knot));
    if (!is_somers(model)) {
      guesses.push_back(guess);
      continue;
    }
    guess.insert(guess.end(), {0.5, 0});
    for (const double share : {0.25, 0.65}) {
      guess.back() = between(priors.back().bounds, share + (stretch - 1) * 0.2);
      guesses.push_back(guess);
    }
  }
  return guesses;
}

// The peak, and three standard deviations each way along each axis; less where the posterior has ended by then.
std::vector<Growth> probes_around(const Mode& mode, const Posterior& posterior, const Model& model) {
  const LogDensity density = free_density(posterior);
  const std::size_t size = mode.point.size();
  Values gradient(size);
  const double lowest = density(mode.point, gradient) - 10;
  std::vector<Growth> probes{growth_of(model, values_at(posterior, mode.point))};
  for (std::size_t i = 0; i < 2 * size; ++i) {
    Values axis(size);
    axis[i / 2] = i % 2 == 0 ? 1 : -1;
    for (const double reach : {3.0, 2.0, 1.2, 0.6, 0.2}) {
      Values point = mode.point;
      mode.metric.move(point, reach, axis);
      if (!(density(point, gradient) > lowest)) continue;
      probes.push_back(growth_of(model, values_at(posterior, point)));
      break;
    }
  }
  return probes;
}

}  // namespace

Tuning tune(const Survey& survey, const Model& model) {
  SpawningRules rules(model.spawning, model.clock.knots);
  Tuning tuning{{}, std::vector(survey.blocks.size(), kFirstResolution)};
  Posterior posterior = posterior_with(survey, model, tuning, rules);
  tuning.mode = find_mode(posterior, guesses_for(survey.sample, model, posterior.priors));
  if (!std::isfinite(tuning.mode.log_density)) {
    throw Refusal(std::string("In model ") + model.kind.name +
                  ", no values that the priors allow could give these lengths. Check the units of the priors.");
  }
  tuning.crest = trace_crest(posterior, tuning.mode);
  if (!tuning.crest.points.empty()) {
    const Values peak = values_at(posterior, tuning.mode.point);
    posterior = posterior_with(survey, model, tuning, rules);
    tuning.mode = find_mode(posterior, {peak});
  }

  constexpr int kMostRounds = 4;
  for (int round = 0; round < kMostRounds; ++round) {
    const Values before = values_at(posterior, tuning.mode.point);
    tuning.resolutions = resolutions_for(model, survey.blocks, rules, probes_around(tuning.mode, posterior, model));
    // The year is a circle, so it is cut opposite the peak.
    if (is_somers(model)) tuning.middle_of_ts = before.back() - std::floor(before.back());
    Values start = before;
    if (is_somers(model)) start.back() = tuning.middle_of_ts;
    posterior = posterior_with(survey, model, tuning, rules);
    tuning.mode = find_mode(posterior, {start});

    const LogDensity density = free_density(posterior);
    Values gradient(start.size());
    if (density(tuning.mode.point, gradient) - density(free_point(posterior, start), gradient) < 1) break;
  }
  return tuning;
}

Posterior posterior_of(const Survey& survey, const Model& model, const Tuning& tuning) {
  SpawningRules rules(model.spawning, model.clock.knots);
  return posterior_with(survey, model, tuning, rules);
}

std::vector<Growth> growth_in(const Model& model, const Draws& draws, std::size_t most) {
  std::vector<Growth> growth;
  for (const std::size_t draw : thinned(draws.size(), most)) growth.push_back(growth_of(model, draws.at(draw)));
  return growth;
}

}  // namespace annuli::survey
