// The declaration of the statistics and tables of the curve method.
#include "api/curve/method.hpp"
#include "api/design.hpp"
#include "api/length_weight.hpp"

namespace annuli::curve {
namespace {

std::vector<schema::Table> weight_tables(const schema::Columns& group) {
  using namespace schema;
  std::vector<schema::Table> tables = length_weight_tables(
      "With the role `weight`, `a` or `b` of mean weight = a length^b; or the asymptotic weight `Winf`, a Linf^b.");
  tables.push_back({"weightAtAge", "A whole age, or one of `predict.ages`.",
                    group + Columns{{"age", kAge, "The age.", kKey}} +
                        estimate_columns(kNumber, "The mean of a length^b over the lengths of that age.") +
                        Columns{{"n", kCount, "The weighed fish of just that age.", kOptional},
                                {"observed", kNumber,
                                 "Their mean weight, unless the sample is selected, weighted or misread.", kOptional}},
                    kSummary | kOptional});
  return tables;
}

std::vector<schema::Table> assessment_tables(const schema::Columns& group) {
  using namespace schema;
  return {
      {"stockSynthesis", "With `assessment`, a growth parameter under its name in a Stock Synthesis control file.",
       Columns{{"name", kText, "The parameter.", kKey}} + group +
           estimate_columns(kParameter, "Its value.", kOptional) +
           Columns{{"unit", kText, "Of a length or weight: `cm` or `kg`, where that of the file is known.", kOptional}},
       kSummary | kOptional},
      {"growthPerformance", "With `assessment`, a group.",
       group + estimate_columns(kNumber, "The growth performance index, log10 K + 2 log10 Linf.") +
           Columns{{"unit", kText, "That of Linf in it: `cm`, where that of the file is known."}},
       kSummary | kOptional},
      {"transition", "With `assessment`, an entry of the age-length transition matrix.",
       group + Columns{{"age", kAge, "A whole age, or one of `predict.ages`.", kKey},
                       {"length", kLength, "The bin's lower edge. The first and last bins take the tails.", kKey},
                       {"share", kProbability, "The share of that age in the bin.", kNullable}},
       kOptional},
      {"covariance",
       "With `assessment`, a pair of the curve's parameters. Beyond 100 estimates, only pairs within a group.",
       Columns{{"name", kText, "One parameter.", kKey}} + group +
           Columns{{"otherName", kText, "The other.", kKey},
                   {"otherGroup", kText, "Its group.", kKey | kOptional},
                   {"covariance", kNumber, "The covariance of their estimates.", kNullable},
                   {"correlation", kNumber, "Their correlation.", kNullable}},
       kOptional}};
}

}  // namespace

schema::Result result_tables() {
  using namespace schema;
  const Columns group{{"group", kText, "The group. A row without one is common to all.", kKey | kOptional}};
  const Columns name{{"name", kText, "The parameter.", kKey}};
  const Columns at_age = group + Columns{{"age", kAge, "The age.", kKey}};
  const Columns goodness{
      {"parameters", kCount, "The values estimated, sigma included."},
      {"effectiveParameters", kNumber,
       "Under a sampling design, what they count for in AIC: the curve's count by their design effects.", kOptional},
      {"rss", kNumber,
       "The sum of squared residuals: of logs under lognormal errors, and relative under `cv`. There is none with "
       "`selectivity`, `ageingError` or `cvLinear`.",
       kNullable},
      {"logLik", kNumber,
       "The log-likelihood. It is a density of length under every error model, so AIC compares them.", kNullable},
      {"aicc", kNumber, "AIC, corrected for the size of the sample.", kNullable}};
  const Columns rank{{"delta", kNumber, "Its AICc less the least.", kNullable},
                     {"weight", kProbability, "Its Akaike weight.", kNullable}};
  const Columns fish =
      at_age +
      Columns{{"length", kLength, "The length."},
              {"count", kCount, "The number of such fish."},
              {"fitted", kLength,
               "The curve's length at that age. In `fish` it follows `selectivity`, and the likeliest true age."}};
  const Columns curve{{"curve", kText, "The curve.", kKey}};
  const schema::Result result{
      Columns{
          kFishCount,
          {"df", kCount, "The residual degrees of freedom."},
          {"sigma", kNumber,
           "The scatter about the curve, on the scale of `rss`. Where it varies, its root mean square over the fish.",
           kNullable}} +
          goodness +
          Columns{{"aic", kNumber, "Akaike's information criterion.", kNullable},
                  {"critical", kNumber, "The profile statistic at a limit."},
                  {"outliers", kCount, "The rows that are likely outliers."},
                  {"groups", kCount, "The groups fitted.", kOptional},
                  {"byGroup", kText, "The parameters that differ between them.", kOptional},
                  {"replicates", kCount, "The bootstrap samples drawn.", kOptional},
                  {"replicatesFailed", kCount, "Those that could not be fitted.", kOptional},
                  {"replicatesNoAsymptote", kCount, "Those whose growth does not level off.", kOptional}} +
          design_statistics() +
          Columns{{"designDf", kCount,
                   "The degrees of freedom of a sampling design: one fewer than the clusters with aged fish, or than "
                   "those fish.",
                   kOptional},
                  {"variance", kText, "How the design's covariance was found: `jackknife` or `linearised`.", kOptional},
                  {"reread", kCount, "The fish with two or more readings.", kOptional},
                  {"agreement", kNumber, "The share of those on which all readers agree.", kOptional},
                  {"averageCv", kNumber, "The mean over those of the readings' standard deviation over their mean.",
                   kOptional}},
      {{"estimates", "A parameter. Where they apply, also each group's `sigma`, `cvYoung` and `cvOld`, and `cvAge`.",
        name + group + estimate_columns(kParameter, "Its estimate.", kOptional) +
            Columns{{"designEffect", kNumber, "Its variance over that in a simple random sample of as many fish.",
                     kOptional | kNullable},
                    {"fixed", kFlag, "It was held at this value, and has no interval.", kOptional}},
        kSummary},
       {"groupEstimates",
        "A group, with the same estimates side by side.",
        {{"group", kText, "The group.", kKey},
         {"n", kCount, "Its fish."},
         {"youngest", kAge, "Their youngest age."},
         {"oldest", kAge, "Their oldest."},
         {kOtherColumns, kParameter, "For each parameter, columns such as `K`, `KSe`, `KLower` and `KUpper`.",
          kNullable}},
        kOptional},
       {"lengthAtAge", "An age of `predict.ages`.", at_age + estimate_columns(kLength, "The curve's length there."),
        kSummary | kOptional},
       {"ageAtLength", "A length of `predict.lengths`.",
        group + Columns{{"length", kLength, "The length.", kKey}} +
            estimate_columns(kAge, "The age at which the curve reaches it."),
        kSummary | kOptional},
       {"bands", "A point of the curve.",
        at_age + estimate_columns(kLength, "The curve's length.") +
            Columns{
                {"predictionLower", kLength, "The lower limit for a single new fish.", kNullable},
                {"predictionUpper", kLength, "The upper limit for one.", kNullable},
                {"caughtMean", kLength, "With `selectivity`, the mean length of the fish of that age that are caught.",
                 kOptional | kNullable},
                {"caughtShare", kNumber, "The share of that age that is caught.", kOptional | kNullable}}},
       {"meanLengthAtAge", "A whole age of one group. It assumes no curve, and follows the sampling design.",
        at_age + Columns{{"n", kCount, "The aged fish."}} + estimate_columns(kLength, "Their mean length.") +
            Columns{{"sd", kLength, "The standard deviation of their lengths.", kNullable},
                    {"share", kNumber, "That age's share of the group's catch."},
                    {"effectiveFish", kNumber,
                     "Under a sampling design, the fish drawn at random that would give this precision.",
                     kOptional | kNullable},
                    {"meanAge", kAge, "Their mean age, where ages have fractions.", kOptional}},
        kOptional},
       {"ageLengthKey", "With `subsample`, the fish of one age in one length bin.",
        group + Columns{{"stratum", kText, "The values of `subsample.within`, or a survey's species, year and quarter.",
                         kKey | kOptional},
                        {"length", kLength, "The bin's lower edge.", kKey},
                        {"age", kAge, "The whole age.", kKey},
                        {"aged", kCount, "The aged fish."},
                        {"raised", kNumber,
                         "The measured fish that they stand for. With sampling weights, the heaviest counts as one."},
                        {"share", kNumber, "Their share of the bin."}},
        kOptional},
       {"ageBias", "The fish to which the first reader gave one age, as another read them.",
        Columns{{"reader", kText, "The other reader's column.", kKey},
                {"age", kAge, "The first reader's age.", kKey},
                {"n", kCount, "The fish that both read."}} +
            estimate_columns(kAge, "The other's mean reading."),
        kOptional},
       {"plainEstimates",
        "After a correction for sampling, selectivity or misread ages, a parameter as plain least squares has it.",
        name + group +
            Columns{{"estimate", kParameter, "Its estimate.", kNullable | kEstimate},
                    {"se", kParameter, "Its standard error.", kNullable}},
        kSummary | kOptional},
       {"plainCurve", "A point of that plain curve.", at_age + Columns{{"length", kLength, "Its length.", kNullable}},
        kOptional},
       {"tests",
        "A step-down test of a difference between the groups.",
        {{"step", kIndex, "The step, from 0.", kKey},
         {"parameter", kText, "The parameter that the test makes common, or `all`.", kKey},
         {"F", kNumber,
          "The F statistic, Rao and Scott's under a sampling design. Otherwise there is one only for normal and "
          "lognormal errors with one sigma, without `selectivity` or `ageingError`.",
          kOptional | kNullable},
         {"df1", kCount, "The parameters saved; under a sampling design, their effective number.", kNullable},
         {"df2", kCount, "The residual degrees of freedom of the larger model, or those of the design's test.",
          kNullable},
         {"p", kProbability, "Of the F test if there is one, or else of the likelihood ratio.", kNullable},
         {"chiSquared", kNumber, "The likelihood-ratio statistic, scaled for a sampling design.", kNullable},
         {"pLikelihoodRatio", kProbability, "Its p-value.", kNullable},
         {"designEffect", kNumber, "The mean design effect of the differences tested.", kOptional},
         {"madeCommon", kFlag, "The parameter is common from the next step on."}},
        kSummary | kOptional},
       {"models", "A choice of the parameters that differ between groups, the best first.",
        Columns{{"byGroup", kText, "Those parameters, or `none`.", kKey}} + goodness + rank +
            Columns{{"chosen", kFlag, "It is the model reported."}},
        kSummary | kOptional},
       {"curves", "A curve of the option `curves`, the best first.", curve + goodness + rank, kSummary | kOptional},
       {"curveLines", "A point of one of those curves.", curve + at_age + Columns{{"length", kLength, "Its length."}},
        kOptional},
       {"averagedLengthAtAge", "An age of `predict.ages`, or else a sampled age.",
        at_age + estimate_columns(kLength, "The length, averaged over the curves by weight."), kSummary | kOptional},
       {"fish", "The fish of one group, age and length. Above 3,000 rows, neighbours are merged.",
        fish + Columns{{"residual", kNumber, "Their distance from the curve, in units of sigma.", kNullable}}},
       {"quantiles",
        "One of up to 300 residuals, in rising order. A brief result has none.",
        {{"expected", kNumber, "The normal quantile of its rank."},
         {"residual", kNumber, "The residual, in units of sigma.", kNullable}}},
       {"outliers",
        "One of up to 200 rows, the worst first, whose residual a sample of this size shows less than one time in ten.",
        Columns{kLine} + fish + Columns{{"residual", kNumber, "The studentised residual.", kNullable}}, kOptional},
       {"profiles", "A point of a parameter's profile.",
        name + group +
            Columns{{"value", kParameter, "The value at which it is held."},
                    {"statistic", kNumber,
                     "The root of the F or likelihood-ratio statistic. The limits are where it reaches `critical`.",
                     kNullable}},
        kOptional},
       {"bootstrap", "One of the first replicates, up to 2,000 rows.",
        Columns{{"replicate", kIndex, "Its number.", kKey}} + group +
            Columns{{kOtherColumns, kParameter, "A column for each parameter estimated.", kNullable}},
        kOptional}}};
  return result + weight_tables(group) + assessment_tables(group);
}

}  // namespace annuli::curve
