// The declaration of the statistics and tables of the increment method.
#include "api/increment/method.hpp"

namespace annuli::increment {

schema::Result result_tables() {
  using namespace schema;
  const Columns group{{"group", kText, "The group. A row without one is common to all.", kKey | kOptional}};
  const Columns growth =
      group + Columns{{"length", kLength, "The length at the start of the year.", kKey}} +
      estimate_columns(kLength, "The growth in a year, without the bias `m`. Under `laslett`, that of the mean curve.");
  const Columns goodness{
      {"logLik", kNumber,
       "The log-likelihood. `laslett`'s is of both lengths, so it cannot be compared with the others'.", kNullable},
      {"parameters", kCount, "The values estimated, those on a bound included."},
      {"aic", kNumber, "Akaike's information criterion.", kNullable}};
  const schema::Column count{"count", kCount, "The number of such fish."};
  const schema::Column outlier{"outlier", kFlag, "It is among those that the warning `outliers` names."};
  return {
      Columns{{"n", kCount, "The fish in the fit, tagged and aged."},
              {"pairs", kCount, "The pairs of lengths."},
              {"aged", kCount, "The aged fish."}} +
          goodness +
          Columns{{"terms", kText, "Those of Francis's model, joined by `+`, or `none`.", kOptional},
                  {"rss", kNumber, "Under `fabens`, the sum of squared residuals.", kOptional | kNullable},
                  {"df", kCount, "Its degrees of freedom.", kOptional},
                  {"sigma", kNumber, "The scatter of the lengths at recapture.", kOptional | kNullable},
                  {"groups", kCount, "The groups fitted.", kOptional},
                  {"clusters", kCount, "The clusters.", kOptional},
                  {"effectiveParameters", kNumber, "With clusters, what the parameters count for in AIC.",
                   kOptional | kNullable},
                  {"variance", kText, "How their covariance was found: `jackknife` or `linearised`.", kOptional}},
      {{"estimates", "A parameter.",
        Columns{{"name", kText, "The parameter.", kKey}} + group +
            estimate_columns(kParameter, "Its estimate.", kOptional) +
            Columns{{"fixed", kFlag, "It was held at this value, and has no interval.", kOptional}},
        kSummary},
       {"models", "A choice of the terms of Francis's model, the best first.",
        Columns{{"terms", kText, "The terms, joined by `+`, or `none`.", kKey}} + goodness +
            Columns{{"delta", kNumber, "Its AIC less the least.", kNullable},
                    {"weight", kProbability, "Its Akaike weight.", kNullable},
                    {"chosen", kFlag, "It is the model reported."}},
        kSummary | kOptional},
       {"tests",
        "The test of a difference between the groups.",
        {{"chiSquared", kNumber, "The likelihood-ratio statistic; with clusters, Wald's.", kNullable},
         {"df", kCount, "The parameters that the groups add."},
         {"p", kProbability, "Its p-value.", kNullable}},
        kSummary | kOptional},
       {"growthAtLength", "A length of `predict.lengths`.", growth, kSummary | kOptional},
       {"growthBands", "A length within those at release.", growth},
       {"lengthAtAge", "An age of `predict.ages`.",
        group + Columns{{"age", kAge, "The age.", kKey}} + estimate_columns(kLength, "The mean length."),
        kSummary | kOptional},
       {"bands", "A point of the curve.",
        group +
            Columns{{"age", kAge, "The age, or without aged fish the years from the shortest release length.", kKey}} +
            estimate_columns(kLength, "The mean length.")},
       {"season",
        "A time of year.",
        {{"time", kNumber, "As a share of the year.", kKey},
         {"rate", kNumber, "The growth rate then, over the year's mean.", kNullable}},
        kOptional},
       {"fish", "A pair of lengths. Of over 5,000, the worst and an even spread of the rest.",
        Columns{kLine} + group +
            Columns{
                {"releaseLength", kLength, "The length at release."},
                {"recaptureLength", kLength, "The length at recapture."},
                {"timeAtLiberty", kAge, "The years between them."},
                {"releaseDate", kNumber, "The year of release, with its fraction.", kOptional},
                count,
                {"increment", kLength, "The growth measured."},
                {"fitted", kLength, "That expected from its release length and time, with the bias `m`.", kNullable},
                {"residual", kNumber, "The difference, in standard deviations.", kNullable},
                outlier,
                {"outlierProbability", kProbability, "With the term `p`, the chance that it is an outlier.", kOptional},
                {"releaseAge", kAge,
                 "Under `laslett`, its mean age at release given both lengths. Without aged fish it counts from t0.",
                 kOptional | kNullable},
                {"curveAge", kAge,
                 "Where it starts on the axis of `bands`. There is none if the curve never reaches its release length.",
                 kNullable}}},
       {"agedFish", "An aged fish, thinned likewise.",
        Columns{kLine} + group +
            Columns{{"age", kAge, "Its age."},
                    {"length", kLength, "Its length."},
                    count,
                    {"fitted", kLength, "The mean length at that age.", kNullable},
                    {"residual", kNumber, "The difference, in standard deviations.", kNullable},
                    outlier},
        kOptional}}};
}

}  // namespace annuli::increment
