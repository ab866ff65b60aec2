#include "data/noticing.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "data/length_bins.hpp"
#include "data/moments.hpp"
#include "numerics/distributions.hpp"

namespace annuli {
namespace {

// Of each test, in simple random samples.
constexpr double kFalseAlarms = 0.01;

struct Tally {
  double aged = 0;
  double unaged = 0;
};

using Frequencies = std::map<double, Tally>;  // By length.

Frequencies binned(const Frequencies& frequencies, double width) {
  Frequencies bins;
  for (const auto& [length, tally] : frequencies) {
    Tally& bin = bins[bin_index(length, width)];
    bin = {bin.aged + tally.aged, bin.unaged + tally.unaged};
  }
  return bins;
}

// Kuiper's statistic, unlike Kolmogorov's, is as keen for a flattened distribution as for a shifted one.
bool lengths_differ(const Frequencies& frequencies, const Tally& all) {
  // Stephens's (1970) critical value at 1 %, and his correction for the size of the sample.
  constexpr double kCritical = 2.001;
  const double root = std::sqrt(all.aged * all.unaged / (all.aged + all.unaged));
  double gap = 0;
  double highest = 0;
  double lowest = 0;
  for (const auto& [length, tally] : frequencies) {
    gap += tally.aged / all.aged - tally.unaged / all.unaged;
    highest = std::max(highest, gap);
    lowest = std::min(lowest, gap);
  }
  return (highest - lowest) * (root + 0.155 + 0.24 / root) > kCritical;
}

// A quota for each bin ages rare lengths the most. This is the permutation test of that, on the log of each fish's
// bin's count (Wald & Wolfowitz 1944). It is the keener test where few fish are aged.
bool rare_lengths_are_aged(const Frequencies& frequencies, const Tally& all, double width) {
  Moments every;
  double of_aged = 0;
  for (const auto& [index, bin] : binned(frequencies, width)) {
    const double rarity = -std::log(bin.aged + bin.unaged);
    every.add(rarity, bin.aged + bin.unaged);
    of_aged += bin.aged * rarity;
  }
  const double variance = every.squares * all.aged * all.unaged / (every.weight * (every.weight - 1));
  return variance > 0 && normal_cdf((all.aged * every.mean - of_aged) / std::sqrt(variance)) < kFalseAlarms;
}

// Among the bins that have unaged fish, the share with the commonest number of aged fish: a quota fills each alike.
double evenness_of_quota(const Frequencies& frequencies, double width) {
  constexpr double kLeastQuota = 3;
  constexpr double kFewestFull = 3;
  std::map<double, double> bins_by_quota;
  double subsampled = 0;
  double commonest = 0;
  for (const auto& [index, bin] : binned(frequencies, width)) {
    if (bin.unaged == 0) continue;
    ++subsampled;
    if (bin.aged >= kLeastQuota) commonest = std::max(commonest, ++bins_by_quota[bin.aged]);
  }
  return commonest >= kFewestFull ? commonest / subsampled : 0;
}

// The narrowest round width at which a quota shows; else the power of ten that gives nearest to 30 bins. A bin that is
// too narrow costs only precision, where one that is too wide leaves some of the bias.
double likely_width(const Frequencies& frequencies) {
  constexpr double kUsualBins = 30;
  constexpr double kClearEvenness = 0.6;
  const double range = frequencies.rbegin()->first - frequencies.begin()->first;
  const double usual = std::pow(10, std::round(std::log10(range > 0 ? range / kUsualBins : 1)));
  for (const double multiple : {0.5, 1.0, 2.0, 2.5, 5.0, 10.0}) {
    if (evenness_of_quota(frequencies, multiple * usual) >= kClearEvenness) return multiple * usual;
  }
  return usual;
}

// Counts the fish in a narrow window inside the edge. Even three standard deviations out, the window beyond it would
// hold a known share as many, so that many inside and none beyond is a binomial test.
std::optional<Truncation> pile_at(double edge, bool is_minimum, const Sample& sample, const std::vector<double>& counts,
                                  const std::vector<Moments>& by_age) {
  constexpr double kWindow = 0.25;  // In standard deviations of the age's lengths.
  constexpr double kDeepestTail = 3;
  constexpr double kFewestInAge = 8;
  constexpr double kFewestInPile = 2;
  const std::vector<double>& ages = sample.values("age");
  const std::vector<double>& lengths = sample.values("length");
  // The step to which lengths were recorded is at most the gap to the next length.
  double step = HUGE_VAL;
  for (const double length : lengths) step = length != edge ? std::min(step, std::abs(length - edge)) : step;

  std::vector<double> sds;
  sds.reserve(by_age.size());
  for (const Moments& age : by_age) sds.push_back(age.weight >= kFewestInAge ? std::sqrt(age.squares / age.weight) : 0);
  std::vector<double> piles(by_age.size());
  for (std::size_t row = 0; row < ages.size(); ++row) {
    const auto age = static_cast<std::size_t>(ages[row]);
    if (std::abs(lengths[row] - edge) < kWindow * sds[age]) piles[age] += counts[row];
  }

  Truncation truncation{is_minimum, edge, {}};
  double log_chance = 0;
  for (std::size_t age = 0; age < piles.size(); ++age) {
    if (piles[age] == 0) continue;
    log_chance -= piles[age] * std::log1p(std::exp(-kDeepestTail * std::max(kWindow, step / sds[age])));
    if (piles[age] >= kFewestInPile) truncation.ages.push_back(static_cast<double>(age));
  }
  return truncation.ages.size() > 1 && log_chance < std::log(kFalseAlarms) ? std::optional(truncation) : std::nullopt;
}

}  // namespace

std::optional<Stratification> notice_stratification(const Sample& sample) {
  if (!sample.measured) return std::nullopt;
  const std::vector<double>& lengths = sample.measured->values("length");
  const std::vector<double>& phases = sample.measured->values("phase");
  const std::vector<double> counts = sample.measured->values_or("count", 1);
  Frequencies frequencies;
  Tally all;
  for (std::size_t row = 0; row < lengths.size(); ++row) {
    const auto kind = phases[row] == kMeasuredOnly ? &Tally::unaged : &Tally::aged;
    frequencies[lengths[row]].*kind += counts[row];
    all.*kind += counts[row];
  }
  const bool from_catch = std::find(phases.begin(), phases.end(), kAgedOnly) != phases.end();
  if (all.unaged == 0 || all.aged == 0) return std::nullopt;
  const double width = likely_width(frequencies);
  if (!from_catch && !lengths_differ(frequencies, all) && !rare_lengths_are_aged(frequencies, all, width))
    return std::nullopt;
  return Stratification{all.unaged, from_catch, width};
}

std::optional<Truncation> notice_truncation(const Sample& sample) {
  // Beyond this many whole ages, they are not in years, and neighbours are too alike to count as several.
  constexpr double kMostAges = 200;
  const std::vector<double>& ages = sample.values("age");
  const std::vector<double>& lengths = sample.values("length");
  const double oldest = *std::max_element(ages.begin(), ages.end());
  if (oldest > kMostAges || sample.has("sd")) return std::nullopt;
  const std::vector<double> counts = sample.values_or("count", 1);
  std::vector<Moments> by_age(static_cast<std::size_t>(oldest) + 1);
  for (std::size_t row = 0; row < ages.size(); ++row)
    by_age[static_cast<std::size_t>(ages[row])].add(lengths[row], counts[row]);
  const auto [shortest, longest] = std::minmax_element(lengths.begin(), lengths.end());
  const auto at_minimum = pile_at(*shortest, true, sample, counts, by_age);
  return at_minimum ? at_minimum : pile_at(*longest, false, sample, counts, by_age);
}

// Among independent fish, the sum of squared cluster totals is about the sum of squared influences times a chi-squared
// over its degrees of freedom, which are Satterthwaite's (1946).
double widening_by(const Column& suspect, const std::vector<double>& counts, const Influences& influences,
                   double tests) {
  struct Cluster {
    double total = 0;
    double squares = 0;
  };
  std::vector<Cluster> clusters;
  Moments residuals;
  double leverage_squares = 0;
  for (std::size_t row = 0; row < counts.size(); ++row) {
    const double influence = influences.leverages[row] * influences.residuals[row];
    if (std::isnan(influence + suspect.values[row])) continue;
    const auto code = static_cast<std::size_t>(suspect.values[row]);
    if (code >= clusters.size()) clusters.resize(code + 1);
    clusters[code].total += counts[row] * influence;
    clusters[code].squares += counts[row] * influence * influence;
    residuals.add(influences.residuals[row], counts[row]);
    leverage_squares += counts[row] * influences.leverages[row] * influences.leverages[row];
  }

  double clustered = 0;
  double independent = 0;
  double fourth_powers = 0;
  double used = 0;
  for (const auto [total, squares] : clusters) {
    clustered += total * total;
    independent += squares;
    fourth_powers += squares * squares;
    used += squares > 0;
  }
  const double df = independent * independent / fourth_powers;
  if (!(chi_squared_upper_tail(df * clustered / independent, df) < kFalseAlarms / tests)) return 1;
  return std::sqrt(clustered * used / (used - 1) / (leverage_squares * residuals.squares / residuals.weight));
}

}  // namespace annuli
