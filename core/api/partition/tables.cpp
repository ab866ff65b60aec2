// The declaration of the statistics and tables of the partition method.
#include "api/partition/method.hpp"
#include "api/posterior_report.hpp"

namespace annuli::partition {

schema::Result result_tables() {
  using namespace schema;
  using schema::Column;
  const Column age{"age", kAge, "The age.", kKey};
  const Column fish{"n", kCount, "The fish sampled."};
  const Column observed_sd{"observedSd", kLength, "Their standard deviation, within a year in a yearly fit.",
                           kOptional};
  schema::Result result{
      {kFishCount,
       {"share", kNumber, "The share of the variance in growth that is due to individuals, averaged over the fish.",
        kNullable},
       {"shareLower", kNumber, "Its lower limit.", kNullable},
       {"shareUpper", kNumber, "Its upper limit.", kNullable},
       {"separation", kText, "How far the data tell individuals from luck: `clear`, `partial`, `none` or `assumed`."}},
      posterior_tables({}, {{"year", kYear, "Of a yearly `gamma`: the year that its step leaves.", kKey | kOptional}},
                       true)};
  result.tables.insert(
      result.tables.end(),
      {{"ages",
        "An age, from 1 to past the oldest. In a yearly fit, the fitted values are for usual years.",
        {age,
         fish,
         {"mean", kLength, "The fitted mean length.", kNullable},
         {"meanLower", kLength, "Its lower limit.", kNullable},
         {"meanUpper", kLength, "Its upper limit.", kNullable},
         {"sd", kLength, "The fitted standard deviation.", kNullable},
         {"sdLower", kLength, "Its lower limit.", kNullable},
         {"sdUpper", kLength, "Its upper limit.", kNullable},
         {"skewness", kNumber, "The fitted skewness.", kNullable},
         {"skewnessLower", kNumber, "Its lower limit.", kNullable},
         {"skewnessUpper", kNumber, "Its upper limit.", kNullable},
         {"share", kNumber, "The share of the variance in growth that is due to individuals.", kNullable},
         {"shareLower", kNumber, "Its lower limit.", kNullable},
         {"shareUpper", kNumber, "Its upper limit.", kNullable},
         {"measurementShare", kNumber, "With `sdMeasurement`: its share of the whole variance.", kOptional | kNullable},
         {"measurementShareLower", kNumber, "Its lower limit.", kOptional | kNullable},
         {"measurementShareUpper", kNumber, "Its upper limit.", kOptional | kNullable},
         {"startShare", kNumber, "With `sdX0`: its share of the whole variance.", kOptional | kNullable},
         {"startShareLower", kNumber, "Its lower limit.", kOptional | kNullable},
         {"startShareUpper", kNumber, "Its upper limit.", kOptional | kNullable},
         {"observedMean", kLength, "The mean length of the fish sampled.", kOptional},
         observed_sd,
         {"observedSkewness", kNumber, "Their skewness, likewise.", kOptional},
         {"sampledMean", kLength, "In a yearly fit, the fitted mean for the years that these fish met.",
          kOptional | kNullable},
         {"sampledSd", kLength, "The fitted standard deviation for those years.", kOptional | kNullable}},
        kSummary},
       {"years",
        "A year of a yearly fit.",
        {{"year", kYear, "The year that the step leaves.", kKey},
         {"environment", kNumber, "Its gamma over the usual one.", kNullable},
         {"environmentLower", kNumber, "Its lower limit.", kNullable},
         {"environmentUpper", kNumber, "Its upper limit.", kNullable}},
        kOptional},
       {"cells",
        "A year and age of a yearly fit.",
        {{"year", kYear, "The year of capture.", kKey},
         age,
         {"cohort", kYear, "The year of birth.", kKey},
         fish,
         {"observedMean", kLength, "Their mean length."},
         {"mean", kLength, "The fitted mean.", kNullable},
         observed_sd,
         {"sd", kLength, "The fitted standard deviation.", kNullable}},
        kOptional},
       {"histogram",
        "A bar of the observed lengths at one age.",
        {age,
         {"from", kLength, "Its lower edge."},
         {"to", kLength, "Its upper edge."},
         {"count", kCount, "The fish in it."},
         {"density", kNumber, "Their share, for each unit of length."}}},
       {"distributions",
        "A point of the fitted density of length at one age.",
        {age, {"length", kLength, "The length."}, {"density", kNumber, "The density.", kNullable}}},
       {"increments",
        "The expected growth in one step of a usual year, from one length, of a fish with a low, the median or a high "
        "k.",
        {{"percentile", kIndex, "Of k among the fish: 10, 50 or 90.", kKey},
         {"k", kNumber, "That k."},
         {"length", kLength, "The length before the step.", kKey},
         {"increment", kLength, "The expected increment.", kNullable},
         {"incrementLower", kLength, "Its lower limit.", kNullable},
         {"incrementUpper", kLength, "Its upper limit.", kNullable}}}});
  return result;
}

}  // namespace annuli::partition
