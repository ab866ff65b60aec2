#include "methods/partition/guess.hpp"

#include "growth/von_bertalanffy.hpp"
#include "methods/partition/moments.hpp"
#include "numerics/summaries.hpp"

namespace annuli::partition {
namespace {

// Sets Linf for this K, if it is free, and gives the weighted squares of the relative misses.
double fit_means(const std::vector<ObservedAge>& ages, bool free_linf, Parameters& rough) {
  Moments ratios;
  for (std::size_t age = 1; age < ages.size(); ++age) {
    if (ages[age].fish == 0) continue;
    const double kept = std::exp(-rough[kK] * age);
    const double grown = std::max(ages[age].mean - rough[kX0] * kept, ages[age].mean / 10);
    ratios.add(std::log(grown / (1 - kept)), ages[age].fish);
  }
  if (free_linf) rough[kLinf] = std::exp(ratios.mean);
  return ratios.squares + ratios.weight * std::pow(ratios.mean - std::log(rough[kLinf]), 2);
}

}  // namespace

Parameters rough_parameters(const Cells& cells, const Unknowns& unknowns) {
  const std::vector<ObservedAge> ages = observed_by_age(cells);
  Parameters trial = unknowns.fixed;
  const bool scans_x0 = unknowns.priors[kX0] && !unknowns.published;
  if (unknowns.priors[kX0]) trial[kX0] = 1;
  const double youngest_mean =
      std::find_if(ages.begin(), ages.end(), [](const ObservedAge& age) { return age.fish > 0; })->mean;
  const std::vector<double> x0s =
      scans_x0 ? evenly_spaced(0.04 * youngest_mean, 0.92 * youngest_mean, 12) : std::vector{trial[kX0]};
  Parameters rough;
  double least = HUGE_VAL;
  for (const double log_span : evenly_spaced(-2, 4, 40)) {
    if (unknowns.priors[kK]) trial[kK] = std::min(5.0, std::exp(log_span) / cells.oldest);
    for (const double x0 : x0s) {
      trial[kX0] = x0;
      const double misses = fit_means(ages, unknowns.priors[kLinf].has_value(), trial);
      if (misses >= least) continue;
      least = misses;
      rough = trial;
    }
  }

  Moments luck;
  for (std::size_t age = 1; age < ages.size(); ++age) {
    if (ages[age].df == 0) continue;
    const double smoothing = std::tanh(rough[kK] / 2) / std::tanh(rough[kK] * age / 2);
    luck.add(std::pow(ages[age].sd / ages[age].mean, 2) / smoothing, ages[age].df);
  }
  rough[kCvW] = std::sqrt(luck.mean);
  rough[kCvK] = 0;
  return rough;
}

std::vector<double> effect_precisions(const Cells& cells, const Parameters& rough) {
  const std::vector<LengthMoments> moments = moments_by_age(rough, cells.oldest);
  std::vector<double> precisions(cells.years);
  for (std::size_t i = 0; i < cells.surveys.size() && cells.years > 0; ++i) {
    for (const AgeCell& cell : cells.surveys[i].cells) {
      double gain = length_after(rough[kLinf], rough[kK], 0.0, 1.0);
      for (int back = 1; back <= cell.age; ++back, gain *= std::exp(-rough[kK])) {
        precisions[cells.surveys[i].year - back] += cell.lengths.weight * gain * gain / moments[cell.age].variance();
      }
    }
  }
  // That is with all else known. Neighbouring years can stand in for each other, which costs most of it.
  for (double& precision : precisions) precision /= 4;
  return precisions;
}

}  // namespace annuli::partition
