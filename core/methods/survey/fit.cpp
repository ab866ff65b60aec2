#include "methods/survey/fit.hpp"

#include <algorithm>
#include <numbers>

#include "data/messages.hpp"
#include "numerics/summaries.hpp"

namespace annuli::survey {
namespace {

using Values = std::vector<double>;

bool is_somers(const Model& model) { return model.clock.form == SeasonalClock::kSomers; }

// The log likelihood as a function of the parameter vector. Somers's C and ts get their gradient by the chain rule.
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

// The shares must increase. Unless a survey falls at the turn of the year, they can also shift together with t0 and
// leave every effective age as it was. Linear constraints keep that ridge straight, where a transform would curve it.
void constrain_shares(Posterior& posterior) {
  const std::size_t size = posterior.priors.size();
  for (std::size_t i = kFirstSeasonal; i < size; ++i) {
    posterior.untransformed.push_back(i);
    if (i == kFirstSeasonal) continue;
    LinearConstraint& constraint = posterior.constraints.emplace_back(LinearConstraint{Values(size)});
    constraint.normal[i - 1] = -1;
    constraint.normal[i] = 1;
  }
}

Posterior posterior_with(const Survey& survey, const Model& model, const FitSetup& setup, SpawningRules& rules) {
  Posterior posterior{priors_for(model, survey.sample, survey.priors, setup.middle_of_ts),
                      in_parameters(model, sampling_likelihood(model, survey.blocks, rules, setup.orders))};
  reparameterise(posterior, survey.sample, setup.profile);
  if (!model.clock.knots.empty()) constrain_shares(posterior);
  return posterior;
}

// Two curves: one that levels off at the longest fish, and a slower one with twice that asymptote. In Somers's form
// each is tried with two times of fastest growth, since ts can have several local modes.
std::vector<Values> guesses_for(const CellSample& sample, const Model& model, std::span<const Prior> priors) {
  // These only start the search, so they need only be plausible.
  constexpr double kLeastAge = 1e-6;  // Keeps K finite.
  constexpr double kT0Share = 0.2;    // Of the mean age, below t0's upper bound.
  constexpr double kSigmaGuess = 0.2;
  constexpr double kAmplitudeGuess = 0.5;
  // Shares of the range of ts. The second curve's are shifted, so that the four guesses spread over the year.
  constexpr double kTsGuesses[]{0.25, 0.65};
  constexpr double kTsShift = 0.2;
  const auto between = [](Bounds bounds, double share) { return bounds.lower + share * (bounds.upper - bounds.lower); };
  const Bounds t0 = priors[kT0].bounds;
  const double age = std::max(sample.mean_age, kLeastAge);
  std::vector<Values> guesses;
  for (const double factor : {1.0, 2.0}) {
    const double before = std::min(kT0Share * factor * age, (t0.upper - t0.lower) / 2);
    Values guess{factor * sample.longest, 1 / (factor * factor * age), t0.upper - before, kSigmaGuess};
    for (const double knot : model.clock.knots) guess.push_back(between(priors[kFirstSeasonal].bounds, knot));
    if (!is_somers(model)) {
      guesses.push_back(guess);
      continue;
    }
    guess.insert(guess.end(), {kAmplitudeGuess, 0});
    for (const double share : kTsGuesses) {
      guess.back() = between(priors.back().bounds, share + (factor - 1) * kTsShift);
      guesses.push_back(guess);
    }
  }
  return guesses;
}

// Where the quadrature is checked: the mode, and a point each way along each axis of the normal approximation.
std::vector<Growth> check_points_around(const Mode& mode, const Posterior& posterior, const Model& model) {
  // In standard deviations. The first at which the log density has dropped by less than kLargestDrop is used.
  constexpr double kDistances[]{3.0, 2.0, 1.2, 0.6, 0.2};
  constexpr double kLargestDrop = 10;  // A normal drops by 4.5 at three standard deviations.
  const LogDensity density = free_density(posterior);
  const std::size_t size = mode.point.size();
  Values gradient(size);
  const double lowest = density(mode.point, gradient) - kLargestDrop;
  std::vector<Growth> check_points{growth_of(model, values_at(posterior, mode.point))};
  for (std::size_t i = 0; i < 2 * size; ++i) {
    Values axis(size);
    axis[i / 2] = i % 2 == 0 ? 1 : -1;
    for (const double distance : kDistances) {
      Values point = mode.point;
      mode.metric.add_product(point, distance, axis);
      if (!(density(point, gradient) > lowest)) continue;
      check_points.push_back(growth_of(model, values_at(posterior, point)));
      break;
    }
  }
  return check_points;
}

}  // namespace

FitSetup set_up_fit(const Survey& survey, const Model& model) {
  SpawningRules rules(model.spawning, model.clock.knots);
  FitSetup setup{{}, std::vector(survey.blocks.size(), kInitialOrders)};
  Posterior posterior = posterior_with(survey, model, setup, rules);
  setup.mode = find_mode(posterior, guesses_for(survey.sample, model, posterior.priors));
  if (!std::isfinite(setup.mode.log_density)) {
    throw Refusal(std::string("In model ") + model.kind.name +
                  ", no values that the priors allow could give these lengths. Check the units of the priors.");
  }
  setup.profile = profile_ridge(posterior, setup.mode);
  if (!setup.profile.points.empty()) {
    const Values at_mode = values_at(posterior, setup.mode.point);
    posterior = posterior_with(survey, model, setup, rules);
    setup.mode = find_mode(posterior, {at_mode});
  }

  // The orders are chosen around the mode, and the mode depends on the orders. They alternate until the mode gains
  // less than kLeastGain in log density, which leaves it within the bulk that was checked.
  constexpr double kLeastGain = 1;
  constexpr int kMostRounds = 4;
  for (int round = 0; round < kMostRounds; ++round) {
    const Values before = values_at(posterior, setup.mode.point);
    setup.orders = choose_orders(model, survey.blocks, rules, check_points_around(setup.mode, posterior, model));
    // The year is a circle, so the range of ts is centred on its mode.
    if (is_somers(model)) setup.middle_of_ts = before.back() - std::floor(before.back());
    Values start = before;
    if (is_somers(model)) start.back() = setup.middle_of_ts;
    posterior = posterior_with(survey, model, setup, rules);
    setup.mode = find_mode(posterior, {start});

    const LogDensity density = free_density(posterior);
    Values gradient(start.size());
    if (density(setup.mode.point, gradient) - density(free_point(posterior, start), gradient) < kLeastGain) break;
  }
  return setup;
}

Posterior posterior_of(const Survey& survey, const Model& model, const FitSetup& setup) {
  SpawningRules rules(model.spawning, model.clock.knots);
  return posterior_with(survey, model, setup, rules);
}

std::vector<Growth> growth_in(const Model& model, const Draws& draws, std::size_t most) {
  std::vector<Growth> growth;
  for (const std::size_t draw : thinned(draws.size(), most)) growth.push_back(growth_of(model, draws.at(draw)));
  return growth;
}

}  // namespace annuli::survey
