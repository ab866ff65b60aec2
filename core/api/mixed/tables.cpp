// The declaration of the statistics and tables of the mixed method.
#include "api/mixed/method.hpp"

namespace annuli::mixed {
namespace {

std::vector<schema::Table> stock_tables(const schema::Column& group) {
  using namespace schema;
  using schema::Column;
  const Column stock{"stock", kText, "The stock.", kKey};
  const Column parameter{"parameter", kText, "`Linf`, `K`, and `t0` or `ti`.", kKey};
  const Column term{"term", kText, "The predictor.", kKey};
  const Column age{"age", kAge, "The age."};
  const Column length{"length", kLength, "The length measured."};
  const Columns lengths =
      Columns{stock, group, age, {"length", kLength, "The mean length on its pooled curve.", kNullable}} +
      limit_columns(kLength) +
      Columns{{"own", kLength, "That on its own curve.", kNullable},
              {"typical", kLength, "That of a typical stock with its predictors.", kNullable}};
  return {{"effects", "With stocks, the effect of a predictor.",
           Columns{parameter,
                   term,
                   {"level", kText, "The category's level.", kKey | kOptional},
                   {"baseline", kText, "Of a single category, the level with which it is compared.", kOptional},
                   {"step", kNumber, "Of a number, the rise in it for which the change is given.", kOptional},
                   {"change", kNumber, "The change in Linf or K in per cent, or in the location in units of age.",
                    kNullable}} +
               limit_columns(kNumber) + Columns{{"p", kProbability, "Of the t test of no effect, on `df`.", kNullable}},
           kSummary | kOptional},
          {"effectPoints",
           "A stock, against a predictor that is in no interaction. All values are moved to the means of the other "
           "predictors.",
           Columns{parameter,
                   term,
                   stock,
                   {"value", kNumber, "Its value of a numeric predictor.", kOptional},
                   {"level", kText, "Its level of a category.", kOptional},
                   {"typical", kParameter, "The parameter of a typical stock there.", kNullable}} +
               limit_columns(kParameter) +
               Columns{{"pooled", kParameter, "Its pooled estimate.", kNullable},
                       {"own", kParameter, "Its own estimate.", kNullable}},
           kOptional},
          {"stocks", "A parameter of a stock, from its fish alone and pooled.",
           Columns{stock,
                   group,
                   parameter,
                   {"fish", kCount, "Its fish."},
                   {"ages", kCount, "Their different ages."},
                   {"own", kParameter, "The estimate from its fish alone.", kNullable},
                   {"ownLower", kParameter, "The lower profile limit of that.", kNullable},
                   {"ownUpper", kParameter, "The upper one.", kNullable}} +
               estimate_columns(kParameter, "The pooled estimate.") +
               Columns{{"typical", kParameter, "The value of a typical stock with its predictors.", kNullable},
                       {"shrinkage", kNumber,
                        "The share of the pooled estimate's precision that is borrowed, from 0 to 1.", kNullable},
                       {"reason", kText, "Why the own estimate or a limit of it is null.", kOptional}},
           kSummary | kOptional},
          {"stockCurves", "A point of a stock's curves.", lengths, kOptional},
          {"stockPredictions", "A stock at an age of `predict.ages`.", lengths, kSummary | kOptional},
          {"stockFish",
           "A stock's fish of one age and length, up to `listedFish` rows a stock and about 200,000 in all.",
           {stock, age, length, {"count", kCount, "The fish."}},
           kOptional},
          {"outliers",
           "With stocks, one of up to 200 rows that lie far from their stock's curve, the worst first.",
           {kLine, stock, age, length, {"fitted", kLength, "The length on the pooled curve."}},
           kOptional}};
}

}  // namespace

schema::Result result_tables() {
  using namespace schema;
  using schema::Column;
  const Column group{"group", kText, "The group, unless all fish are one.", kKey | kOptional};
  const Column id{"id", kText, "The tag.", kKey};
  const Column age{"age", kAge, "The age."};
  const Column model{"model", kIndex, "The candidate's number.", kKey};
  const Column replicate{"replicate", kIndex, "The replicate.", kKey};
  const Column other_curve{"otherCurve", kText, "The other curve.", kKey};
  const Column converged{"converged", kFlag, "Whether the fit converged."};
  const Column integration{"integration", kText, "`laplace` or `quadrature`."};
  const Column curve{"curve", kText, "The curve."};
  const Columns capture{
      age, {"length", kLength, "The length measured."}, {"fitted", kLength, "The fish's fitted length.", kNullable}};
  const Columns goodness{{"parameters", kCount, "The values estimated."},
                         {"logLik", kNumber, "The marginal log-likelihood.", kNullable},
                         {"aic", kNumber, "Akaike's information criterion.", kNullable}};
  constexpr unsigned kMaybe = kOptional | kNullable;
  const Columns scores{
      {"validationR2", kNumber, "With validation, the mean over replicates of 1 − SSE / SST of the held-out lengths.",
       kMaybe},
      {"validationR2Sd", kNumber, "Its standard deviation between replicates.", kMaybe},
      {"validationRmse", kLength, "The mean of their root mean square errors.", kMaybe},
      {"validationLargestError", kLength, "The largest error in any replicate.", kMaybe},
      {"validationCoverage", kNumber, "The share of held-out lengths within their prediction intervals.", kMaybe}};
  const Columns prediction = Columns{id,
                                     group,
                                     age,
                                     {"length", kLength, "The fish's predicted true length.", kNullable},
                                     {"se", kLength, "Its standard error.", kNullable}} +
                             limit_columns(kLength) +
                             Columns{{"measuredLower", kLength, "The lower limit for a new measurement.", kNullable},
                                     {"measuredUpper", kLength, "The upper limit for one.", kNullable}};
  const Columns held_out = Columns{id,
                                   group,
                                   {"firstAge", kAge, "The age at the capture that the model saw."},
                                   {"firstLength", kLength, "The length then."},
                                   age,
                                   {"observed", kLength, "The length held out."},
                                   {"predicted", kLength, "Its prediction.", kNullable}} +
                           limit_columns(kLength) +
                           Columns{{"error", kLength, "The observed length less the predicted.", kNullable}};
  const Columns asymptotes{{"Linf", kLength, "Linf under the model reported.", kNullable},
                           {"otherLinf", kLength, "Linf under the other curve.", kNullable}};
  schema::Result result{
      Columns{kFishCount,
              {"lengths", kCount, "Their lengths."},
              {"recaptured", kCount, "Of tagged fish, those seen more than once.", kOptional},
              {"stocks", kCount, "With stocks, their number.", kOptional},
              {"df", kCount, "With stocks, the degrees of freedom of the typical curve and the predictors.", kOptional},
              {"model", kIndex, "With candidates, the number of the one reported.", kOptional},
              curve} +
          goodness + Columns{integration} + scores +
          Columns{{"validationGroupR2", kNumber, "The R² of the group's curve, which ignores the fish's first length.",
                   kMaybe},
                  {"validationGroupRmse", kLength, "The root mean square error of that curve.", kMaybe}},
      {{"estimates",
        "A parameter of a group's typical fish or stock, whose random effects are 0; or a standard deviation, a "
        "correlation, `sigma` or Richards's `shape`.",
        Columns{{"name", kText, "The parameter.", kKey}, group} + estimate_columns(kParameter, "Its estimate.") +
            Columns{
                {"supported", kFlag, "Of a typical parameter or `shape`: whether the data determine it.", kOptional}},
        kSummary},
       {"coefficients", "A fixed effect on log Linf, log K or the location.",
        Columns{{"parameter", kText, "What it acts on.", kKey},
                {"term", kText, "The predictor, or `(intercept)`.", kKey},
                {"level", kText, "The category's level; for the intercept, the baseline.", kKey | kOptional},
                {"centre", kText,
                 "Where it holds. With `temp = 14.2`, a fish's value is the intercept + slope × (temp − 14.2).",
                 kOptional}} +
            estimate_columns(kParameter, "The effect.") +
            Columns{{"supported", kFlag, "Whether the data determine it."}}},
       {"groups",
        "One of the 1,000 largest groups.",
        {group,
         {"stocks", kCount, "With stocks, those in it.", kOptional},
         {"fish", kCount, "Its fish."},
         {"recaptured", kCount, "Of tagged fish, those seen more than once.", kOptional},
         {"lengths", kCount, "Their lengths."}}},
       {"bands", "An age of one of the 60 largest groups.",
        Columns{group, age, {"length", kLength, "The length on the typical curve.", kNullable}} +
            limit_columns(kLength) +
            Columns{{"fishLower", kLength, "The length below which 2.5 % of measurements fall, whatever the `level`.",
                     kNullable},
                    {"fishUpper", kLength, "That above which 2.5 % fall.", kNullable}}},
       {"ranks",
        "Two ages of such a group.",
        {group,
         age,
         {"laterAge", kAge, "The later age."},
         {"rankCorrelation", kNumber, "The rank correlation of true lengths at the two, under the model."},
         {"stillLarge", kNumber, "The share of the longest quarter that stays in it."}},
        kOptional},
       {"asymptotes",
        "A bin of the fitted Linf of all the tagged fish of such a group. Empty for stocks.",
        {group,
         {"from", kLength, "Its lower edge."},
         {"to", kLength, "Its upper edge."},
         {"fish", kCount, "The fish in it."}}},
       {"fittedCorrelations",
        "The paper's correlation of fitted values within such a group. Use `correlated` for the biology.",
        {{"name", kText, "The pair of parameters.", kKey},
         group,
         {"correlation", kNumber, "Pearson's correlation."},
         {"note", kText, "A reminder that it mostly shows shrinkage."}},
        kOptional},
       {"fish",
        "A tagged fish, up to the option `listedFish`. Empty for stocks.",
        {id,
         group,
         {"captures", kCount, "The times that it was seen."},
         {"Linf", kLength, "Its own Linf.", kNullable},
         {"LinfSe", kLength, "The standard error of that.", kNullable},
         {"K", kNumber, "Its own K.", kNullable},
         {"KSe", kNumber, "The standard error of that.", kNullable},
         {"t0", kAge, "Its own t0, on the von Bertalanffy curve.", kMaybe},
         {"t0Se", kAge, "The standard error of that.", kMaybe},
         {"ti", kAge, "Its own ti, on the other curves.", kMaybe},
         {"tiSe", kAge, "The standard error of that.", kMaybe}}},
       {"lengths", "A capture of such a fish.", Columns{id, group, kLine} + capture},
       {"tagCurves", "A point of the curve of a fish of `predict.tags`, or else of the fish seen most often.",
        prediction + Columns{{"future", kFlag, "The age is after its last capture."}}, kOptional},
       {"predictions", "A fish at an age of `predict.ages`.", prediction, kSummary | kOptional},
       {"unusualFish", "A capture of one of up to 50 fish that lie far outside the model, the worst first.",
        Columns{id, kLine} + capture, kOptional},
       {"validation",
        "A replicate of the validation.",
        {replicate,
         {"fish", kCount, "The fish held out."},
         {"lengths", kCount, "Their lengths that were predicted."},
         {"r2", kNumber, "1 − SSE / SST of those.", kNullable},
         {"groupR2", kNumber, "The same from the group's curve.", kNullable},
         {"rmse", kLength, "The root mean square error.", kNullable},
         {"largestError", kLength, "The largest error.", kNullable},
         {"coverage", kNumber, "The share within their prediction intervals.", kNullable},
         converged},
        kSummary | kOptional},
       {"heldOut", "One of up to 3,000 held-out lengths.", Columns{replicate} + held_out, kOptional},
       {"worstPredicted", "The worst length of one of the 10 fish predicted worst.", held_out, kSummary | kOptional},
       {"ranking", "A candidate, in order of AIC. Those that did not converge come last.",
        Columns{{"rank", kIndex, "Its place."},
                {"model", kIndex, "Its number."},
                curve,
                {"Linf", kText, "The predictors of Linf, or `none`."},
                {"K", kText, "Those of K."},
                {"location", kText, "Those of t0 or ti."},
                {"shape", kNumber, "The shape of Richards's curve.", kOptional}} +
            goodness +
            Columns{{"deltaAic", kNumber, "Its AIC less the first's.", kNullable},
                    {"weight", kProbability, "Its Akaike weight.", kNullable},
                    {"predictionRank", kIndex, "Its place by `validationR2`.", kOptional}} +
            scores +
            Columns{{"replicates", kCount, "The validations that converged.", kOptional},
                    converged,
                    {"optima", kCount, "The peaks of the likelihood that were found."},
                    integration,
                    {"unsupported", kText, "The terms that the data cannot support.", kOptional}},
        kSummary | kOptional},
       {"modelTerms",
        "A predictor of a candidate.",
        {model,
         {"parameter", kText, "`Linf`, `K` or `location`.", kKey},
         {"term", kText, "The predictor, as a spec writes it.", kKey}},
        kOptional},
       {"modelAsymptotes",
        "A candidate's typical Linf in one of the 8 largest groups that the categories of all candidates make.",
        Columns{model,
                group,
                curve,
                {"predictorSet", kIndex, "Candidates that differ only in their curve share this number."},
                {"Linf", kLength, "The estimate.", kNullable}} +
            limit_columns(kLength) + Columns{{"supported", kFlag, "Whether the data determine it."}},
        kOptional},
       {"poorlyPredicted",
        "With candidates and validation, one of the 10 fish that most models predict badly.",
        {id,
         group,
         {"models", kCount, "The converged models that have it among their 10 worst."},
         {"age", kAge, "The age at which most of those miss it most."},
         {"observed", kLength, "Its length then."},
         {"predicted", kLength, "The mean of their predictions."},
         {"error", kLength, "The observed length less that."}},
        kSummary | kOptional},
       {"poorlyPredictedLengths",
        "One of up to 100 captures of such a fish.",
        {id, group, age, {"length", kLength, "The length measured."}},
        kOptional},
       {"firstLengthPaths",
        "With several curves, a point of the path of one of up to 10 fish of `tagCurves`, predicted from its first "
        "length.",
        {id,
         {"curve", kText, "The curve, with the predictors of the model reported.", kKey},
         age,
         {"length", kLength, "The prediction, by the model fitted without the fish's later lengths.", kNullable},
         {"measuredLower", kLength, "The lower limit for a measurement.", kNullable},
         {"measuredUpper", kLength, "The upper limit for one.", kNullable}},
        kOptional},
       {"curveComparison", "A group, under the best model and under the same predictors with another curve.",
        Columns{other_curve, group} + asymptotes +
            Columns{{"LinfCorrelation", kNumber, "The correlation of its fish's Linf under the two.", kOptional},
                    {"predictionCorrelation", kNumber, "That of their predicted lengths.", kOptional},
                    {"predictionDifference", kLength, "The root mean square difference of those.", kNullable}},
        kOptional},
       {"curveComparisonFish", "One of up to 2,000 fish, likewise.",
        Columns{other_curve, id, group} + asymptotes +
            Columns{{"age", kAge, "One usual interval after its last capture."},
                    {"predicted", kLength, "Its length then, under the model reported.", kNullable},
                    {"otherPredicted", kLength, "That under the other curve.", kNullable}},
        kOptional}}};
  for (schema::Table& table : stock_tables(group)) result.tables.push_back(std::move(table));
  return result;
}

}  // namespace annuli::mixed
