#include "api/partition/warnings.hpp"

#include "api/asymptotes.hpp"
#include "api/noticing.hpp"

namespace annuli::partition {
namespace {

using Names = std::vector<std::string>;

std::string at_ages(const Names& ages) { return (ages.size() == 1 ? "at age " : "at ages ") + listed(ages); }

// The skewness of n normal values has a variance of about 6 / n.
void warn_of_skew(Warnings& warnings, const Analysis& analysis, const Options& options) {
  constexpr double kLeastDf = 8;  // With fewer, that variance is far off.
  constexpr double kNoticeableSkewness = -0.05;
  // Critical values of z: stricter for a single age, since several are tested, than for all ages pooled.
  constexpr double kCriticalAtOneAge = -2.5;
  constexpr double kCriticalPooled = -2;
  Moments pooled;
  Names negative;
  bool significant = false;
  for (const FittedAge& fitted : analysis.ages) {
    const ObservedAge& observed = fitted.observed;
    if (observed.df < kLeastDf || std::isnan(observed.skewness)) continue;
    pooled.add(observed.skewness, observed.df);
    const double z = observed.skewness * std::sqrt(observed.df / 6);
    if (z < 0 && observed.skewness < kNoticeableSkewness) negative.push_back(show(fitted.age));
    significant = significant || (z < kCriticalAtOneAge && observed.skewness < kNoticeableSkewness);
  }
  if (negative.empty() || !(significant || pooled.mean * std::sqrt(pooled.weight / 6) < kCriticalPooled)) return;
  const bool can_mix = options.fixed[kCvW] != 0 && options.fixed[kCvK] != 0;
  warnings.push_back(
      {"negative-skew", Severity::kCaution,
       "Lengths are skewed to the left " + at_ages(negative) +
           ": a few fish are much smaller than the rest. This likelihood cannot follow "
           "that, so the split may be off and its intervals too narrow. Check the ages "
           "of the smallest fish" +
           (can_mix ? ", and compare the mixture likelihood, in which differences in k can give such a skew." : "."),
       can_mix ? Remedy{"Use the mixture likelihood", {{"likelihood", std::string("mixture")}}} : Remedy()});
}

Names shown(const std::vector<int>& ages) {
  Names names;
  for (const int age : ages) names.push_back(show(age));
  return names;
}

void warn_of_misfit(Warnings& warnings, const Misfit& misfit, const Options& options) {
  if (!misfit.any()) return;
  Names misses;
  if (!misfit.means.empty()) misses.push_back("the mean length " + at_ages(shown(misfit.means)));
  if (!misfit.spreads.empty()) misses.push_back("the spread " + at_ages(shown(misfit.spreads)));
  if (!misfit.skews.empty()) misses.push_back("the skew " + at_ages(shown(misfit.skews)));
  const bool is_mixture = options.likelihood == Likelihood::kMixture;
  std::string what = "The model misses " + listed(misses, misses.size(), "and also") + ". The split rests on how the " +
                     (is_mixture ? "spread and the skew change" : "spread changes") +
                     " with age, so it may be far outside its interval. ";
  for (const Name name : kTerms) {
    if (misfit.spreads.empty() || !(options.fixed[name] > 0)) continue;
    what += std::string("Check that ") + kNames[name] + ", fixed at " + show(*options.fixed[name]) +
            ", is right and in the unit of the lengths. ";
  }
  if (options.fixed[kX0]) {
    warnings.push_back({"lack-of-fit",
                        Severity::kSerious,
                        what + "The length at age 0, x0, is fixed at " + show(*options.fixed[kX0]) +
                            ", and a wrong x0 can reverse the split.",
                        {"Estimate x0", {{"fixed.x0", {}}}}});
  } else if (options.published_priors) {
    warnings.push_back({"lack-of-fit",
                        Severity::kSerious,
                        what + "The published priors hold the length at age 0, x0, at 1 in the unit of your lengths, "
                               "and a wrong x0 can reverse the split.",
                        {"Use the default priors", {{"priors", {}}}}});
  } else {
    what += "Look for selective gear, ageing errors, or a mix of sexes or stocks.";
    if (is_mixture)
      what +=
          " The mixture takes any skew that they cause for growth, so compare the gamma likelihood, which does not use "
          "it.";
    warnings.push_back(
        {"lack-of-fit", Severity::kCaution, what,
         is_mixture ? Remedy{"Use the gamma likelihood", {{"likelihood", std::string("gamma")}}} : Remedy()});
  }
}

void warn_of_term(Warnings& warnings, const TermShare& term, double overlap) {
  const bool is_start = term.name == kSdX0;
  const std::string name = kNames[term.name];
  const std::string advice = std::string(is_start ? "Add younger fish, or fix it from the lengths of newborn fish."
                                                  : "Fix it from fish that were measured twice, or give it a prior.");
  const auto percent = [](double share) { return show(std::round(100 * share)) + " %"; };
  if (term.share.upper - term.share.lower > kClearWidth) {
    warnings.push_back({"term-unclear", Severity::kCaution,
                        std::string("These data cannot tell ") +
                            (is_start ? "differences in starting length" : "error of measurement") +
                            " from growth: " + name + " could explain anything from " + percent(term.share.lower) +
                            " to " + percent(term.share.upper) + " of the variance at age " + show(term.age) +
                            ". So its estimate leans on its prior, and the split does too. " + advice});
  } else if (overlap > kOverlapOfPriorAlone) {
    warnings.push_back({"term-unclear", Severity::kNote,
                        "The posterior of " + name + " is close to its prior (they overlap by " + percent(overlap) +
                            "), so its estimate comes from that prior and not from these fish."});
  }
}

void warn_of_curve(Warnings& warnings, const Analysis& analysis, const Cells& cells, const Options& options) {
  const std::string advice = "Add older fish, or give Linf a prior from what is known of the stock.";
  if (analysis.lacks_asymptote) {
    warnings.push_back({"no-asymptote", Severity::kSerious,
                        "These fish also fit growth that never levels off: the interval of Linf reaches " +
                            show(analysis.asymptote.upper / cells.longest, 2) +
                            " times the longest fish. The split is read from how the spread behaves as growth slows, "
                            "so it rests on the priors, as Linf and K do. " +
                            advice});
  } else if (!options.fixed[kLinf]) {
    warn_of_extrapolation(warnings, std::array{GroupAsymptote{"", analysis.asymptote.value, cells.longest}}, advice);
  }
  Names open;
  for (const Name name : {kK, kLinf, kX0}) {
    const bool given = options.fixed[name] || options.priors[name] || (name == kX0 && options.published_priors);
    if (!given) open.emplace_back(kNames[name]);
  }
  const auto is_sampled = [](const FittedAge& age) { return age.observed.fish > 0; };
  const std::size_t ages = std::count_if(analysis.ages.begin(), analysis.ages.end(), is_sampled);
  if (ages >= open.size()) return;
  warnings.push_back({"not-identifiable", Severity::kSerious,
                      "The mean lengths of " + counted(ages, "age", "ages") + " cannot determine " + listed(open) +
                          " together, so the curve and the split lean on the priors. Add other ages, or fix x0."});
}

}  // namespace

Warnings warnings_about(const Analysis& analysis, const Cells& cells, const Options& options,
                        const Overlaps& overlaps) {
  Warnings warnings;
  warn_of_curve(warnings, analysis, cells, options);
  if (analysis.separation == Separation::kNone) {
    warnings.push_back({"split-unclear", Severity::kSerious,
                        "These data cannot tell individual differences from luck: the interval for the individuals' "
                        "share of the variance spans more than half of its range, so cvK and cvW lean on their priors. "
                        "More fish would help, the oldest most of all, and so would knowing psi."});
  }
  if (options.fixed[kPsi] && analysis.separation != Separation::kAssumed) {
    warnings.push_back({"psi-fixed",
                        Severity::kCaution,
                        "The split between individuals and luck rests on psi being " + show(*options.fixed[kPsi]) +
                            ". With a wrong psi, cvK and cvW can be far off and still look precise. "
                            "Compare a fit in which psi is estimated.",
                        {"Estimate psi", {{"fixed.psi", {}}}}});
  }
  if (overlaps[kPsi] > kOverlapOfPriorAlone) {
    warnings.push_back({"psi-close-to-prior", Severity::kNote,
                        "The posterior of psi is close to its prior (they overlap by " + show(100 * overlaps[kPsi], 2) +
                            " %), so these data say little of how activity brings food. Do not "
                            "quote its estimate. More fish, and older ones, would help."});
  }
  for (const TermShare& term : analysis.terms) warn_of_term(warnings, term, overlaps[term.name]);
  if (options.likelihood != Likelihood::kMixture) warn_of_skew(warnings, analysis, options);
  warn_of_misfit(warnings, analysis.misfit, options);
  return warnings;
}

void warn_of_design(Warnings& warnings, const Sample& sample) {
  notice_design(warnings, sample,
                {false, false,
                 "This method reads the spread of length at age, which such a subsample widens, so its split between "
                 "individuals and luck is biased.",
                 "This method takes the fish as independent, so its intervals are too narrow, and differences between "
                 "hauls count as differences between fish.",
                 "This method reads the spread of length at age, which a limit narrows, so its split between "
                 "individuals and luck is biased."});
}

}  // namespace annuli::partition
