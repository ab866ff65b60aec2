// What a user must know before trusting the split.
#include "methods/partition/analysis.hpp"
#include "numerics/distributions.hpp"

namespace annuli::partition {
namespace {

using Names = std::vector<std::string>;

std::string at_ages(const Names& ages) { return (ages.size() == 1 ? "at age " : "at ages ") + listed(ages); }

// The skewness of n normal values has a variance of about 6 / n.
void warn_of_skew(Warnings& warnings, const Analysis& analysis, Likelihood likelihood) {
  Moments pooled;
  Names negative;
  bool clear = false;
  for (const FittedAge& fitted : analysis.ages) {
    const ObservedAge& observed = fitted.observed;
    if (observed.df < 8 || std::isnan(observed.skewness)) continue;
    pooled.add(observed.skewness, observed.df);
    const double z = observed.skewness * std::sqrt(observed.df / 6);
    if (z < 0 && observed.skewness < -0.05) negative.push_back(show(fitted.age));
    clear = clear || (z < -2.5 && observed.skewness < -0.05);
  }
  if (negative.empty() || !(clear || pooled.mean * std::sqrt(pooled.weight / 6) < -2)) return;
  const bool normal = likelihood == Likelihood::kNormal;
  warnings.push_back({"negative-skew", "Lengths are skewed to the left " + at_ages(negative) +
                                           ": a few fish are much smaller than the rest. This likelihood cannot follow "
                                           "that, so the split may be off and its intervals too narrow. Check the ages "
                                           "of the smallest fish" +
                                           (normal ? "." : ", and compare the normal likelihood.")});
}

const char* likely_cause_of_misfit(const Options& options) {
  if (options.fixed[kX0] || options.priors[kX0]) {
    return "Look for selective gear, ageing errors, or a mix of sexes or stocks.";
  }
  if (!options.published_priors) return "The length at age 0, x0, is taken as 0: try fixing it or giving it a prior.";
  return "The published priors hold the length at age 0, x0, at 1 in the unit of your lengths: try fixing it at a "
         "value that suits these fish, or use the default priors and give it one of its own.";
}

// A miss counts when it is both beyond chance and large enough to matter.
void warn_of_misfit(Warnings& warnings, const Analysis& analysis, const Options& options) {
  const double limit = -normal_quantile(0.001 / analysis.ages.size());
  Names means;
  Names spreads;
  for (const FittedAge& fitted : analysis.ages) {
    const ObservedAge& observed = fitted.observed;
    if (observed.df < 10) continue;
    const double fitted_sd = std::sqrt(fitted.cell_variances.mean);
    const double miss = std::abs(observed.mean - fitted.cell_means.mean);
    if (miss > limit * fitted_sd / std::sqrt(observed.fish) && miss > fitted_sd / 5) means.push_back(show(fitted.age));
    const double log_ratio = std::abs(std::log(observed.sd / fitted_sd));
    if (log_ratio > limit / std::sqrt(2 * observed.df) && log_ratio > 0.1) spreads.push_back(show(fitted.age));
  }
  Names misses;
  if (!means.empty()) misses.push_back("the mean length " + at_ages(means));
  if (!spreads.empty()) misses.push_back("the spread " + at_ages(spreads));
  if (misses.empty()) return;
  warnings.push_back(
      {"lack-of-fit", "The model misses " + listed(misses, 2, "and also") +
                          ". The split rests on how the spread changes with age, so it may be far outside its "
                          "interval. " +
                          likely_cause_of_misfit(options)});
}

}  // namespace

Warnings warnings_about(const Analysis& analysis, const Options& options, double psi_overlap) {
  Warnings warnings;
  if (analysis.separation == Separation::kNone) {
    warnings.push_back({"split-unclear",
                        "These data cannot tell individual differences from luck: the interval for the individuals' "
                        "share of the variance spans more than half of its range, so cvK and cvW lean on their priors. "
                        "More fish would help, the oldest most of all, and so would knowing psi."});
  }
  if (options.fixed[kPsi] && analysis.separation != Separation::kAssumed) {
    warnings.push_back({"psi-fixed", "The split between individuals and luck rests on psi being " +
                                         show(*options.fixed[kPsi]) +
                                         ". With a wrong psi, cvK and cvW can be far off and still look precise. "
                                         "Compare a fit in which psi is estimated."});
  }
  if (psi_overlap > 0.65) {
    warnings.push_back({"psi-close-to-prior", "The posterior of psi is close to its prior (they overlap by " +
                                                  show(100 * psi_overlap, 2) +
                                                  " %), so these data say little of how activity brings food. Do not "
                                                  "quote its estimate. More fish, and older ones, would help."});
  }
  warn_of_skew(warnings, analysis, options.likelihood);
  warn_of_misfit(warnings, analysis, options);
  return warnings;
}

}  // namespace annuli::partition
