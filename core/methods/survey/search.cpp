#include "methods/survey/search.hpp"

#include <algorithm>

#include "data/moments.hpp"
#include "growth/curve_starts.hpp"
#include "numerics/summaries.hpp"

namespace annuli::survey {
namespace {

using Guess = std::vector<double>;

// These only start the search, so they need only be plausible.
constexpr double kSigmaGuess = 0.2;
constexpr double kStrengthGuess = 0.5;

double between(Bounds bounds, double share) { return bounds.lower + share * (bounds.upper - bounds.lower); }

// Adds sigma and the clock's parameters to the curve's. `phase` is a share of the range of ts.
Guess completed(Guess guess, const Model& model, std::span<const Prior> priors, double phase) {
  guess.push_back(kSigmaGuess);
  for (const double knot : model.clock.knots) guess.push_back(between(priors[model.first_seasonal()].bounds, knot));
  if (model.clock.is_smooth()) guess.insert(guess.end(), {kStrengthGuess, between(priors.back().bounds, phase)});
  return guess;
}

// Two curves: one that levels off at the longest fish, and a slower one with twice that asymptote. With a smooth clock
// each is tried with two times of fastest growth, since ts can have several local modes.
std::vector<Guess> usual_guesses(const CellSample& sample, const Model& model, std::span<const Prior> priors) {
  constexpr double kLeastAge = 1e-6;  // Keeps K finite.
  constexpr double kT0Share = 0.2;    // Of the mean age, below t0's upper bound.
  // The second curve's are shifted, so that the four guesses spread over the year.
  constexpr double kPhases[]{0.25, 0.65};
  constexpr double kPhaseShift = 0.2;
  const Bounds t0 = priors[kT0].bounds;
  const double age = std::max(sample.mean_age, kLeastAge);
  std::vector<Guess> guesses;
  for (const double factor : {1.0, 2.0}) {
    const double before = std::min(kT0Share * factor * age, (t0.upper - t0.lower) / 2);
    const Guess curve{factor * sample.longest, 1 / (factor * factor * age), t0.upper - before};
    for (const double phase : std::span(kPhases, model.clock.is_smooth() ? 2 : 1))
      guesses.push_back(completed(curve, model, priors, phase + (factor - 1) * kPhaseShift));
  }
  return guesses;
}

// The mean effective age and length of the youngest fish, and of the oldest.
CurveEnds ends_of(const CellSample& sample, const Model& model) {
  constexpr double kShareAtEnd = 0.03;  // Of the fish. Enough that one odd fish does not set an end.
  constexpr double kMostFirstToLast = 0.9;
  const auto end_of = [&](auto group, auto last) {
    Moments age;
    Moments log_length;
    for (; group != last && age.weight < kShareAtEnd * sample.fish; ++group) {
      for (const FishCell& cell : *group) {
        const Spawning& spawning = model.spawning;
        const double spawned = (spawning.earliest() + spawning.latest(cell.winters, cell.time)) / 2;
        age.add(cell.winters + (model.adds_time ? cell.time : 0) - (model.kind.spawned ? spawned : 0), cell.count);
        log_length.add(std::log(cell.length), cell.count);
      }
    }
    return std::pair(age.mean, std::exp(log_length.mean));
  };
  const auto groups = age_groups(sample);
  const auto [first_age, first_length] = end_of(groups.begin(), groups.end());
  const auto [last_age, last_length] = end_of(groups.rbegin(), groups.rend());
  return {first_age, std::min(first_length, kMostFirstToLast * last_length),
          last_age > first_age ? last_age : first_age + 1, last_length};
}

// A value beyond a bound is put just inside it. free_point() does that where there is only one bound.
double within(Bounds bounds, double value) {
  constexpr double kInset = 1e-3;  // Of the range, which for a default prior is vast.
  if (!std::isfinite(bounds.upper - bounds.lower) || (value > bounds.lower && value < bounds.upper)) return value;
  return between(bounds, value <= bounds.lower ? kInset : 1 - kInset);
}

std::vector<Guess> curve_guesses(const Posterior& posterior, const Model& model, const CellSample& sample) {
  CurveEnds ends = ends_of(sample, model);
  // The ogle form needs a curve that reaches the given length.
  ends.last_length = std::max(ends.last_length, model.curve.constants.length);
  std::vector<Guess> guesses;
  for (const auto& group : curve_starts(model.curve, model.curve.constants, ends)) {
    std::vector<Guess> candidates;
    for (const CurveValues<double>& values : group) {
      Guess curve;
      for (std::size_t slot = 0; slot < model.curve.size(); ++slot)
        curve.push_back(within(posterior.priors[slot].bounds, values[slot]));
      candidates.push_back(completed(curve, model, posterior.priors, 0.5));
    }
    guesses.push_back(best_guess(posterior, candidates));
  }
  return guesses;
}

bool stands_apart(const Mode& mode, const Mode& highest) {
  constexpr double kLeastDeviations = 2;
  for (std::size_t i = 0; i < mode.point.size(); ++i) {
    if (std::abs(mode.point[i] - highest.point[i]) > kLeastDeviations * std::sqrt(highest.metric.covariance(i, i)))
      return true;
  }
  return false;
}

}  // namespace

Guess best_guess(const Posterior& posterior, const std::vector<Guess>& guesses) {
  const LogDensity density = free_density(posterior);
  Guess gradient(posterior.priors.size());
  const Guess* best = &guesses.front();
  double highest = -HUGE_VAL;
  for (const Guess& guess : guesses) {
    const double height = density(free_point(posterior, guess), gradient);
    if (!(height > highest)) continue;
    highest = height;
    best = &guess;
  }
  return *best;
}

Mode mode_from(const Posterior& posterior, const Model& model, const std::vector<Guess>& guesses) {
  Mode mode = find_mode(posterior, guesses);
  // The mode is often where the corner meets an age. The curvature there is infinite, so it is taken from beside it.
  if (const std::optional<int> corner = model.curve.slot_of(CurveParameter::kMaturityAge)) {
    constexpr double kAside = 1e-3;
    Guess beside = mode.point;
    beside[*corner] += kAside;
    mode.metric = metric_at(posterior, beside);
  }
  return mode;
}

Peaks find_peaks(const Posterior& posterior, const Model& model, const CellSample& sample) {
  constexpr double kRivalDrop = 4;  // In log density. A peak of the same width then holds 2 % as much.
  std::vector<Mode> modes;
  Peaks peaks{{{}, -HUGE_VAL}};
  const auto search_from = [&](const Guess& guess) {
    const Mode& mode = modes.emplace_back(mode_from(posterior, model, {guess}));
    if (mode.log_density > peaks.highest.log_density) peaks.highest = mode;
  };
  const bool is_usual = model.curve.is_usual;
  for (const Guess& guess :
       is_usual ? usual_guesses(sample, model, posterior.priors) : curve_guesses(posterior, model, sample))
    search_from(guess);
  if (!is_usual && model.clock.is_smooth() && std::isfinite(peaks.highest.log_density)) {
    Guess curve = values_at(posterior, peaks.highest.point);
    curve.resize(model.curve.size());
    for (const double phase : {0.1, 0.3, 0.7, 0.9}) search_from(completed(curve, model, posterior.priors, phase));
  }
  for (const Mode& mode : modes) {
    if (mode.log_density > peaks.highest.log_density - kRivalDrop && stands_apart(mode, peaks.highest))
      peaks.rivals.push_back(values_at(posterior, mode.point));
  }
  return peaks;
}

bool is_unvisited(std::span<const double> peak, const Model& model, const Draws& draws) {
  for (std::size_t i = 0; i < peak.size(); ++i) {
    const std::vector<double>& values = draws.values[i];
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    const double offset = peak[i] - (*least + *most) / 2;
    const double distance = std::abs(i == model.phase_slot() ? std::remainder(offset, 1) : offset);
    if (distance > (*most - *least) / 2 + sd_of(values)) return true;
  }
  return false;
}

}  // namespace annuli::survey
