#include "methods/partition/analysis.hpp"

#include "data/asymptotes.hpp"
#include "methods/partition/moments.hpp"
#include "numerics/distributions.hpp"
#include "numerics/sampler/marginal.hpp"
#include "numerics/sampler/posterior.hpp"
#include "numerics/summaries.hpp"

namespace annuli::partition {
namespace {

// Draws are thinned to these numbers, to save time. Interval limits need more of them than the cells' means do.
constexpr std::size_t kBandDraws = 2000;
constexpr std::size_t kCellDraws = 200;
// Warnings use this level whatever the user's, so that they do not depend on it.
constexpr double kWarningLevel = 0.95;

using ByDraw = std::vector<std::vector<LengthMoments>>;

template <class Measure>
Estimate band(const ByDraw& moments, int age, double level, Measure measure) {
  std::vector<double> values;
  values.reserve(moments.size());
  for (const std::vector<LengthMoments>& draw : moments) values.push_back(std::invoke(measure, draw[age]));
  return estimate_of(std::move(values), level);
}

std::vector<FittedCell> fitted_cells(const Cells& cells, const std::vector<Parameters>& draws) {
  const std::vector<std::size_t> used = thinned(draws.size(), kCellDraws);
  std::vector<FittedCell> fitted;
  for (const Survey& survey : cells.surveys) {
    const std::size_t first = fitted.size();
    for (const AgeCell& cell : survey.cells) fitted.push_back({cells.first_year + survey.year, &cell});
    const std::optional<int> year = cells.years > 0 ? std::optional(survey.year) : std::nullopt;
    for (const std::size_t draw : used) {
      const std::vector<LengthMoments> moments = moments_by_age(draws[draw], survey.cells.back().age, year);
      for (std::size_t i = first; i < fitted.size(); ++i) {
        fitted[i].mean += moments[fitted[i].observed->age].mean / used.size();
        fitted[i].variance += moments[fitted[i].observed->age].variance() / used.size();
      }
    }
  }
  return fitted;
}

// The standard error of the skewness of n values from a gamma distribution, or from its mirror image.
double skewness_se(double skewness, double n) {
  const double quarter = skewness * skewness / 4;
  return std::sqrt(6 * (1 + quarter) * (1 + 5 * quarter) / n);
}

// z tests of the mean, the log standard deviation and the skewness at each age, with a Bonferroni correction over the
// ages.
Misfit misfit_of(const std::vector<FittedAge>& ages, Likelihood likelihood) {
  constexpr double kTailProbability = 0.001;
  constexpr double kLeastDf = 10;  // With fewer, the normal approximations are poor.
  // A large sample detects differences too small to matter, so they must also exceed these.
  constexpr double kPartsOfSd = 5;  // A mean must be off by a fifth of a standard deviation.
  constexpr double kLeastLogRatio = 0.1;
  constexpr double kLeastSkewness = 0.3;
  const double critical_value = -normal_quantile(kTailProbability / ages.size());
  Misfit misfit;
  for (const FittedAge& fitted : ages) {
    const ObservedAge& observed = fitted.observed;
    if (observed.df < kLeastDf) continue;
    const double fitted_sd = std::sqrt(fitted.cell_variances.mean);
    const double difference = std::abs(observed.mean - fitted.cell_means.mean);
    if (difference > critical_value * fitted_sd / std::sqrt(observed.fish) && difference > fitted_sd / kPartsOfSd)
      misfit.means.push_back(fitted.age);
    const double log_ratio = std::abs(std::log(observed.sd / fitted_sd));
    // Skewed lengths have a less certain spread. A gamma's excess kurtosis is 1.5 times its squared skewness.
    const bool is_mixture = likelihood == Likelihood::kMixture;
    const double kurtosis = is_mixture ? 1.5 * fitted.skewness.value * fitted.skewness.value : 0;
    if (log_ratio > critical_value / std::sqrt(2 * observed.df / (1 + kurtosis / 2)) && log_ratio > kLeastLogRatio)
      misfit.spreads.push_back(fitted.age);
    if (!is_mixture) continue;
    const double skew_difference = std::abs(observed.skewness - fitted.skewness.value);
    if (skew_difference > critical_value * skewness_se(fitted.skewness.value, observed.df) &&
        skew_difference > kLeastSkewness)
      misfit.skews.push_back(fitted.age);
  }
  return misfit;
}

void add_terms(Analysis& analysis, const ByDraw& moments, const Options& options) {
  for (std::size_t term = 0; term < kTerms.size(); ++term) {
    const Name name = kTerms[term];
    if (!options.has(name)) continue;
    const auto share_of = [name](const LengthMoments& at) { return at.share_of(name); };
    TermShare widest{name, 0};
    for (FittedAge& fitted : analysis.ages) {
      fitted.term_shares[term] = band(moments, fitted.age, options.level, share_of);
      if (fitted.observed.fish == 0) continue;
      const Estimate share = band(moments, fitted.age, kWarningLevel, share_of);
      if (widest.age == 0 || share.upper - share.lower > widest.share.upper - widest.share.lower)
        widest = {name, fitted.age, share};
    }
    if (!options.fixed[name]) analysis.terms.push_back(widest);
  }
}

Separation separation_of(const Analysis& analysis, const Options& options) {
  constexpr double kPartialWidth = 0.5;  // A convention, as kClearWidth is.
  if (options.fixed[kCvK] == 0 || options.fixed[kCvW] == 0) return Separation::kAssumed;
  const Marginal share = marginal_of(analysis.shares, kWarningLevel);
  const double width = share.upper - share.lower;
  const bool is_trusted = !analysis.misfit.any() && !analysis.lacks_asymptote;
  return width < kClearWidth && is_trusted ? Separation::kClear
         : width < kPartialWidth           ? Separation::kPartial
                                           : Separation::kNone;
}

}  // namespace

Analysis analyse(const Cells& cells, const std::vector<Parameters>& draws, const Options& options) {
  const int last = cells.oldest + options.extra_ages;
  std::vector<ObservedAge> observed = observed_by_age(cells);
  observed.resize(last + 1, {0, kNone, kNone, kNone});

  Analysis analysis;
  ByDraw band_moments;
  const std::vector<std::size_t> for_bands = thinned(draws.size(), kBandDraws);
  for (std::size_t draw = 0; draw < draws.size(); ++draw) {
    std::vector<LengthMoments> moments = moments_by_age(draws[draw], last);
    double share = 0;
    for (int age = 1; age <= cells.oldest; ++age) share += observed[age].fish * moments[age].individual_share();
    analysis.shares.push_back(share / cells.fish);
    if (band_moments.size() < for_bands.size() && for_bands[band_moments.size()] == draw)
      band_moments.push_back(std::move(moments));
  }
  const double level = options.level;
  for (int age = 1; age <= last; ++age) {
    analysis.ages.push_back(
        {age, observed[age], band(band_moments, age, level, &LengthMoments::mean),
         band(band_moments, age, level, [](const LengthMoments& at) { return std::sqrt(at.variance()); }),
         band(band_moments, age, level, &LengthMoments::skewness),
         band(band_moments, age, level, &LengthMoments::individual_share)});
  }
  analysis.cells = fitted_cells(cells, draws);
  for (const FittedCell& cell : analysis.cells) {
    FittedAge& fitted = analysis.ages[cell.observed->age - 1];
    fitted.cell_means.add(cell.mean, cell.observed->lengths.weight);
    fitted.cell_variances.add(cell.variance, cell.observed->lengths.weight);
  }
  add_terms(analysis, band_moments, options);
  analysis.misfit = misfit_of(analysis.ages, options.likelihood);
  std::vector<double> asymptotes;
  asymptotes.reserve(draws.size());
  for (const Parameters& draw : draws) asymptotes.push_back(draw[kLinf]);
  analysis.asymptote = estimate_of(std::move(asymptotes), kWarningLevel);
  analysis.lacks_asymptote = !options.fixed[kLinf] && analysis.asymptote.upper > kNoAsymptote * cells.longest;
  analysis.separation = separation_of(analysis, options);
  return analysis;
}

}  // namespace annuli::partition
