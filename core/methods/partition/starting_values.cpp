#include "methods/partition/starting_values.hpp"

#include "growth/von_bertalanffy.hpp"
#include "methods/partition/moments.hpp"
#include "numerics/summaries.hpp"

namespace annuli::partition {
namespace {

// Least squares on the log scale, of the Linf that each age's mean length implies for this K and x0. Sets Linf, if it
// is free, and returns the weighted sum of squares.
double fit_means(const std::vector<ObservedAge>& ages, bool free_linf, Parameters& start) {
  constexpr double kLeastGrowthDivisor = 10;  // At least a tenth of a length counts as growth, so that its log exists.
  Moments log_asymptotes;
  for (std::size_t age = 1; age < ages.size(); ++age) {
    if (ages[age].fish == 0) continue;
    const double decay = std::exp(-start[kK] * age);
    const double grown = std::max(ages[age].mean - start[kX0] * decay, ages[age].mean / kLeastGrowthDivisor);
    log_asymptotes.add(std::log(grown / (1 - decay)), ages[age].fish);
  }
  if (free_linf) start[kLinf] = std::exp(log_asymptotes.mean);
  return log_asymptotes.squares + log_asymptotes.weight * std::pow(log_asymptotes.mean - std::log(start[kLinf]), 2);
}

}  // namespace

// A grid search over K and x0. It only starts the search for the mode, so the grids are wide and coarse.
Parameters starting_values(const Cells& cells, const Unknowns& unknowns) {
  // x0, as a share of the mean length of the youngest age.
  constexpr double kLeastX0 = 0.04;
  constexpr double kMostX0 = 0.92;
  constexpr int kX0Points = 12;
  // log(K times the oldest age), from nearly linear growth to growth that ends almost at once.
  constexpr double kLeastLogSpan = -2;
  constexpr double kMostLogSpan = 4;
  constexpr int kRatePoints = 40;
  constexpr double kHighestRate = 5.0;  // One step then makes over 99 % of all growth.
  const std::vector<ObservedAge> ages = observed_by_age(cells);
  Parameters trial = unknowns.fixed;
  const bool scans_x0 = unknowns.priors[kX0] && !unknowns.published;
  if (unknowns.priors[kX0]) trial[kX0] = 1;
  const double youngest_mean =
      std::find_if(ages.begin(), ages.end(), [](const ObservedAge& age) { return age.fish > 0; })->mean;
  const std::vector<double> x0s =
      scans_x0 ? evenly_spaced(kLeastX0 * youngest_mean, kMostX0 * youngest_mean, kX0Points) : std::vector{trial[kX0]};
  Parameters start;
  double least = HUGE_VAL;
  for (const double log_span : evenly_spaced(kLeastLogSpan, kMostLogSpan, kRatePoints)) {
    if (unknowns.priors[kK]) trial[kK] = std::min(kHighestRate, std::exp(log_span) / cells.oldest);
    for (const double x0 : x0s) {
      trial[kX0] = x0;
      const double squares = fit_means(ages, unknowns.priors[kLinf].has_value(), trial);
      if (squares >= least) continue;
      least = squares;
      start = trial;
    }
  }

  // With cvK = 0 and x0 = 0, length at age t has the squared CV cvW^2 tanh(K / 2) / tanh(K t / 2).
  Moments cv_w_squared;
  for (std::size_t age = 1; age < ages.size(); ++age) {
    if (ages[age].df == 0) continue;
    const double smoothing = std::tanh(start[kK] / 2) / std::tanh(start[kK] * age / 2);
    cv_w_squared.add(std::pow(ages[age].sd / ages[age].mean, 2) / smoothing, ages[age].df);
  }
  start[kCvW] = std::sqrt(cv_w_squared.mean);
  start[kCvK] = 0;
  return start;
}

std::vector<double> effect_precisions(const Cells& cells, const Parameters& start) {
  const std::vector<LengthMoments> moments = moments_by_age(start, cells.oldest);
  std::vector<double> precisions(cells.years);
  for (std::size_t i = 0; i < cells.surveys.size() && cells.years > 0; ++i) {
    for (const AgeCell& cell : cells.surveys[i].cells) {
      double gain = length_after(start[kLinf], start[kK], 0.0, 1.0);
      for (int back = 1; back <= cell.age; ++back, gain *= std::exp(-start[kK])) {
        precisions[cells.surveys[i].year - back] += cell.lengths.weight * gain * gain / moments[cell.age].variance();
      }
    }
  }
  // That is the Fisher information with all else known. Neighbouring years are confounded, which loses most of it. The
  // divisor is rough, and affects only the speed of sampling.
  constexpr double kConfoundingDivisor = 4;
  for (double& precision : precisions) precision /= kConfoundingDivisor;
  return precisions;
}

}  // namespace annuli::partition
