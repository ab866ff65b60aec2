#include "methods/survey/fit.hpp"

#include <algorithm>

#include "data/messages.hpp"
#include "methods/survey/search.hpp"
#include "numerics/summaries.hpp"

namespace annuli::survey {
namespace {

using Values = std::vector<double>;

// The log likelihood as a function of the parameter vector.
LogDensity in_parameters(const Model& model, Likelihood likelihood) {
  return
      [model, likelihood = std::move(likelihood)](std::span<const double> values, std::span<double> gradient) mutable {
        const Growth growth = growth_of(model, values);
        Growth slopes;
        const double log_likelihood = likelihood.evaluate(growth, slopes);
        std::copy_n(slopes.curve.begin(), model.curve.size(), gradient.begin());
        gradient[model.sigma_slot()] = slopes.sigma;
        chain_season(model.clock, values.subspan(model.first_seasonal()), growth.season, slopes.season,
                     gradient.subspan(model.first_seasonal()));
        return log_likelihood;
      };
}

// The shares must increase. Unless a survey falls at the turn of the year, they can also shift together with t0 and
// leave every effective age as it was. Linear constraints keep that ridge straight, where a transform would curve it.
void constrain_shares(Posterior& posterior, std::size_t first) {
  const std::size_t size = posterior.priors.size();
  for (std::size_t i = first; i < size; ++i) {
    posterior.untransformed.push_back(i);
    if (i == first) continue;
    LinearConstraint& constraint = posterior.constraints.emplace_back(LinearConstraint{Values(size)});
    constraint.normal[i - 1] = -1;
    constraint.normal[i] = 1;
  }
}

Posterior posterior_with(const Survey& survey, const Model& model, const FitSetup& setup, SpawningRules& rules) {
  Posterior posterior{priors_for(model, survey.sample, survey.priors, setup.middle_of_ts),
                      in_parameters(model, sampling_likelihood(model, survey.blocks, rules, setup.orders))};
  if (model.curve.is_usual) {
    reparameterise(posterior, survey.sample, setup.profile);
  } else {
    straighten_ridge(posterior, model.curve, survey.sample, setup.profile);
  }
  if (!model.clock.knots.empty()) constrain_shares(posterior, model.first_seasonal());
  return posterior;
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
  Peaks peaks = find_peaks(posterior, model, survey.sample);
  setup.mode = std::move(peaks.highest);
  setup.rival_peaks = std::move(peaks.rivals);
  if (!std::isfinite(setup.mode.log_density)) {
    throw Refusal(std::string("In model ") + model.kind.name +
                  ", no values that the priors allow could give these lengths. Check the units of the priors.");
  }
  const bool is_usual = model.curve.is_usual;
  setup.profile =
      is_usual ? profile_ridge(posterior, setup.mode) : profile_any_ridge(posterior, setup.mode, model.curve);
  if (!setup.profile.points.empty()) {
    // The profile of another curve may have passed a higher peak.
    const Values start =
        is_usual ? values_at(posterior, setup.mode.point) : best_guess(posterior, setup.profile.points);
    posterior = posterior_with(survey, model, setup, rules);
    setup.mode = mode_from(posterior, model, {start});
  }

  // The orders are chosen around the mode, and the mode depends on the orders. They alternate until the mode gains
  // less than kLeastGain in log density, which leaves it within the bulk that was checked.
  constexpr double kLeastGain = 1;
  constexpr int kMostRounds = 4;
  for (int round = 0; round < kMostRounds; ++round) {
    const Values before = values_at(posterior, setup.mode.point);
    setup.orders = choose_orders(model, survey.blocks, rules, check_points_around(setup.mode, posterior, model));
    // The year is a circle, so the range of ts is centred on its mode.
    Values start = before;
    if (const auto phase = model.phase_slot()) {
      setup.middle_of_ts = before[*phase] - std::floor(before[*phase]);
      start[*phase] = setup.middle_of_ts;
    }
    posterior = posterior_with(survey, model, setup, rules);
    setup.mode = mode_from(posterior, model, {start});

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
