// The declaration of the statistics and tables of the survey method.
#include "api/length_weight.hpp"
#include "api/posterior_report.hpp"
#include "api/survey/method.hpp"

namespace annuli::survey {

schema::Result result_tables() {
  using namespace schema;
  using schema::Column;
  const Column model{"model", kText, "The model, `I` to `V`.", kKey};
  const Column chosen{"fish", kIndex, "Its number among the chosen fish.", kKey};
  const Column winters{"age", kAge, "The age as recorded.", kKey};
  const Column length{"length", kLength, "The length."};
  const Column time{"time", kNumber, "The time of year, as a fraction."};
  const Column season{"season", kText, "The survey season, as a quarter or its months; or `All`.", kKey};
  const Column parameter{"name", kText, "The parameter.", kKey};
  schema::Result result{
      {kFishCount,
       {"cells", kCount, "The distinct combinations of age, time of capture and length."},
       {"cellsShown", kCount, "The rows that each model has in `fish`."},
       {"times", kCount, "The distinct times of capture."},
       {"seasons", kCount, "The survey seasons that those make."},
       {"best", kText, "The model with the least WAIC."},
       {"nSimulated", kCount, "The fish that each model has in `simulatedFish`."},
       {"mu", kNumber, "The peak of spawning, as a fraction of the year.", kOptional},
       {"tau", kNumber, "The concentration of spawning.", kOptional},
       {"weeks", kNumber, "The weeks that hold 95 % of it.", kOptional}},
      posterior_tables(
          {model}, {{"at", kNumber, "Of a `share`: the time of year by which it is grown.", kKey | kOptional}}, false)};
  result.tables.insert(
      result.tables.end(),
      {{"models",
        "A model, the best first.",
        {model,
         {"meaning", kText, "What it allows for."},
         {"rank", kIndex, "Its place."},
         {"waic", kNumber, "The widely applicable information criterion, from the density of length.", kNullable},
         {"difference", kNumber, "Its WAIC less the least.", kNullable},
         {"differenceSe", kNumber, "The standard error of that.", kNullable},
         {"penalty", kNumber, "The effective number of parameters.", kNullable},
         {"loo", kNumber, "Leave-one-out cross-validation (PSIS-LOO), on the scale of WAIC.", kNullable},
         {"looPenalty", kNumber, "Its effective number of parameters.", kNullable},
         {"paretoK", kNumber, "The highest Pareto k of any fish; null if one cannot be estimated.", kNullable},
         {"highParetoK", kCount, "The fish whose Pareto k is above 0.7, which makes `loo` unreliable."},
         {"waicPublished", kNumber, "WAIC as the paper defines it.", kNullable},
         {"likelihoodError", kNumber, "How far the sampled log likelihood is from the finest quadrature.", kNullable}},
        kSummary},
       {"growthCurves", "A point of a model's curve.",
        Columns{model,
                {"age", kAge, "The effective age.", kKey},
                {"length", kLength, "The posterior mean of the median length.", kNullable}} +
            limit_columns(kLength) +
            Columns{{"predictiveLower", kLength, "The lower limit for a single fish.", kNullable},
                    {"predictiveUpper", kLength, "The upper limit for one.", kNullable}}},
       {"fish",
        "The fish of one age, time and length, at the mode of a model's posterior. Above 1,500 rows a model, "
        "neighbours are merged.",
        {model,
         winters,
         {"time", kNumber, "The time of capture, as a fraction of the year.", kOptional},
         length,
         {"count", kCount, "The number of such fish."},
         {"effectiveAge", kAge, "Their expected effective age.", kNullable},
         {"residual", kNumber, "The normal score of the length, which is standard normal under the model.", kNullable},
         {"spawned", kNumber, "In models IV and V, their expected time of spawning.", kOptional | kNullable},
         {"spawnedSd", kNumber, "Its standard deviation.", kOptional | kNullable},
         {"trueAge", kAge, "Their expected age since spawning.", kOptional | kNullable}}},
       {"simulatedFish",
        "The same for fish simulated from that mode, with the ages and times of the real ones.",
        {model,
         winters,
         {"time", kNumber, "The time of capture, as a fraction of the year.", kOptional},
         length,
         {"count", kCount, "The number of such fish."},
         {"residual", kNumber, "The normal score of the length.", kNullable}}},
       {"bySeason", "With `eachSeason`, a parameter from one survey season alone, or from all.",
        Columns{model, season, parameter} + estimate_columns(kParameter, "Its posterior mean.") +
            Columns{
                {"apart", kNumber,
                 "Its largest distance from another season's, in standard deviations of the difference.", kOptional},
                {"n", kCount, "The fish."},
                {"converged", kFlag, "R-hat is at most 1.01, and no draw diverged."}},
        kSummary | kOptional},
       {"bySeasonDensities",
        "A point of that parameter's density.",
        {model,
         season,
         parameter,
         {"value", kParameter, "The parameter's value."},
         {"posterior", kNumber, "The posterior density there."}},
        kOptional},
       {"bySeasonCurves", "A point of that season's curve.",
        Columns{model,
                season,
                {"age", kAge, "The effective age.", kKey},
                {"length", kLength, "The posterior mean of the median length.", kNullable}} +
            limit_columns(kLength),
        kOptional},
       {"season", "A point of the seasonal clock f(x).",
        Columns{model, time, {"share", kNumber, "The share of a year's growth done by then."}} + limit_columns(kNumber),
        kOptional},
       {"spawning",
        "A point of the spawning season that you gave.",
        {time, {"density", kNumber, "Its density."}},
        kOptional},
       {"chosenFish", "The time of spawning or the true age of a fish of the option `fish`.",
        Columns{model, chosen, winters, time, length, {"name", kText, "`spawned` or `trueAge`.", kKey}} +
            estimate_columns(kParameter, "Its posterior mean."),
        kOptional},
       {"spawningTimes",
        "A point of the density of that fish's time of spawning.",
        {model,
         chosen,
         time,
         {"trueAge", kAge, "Its age if it was spawned then."},
         {"density", kNumber, "The posterior density.", kNullable}},
        kOptional},
       {"olderFish",
        "A pair of those fish.",
        {model,
         {"first", kIndex, "The number of one.", kKey},
         {"second", kIndex, "That of the other.", kKey},
         {"firstIsOlder", kProbability, "The probability that the first is the older.", kNullable},
         {"ageDifference", kAge, "The first's mean age less the second's.", kNullable}},
        kOptional},
       {"yield", "A reference point of yield per recruit, or its change against model II.",
        Columns{model, {"name", kText, "The quantity.", kKey}} + estimate_columns(kParameter, "Its posterior mean."),
        kSummary | kOptional},
       {"yieldCurve", "A point of the yield curve.",
        Columns{model,
                {"F", kNumber, "The fishing mortality.", kKey},
                {"yield", kNumber, "The posterior mean of the yield per recruit."}} +
            limit_columns(kNumber),
        kOptional}});
  return result + length_weight_tables("With the role `weight`, `a` or `b` of mean weight = a length^b.");
}

}  // namespace annuli::survey
