// The declaration of the statistics and tables of the cohort method.
#include "api/cohort/method.hpp"
#include "api/design.hpp"

namespace annuli::cohort {

schema::Result result_tables() {
  using namespace schema;
  using schema::Column;
  const Column step_year{"year", kYear, "The year that the step leaves.", kKey};
  const Column in_class{"class", kText, "The class, in a model with classes.", kKey | kOptional};
  const Column model{"model", kText, "`constant` or `yearly`, perhaps `by class`.", kKey};
  const Column status{"status", kText, "`estimated`, `common`, `bound`, `borrowed`, `unknown` or `impossible`."};
  const Column asymptote{"asymptote", kLength, "The asymptote A.", kNullable};
  const Column limitation{"limitation", kNumber, "A as a share of the option `maxLength`.", kOptional | kNullable};
  const Column rate{"K", kNumber, "Its K.", kNullable};
  const Column converged{"converged", kFlag, "Whether it converged."};
  const Column omitted{"omitted", kYear, "The year left out.", kKey};
  const Column year{"year", kYear, "The year of the survey.", kKey};
  const Column age{"age", kAge, "The age.", kKey};
  const Column cohort{"cohort", kYear, "The year of birth.", kKey};
  const Columns place{
      {"name", kText, "The quantity.", kKey},
      {"year", kYear, "The year that a step leaves, or of a cohort's start or a cell.", kKey | kOptional},
      {"age", kAge, "The age of a cohort's start or a cell.", kKey | kOptional},
      in_class};
  const Columns goodness{
      {"logLik", kNumber, "The log-likelihood.", kNullable},
      {"parameters", kCount, "As many parameters as the data can tell apart."},
      {"effectiveParameters", kNumber,
       "With `cluster` or `subsample`, the sum of their design effects, which AIC takes in place of their number.",
       kOptional | kNullable},
      {"aic", kNumber, "Akaike's information criterion.", kNullable}};
  const Columns cells{year,
                      age,
                      cohort,
                      {"n", kCount, "The fish sampled."},
                      {"observedMean", kLength, "Their mean length.", kNullable},
                      {"observedSd", kLength, "Their standard deviation.", kNullable},
                      {"mean", kLength, "The fitted mean.", kNullable},
                      {"variance", kNumber, "The fitted variance.", kNullable},
                      {"sd", kLength, "Its root.", kNullable},
                      {"spreadLower", kLength, "The mean less two standard deviations, but not below 0.", kNullable},
                      {"spreadUpper", kLength, "The mean plus two.", kNullable},
                      {"residual", kNumber, "The observed mean less the fitted one, in standard errors.", kNullable},
                      {"basis", kText, "`sampled`, `projected`, `back-calculated`, `common` or `unknown`."}};
  const Column covariate{"covariate", kNumber, "The value of the covariate.", kNullable};
  const Columns wide{year, {kOtherColumns, kLength, "`age1`, `age2` and so on.", kNullable}};
  return {
      Columns{kFishCount, {"years", kCount, "The years sampled."}} + goodness +
          Columns{{"dispersion", kNumber,
                   "The sum of the cells' squared residuals for each degree of freedom; with `cluster` or `subsample`, "
                   "over the sum expected.",
                   kOptional | kNullable},
                  {"outliers", kCount, "The rows that are likely outliers."},
                  {"suggestedMinAge", kAge, "Where ages are thinly sampled, the youngest worth keeping.", kOptional},
                  {"suggestedMaxAge", kAge, "The oldest worth keeping.", kOptional}} +
          design_statistics(),
      {{"estimates", "A parameter of the model requested.",
        place + estimate_columns(kParameter, "Its estimate.") +
            Columns{{"designEffect", kNumber,
                     "Under a design, its variance over that from as many independent fish of equal weight.",
                     kOptional | kNullable},
                    status},
        kSummary},
       {"covariateEffect", "A coefficient of the regression of the asymptotes on the role `covariate`.",
        Columns{{"name", kText,
                 "`slope` and `intercept`; where they apply, `limitationSlope`, `detrendedSlope` and "
                 "`autocorrelatedSlope`.",
                 kKey},
                in_class} +
            estimate_columns(kParameter, "Its estimate. A slope is for one unit of the covariate.") +
            Columns{{"p", kProbability, "Of a slope, against 0.", kOptional | kNullable}},
        kSummary | kOptional},
       {"covariateFit",
        "That regression, if it could be fitted.",
        {in_class,
         {"asymptotes", kCount, "Its replicates. A run of years with a common value is one."},
         {"shareExplained", kNumber, "The share of the variance between years that the covariate explains.", kNullable},
         {"sdBetweenYears", kLength, "The standard deviation of the asymptote between years, beyond sampling error.",
          kNullable},
         {"sdUnexplained", kLength, "The same about the line.", kNullable},
         {"trendCorrelation", kNumber, "The correlation of the covariate with the year.", kNullable},
         {"autocorrelation", kNumber,
          "Of the unexplained part from one year to the next, in tenths, where it is significant.", kOptional}},
        kSummary | kOptional},
       {"covariateYears", "An asymptote in that regression.",
        Columns{in_class,
                step_year,
                {"endYear", kYear, "The year that the step, or a run of steps with a common value, reaches."},
                covariate,
                asymptote} +
            limit_columns(kLength),
        kOptional},
       {"covariateLine", "A point on its line.", Columns{in_class, covariate, asymptote} + limit_columns(kLength),
        kOptional},
       {"models", "A model, from the simplest to the one requested.",
        Columns{model, rate} + goodness +
            Columns{{"deltaAic", kNumber, "Its AIC less the least.", kNullable},
                    {"against", kText, "The model in the row above, against which it is tested.", kOptional},
                    {"chiSquared", kNumber,
                     "The likelihood-ratio statistic; with `cluster` or `subsample`, over its mean design effect.",
                     kOptional | kNullable},
                    {"df", kCount, "The parameters added.", kOptional},
                    {"p", kProbability, "The p-value.", kOptional | kNullable},
                    {"approximate", kFlag,
                     "Length classes, or sampling weights without `cluster` or `subsample`, make the AIC and the test "
                     "only a guide."},
                    converged},
        kSummary | kOptional},
       {"asymptotes", "A year and class of one model. A constant asymptote is repeated for each year.",
        Columns{model, step_year, in_class, asymptote} + limit_columns(kLength) +
            Columns{{"spread", kLength, "The long-run standard deviation of length, √(K B / 2).", kNullable},
                    {"spreadLower", kLength, "A less two spreads, but not below 0.", kNullable},
                    {"spreadUpper", kLength, "A plus two spreads.", kNullable},
                    limitation,
                    status}},
       {"classes",
        "A class, averaged over the years.",
        {{"class", kText, "The class.", kKey},
         asymptote,
         {"asymptoteVariance", kNumber, "Its variance B.", kNullable},
         {"varianceWithoutClasses", kNumber, "B in the same years, in the fit without classes.", kNullable},
         {"varianceRatio", kNumber, "The first over the second.", kNullable}},
        kSummary | kOptional},
       {"cells", "A year and age, under the model requested.", cells},
       {"constantCells", "The same under the constant model, if another was requested.", cells, kOptional},
       {"meanLength", "A year of fitted means, with a column an age.", wide},
       {"sdLength", "The same for the standard deviations.", wide},
       {"fish",
        "The fish in one of up to 14 length bins of a cell.",
        {cohort, age, {"length", kLength, "Their mean length."}, {"count", kCount, "Their number."}}},
       {"histograms",
        "One of up to 40 length bins of a cell, and of 30,000 in all. Far from the mean, empty bins are left out.",
        {year,
         age,
         {"from", kLength, "Its lower edge.", kKey},
         {"to", kLength, "Its upper edge."},
         {"observedShare", kNumber, "Its share of the cell's fish, as weighted in the fit.", kNullable},
         {"fittedShare", kNumber, "Its probability under the cell's fitted normal.", kNullable}}},
       {"outliers",
        "One of up to 200 rows that lie furthest from their cell's mean.",
        {kLine,
         year,
         age,
         {"length", kLength, "The length."},
         {"distance", kNumber, "From the mean, in standard deviations.", kNullable}},
        kOptional},
       {"impossibleValues", "A value that was withheld, and is null in every other table.",
        place + Columns{{"value", kParameter, "The value.", kNullable}}, kOptional},
       {"jackknifeFits", "A refit without one year.", {omitted, rate, converged}, kOptional},
       {"jackknife",
        "An asymptote of such a refit.",
        {omitted,
         {"year", kYear, "The year that the step leaves, in a yearly model.", kKey | kOptional},
         in_class,
         asymptote,
         limitation,
         status},
        kOptional}}};
}

}  // namespace annuli::cohort
