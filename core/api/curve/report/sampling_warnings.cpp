#include "api/curve/report/sampling_warnings.hpp"

#include <algorithm>

#include "api/curve/report/fields.hpp"
#include "api/noticing.hpp"
#include "methods/curve/trials.hpp"

namespace annuli::curve {
namespace {

struct Effect {
  std::string words;
  bool is_large = false;  // Some estimate would leave its interval.
};

Effect effect_of(const Options& trial, const Analysis& analysis, const std::string& opening) {
  constexpr double kHalfWidthInSe = 2;
  constexpr std::size_t kMostNamed = 4;
  const auto shown = [](double value) { return std::isfinite(value) ? show(value, 3) : "no finite value"; };
  Effect effect;
  std::vector<std::string> moves;
  for (const auto& [quantity, from, to, se] :
       changes_under(trial, analysis.sample, analysis.data, analysis.fit, analysis.covariance)) {
    effect.is_large |= std::abs(to - from) > kHalfWidthInSe * se;
    if (quantity.slot <= kRateSlot && moves.size() < kMostNamed && shown(from) != shown(to)) {
      moves.push_back(name_of(quantity, analysis, !analysis.fit.model.per_group[quantity.slot]) + " from " +
                      shown(from) + " to " + shown(to));
    }
  }
  if (!moves.empty()) effect.words = opening + " takes " + listed(moves) + ".";
  return effect;
}

void notice_subsample(const Analysis& analysis, Warnings& warnings) {
  // Sampling weights may already be those of a subsample.
  if (analysis.options.subsample || analysis.sample.has("samplingWeight") || analysis.data.of_means) return;
  const auto found = notice_stratification(analysis.sample);
  if (!found) return;
  Options trial = analysis.options;
  trial.subsample = Subsample{found->width};
  const Effect effect = effect_of(trial, analysis, "Raising the ages to all measured fish");
  warnings.push_back(
      looks_stratified(*found, effect.words, effect.is_large ? Severity::kSerious : Severity::kCaution, true));
}

void notice_clusters(const Analysis& analysis, Warnings& warnings) {
  const auto widening =
      greatest_widening(analysis.sample, analysis.options, analysis.data, analysis.fit, analysis.covariance);
  if (!widening || widening->factor < kNoticeableWidening) return;
  warnings.push_back(looks_clustered(*widening->suspect,
                                     "Allowing for that makes the interval of " +
                                         name_of(widening->quantity, analysis, true) + " about " +
                                         show(widening->factor, 2) + " times as wide.",
                                     true));
}

void notice_size_limit(const Analysis& analysis, Warnings& warnings) {
  if (analysis.options.selectivity || analysis.data.of_means) return;
  const auto found = notice_truncation(analysis.sample);
  if (!found) return;
  Options trial = analysis.options;
  trial.selectivity = found->is_minimum ? Selectivity{.least = found->length} : Selectivity{.most = found->length};
  const Effect effect = effect_of(trial, analysis, "Allowing for the limit");
  warnings.push_back(looks_truncated(*found, effect.words, true));
  if (effect.is_large) warnings.back().severity = Severity::kSerious;
}

// The ages that make the last twentieth of a group's catch, against the curve.
std::optional<std::string> missed_old_fish(const Analysis& analysis, std::size_t group) {
  constexpr double kOldShare = 0.05;
  constexpr double kLargeMiss = 0.05;
  constexpr double kClearMissInSe = 3;
  constexpr double kFewestFish = 20;
  const GroupCurve curve = analysis.fit.curve(group);
  Moments observed;
  Moments fitted;
  double variance = 0;
  double share = 0;
  double youngest = 0;
  for (auto mean = analysis.mean_lengths.rbegin(); mean != analysis.mean_lengths.rend(); ++mean) {
    if (mean->group != group) continue;
    if (share + mean->share > kOldShare) break;
    share += mean->share;
    youngest = mean->age;
    if (std::isnan(mean->length.se)) continue;
    const CurveDual length = curve.length(mean->mean_age);
    const auto caught = analysis.scatter.caught(group, length.value);
    observed.add(mean->length.value, mean->fish);
    fitted.add(caught ? caught->mean_length : length.value, mean->fish);
    variance += std::pow(mean->fish * mean->length.se, 2);
  }
  const double miss = std::abs(observed.mean - fitted.mean);
  if (observed.weight < kFewestFish || miss < kLargeMiss * observed.mean ||
      miss < kClearMissInSe * std::sqrt(variance) / observed.weight)
    return std::nullopt;
  return "fish of age " + show(youngest) + " and over" +
         (analysis.data.grouped ? " (" + analysis.data.groups[group].label + ")" : "") + " average " +
         show(observed.mean, 3) + " where it gives " + show(fitted.mean, 3);
}

void check_old_fish(const Analysis& analysis, Warnings& warnings) {
  const Options& options = analysis.options;
  if (!options.subsample || options.subsample->balance_ages || options.ageing_error) return;
  std::vector<std::string> misses;
  for (std::size_t group = 0; group < analysis.data.groups.size(); ++group) {
    if (auto miss = missed_old_fish(analysis, group)) misses.push_back(std::move(*miss));
  }
  if (misses.empty()) return;
  warnings.push_back(
      {"young-fish-swamp",
       Severity::kCaution,
       "Young fish make up nearly all the catch, so the curve follows them and misses the old: " + listed(misses, 3) +
           ". For old fish rely on the mean lengths at age. Balancing the ages fits all ages alike, at the cost of a "
           "small bias.",
       {"Balance the ages", {{"subsample.balanceAges", true}}}});
}

void check_escapes(const Analysis& analysis, Warnings& warnings) {
  constexpr double kLeastCaught = 0.1;
  // As a share of the length.
  constexpr double kNegligibleShift = 1e-5;
  std::vector<std::string> ages;
  bool selects = analysis.mean_lengths.empty();
  for (const MeanLength& mean : analysis.mean_lengths) {
    const CurveDual length = analysis.fit.curve(mean.group).length(mean.mean_age);
    const auto caught = analysis.scatter.caught(mean.group, length.value);
    if (!caught) return;
    selects |= !(std::abs(caught->centre - length.value) < kNegligibleShift * length.value);
    if (caught->share < kLeastCaught)
      ages.push_back(show(mean.age) +
                     (analysis.data.grouped ? " (" + analysis.data.groups[mean.group].label + ")" : ""));
  }
  if (!selects) {
    warnings.push_back({"option-unused", Severity::kCaution,
                        "The option \"selectivity\" changes nothing, for it catches all the lengths of these fish "
                        "alike. Check that it is in the unit of the lengths."});
    return;
  }
  if (ages.empty()) return;
  warnings.push_back({"ages-escape", Severity::kCaution,
                      "Over nine in ten fish escape the gear or the size limit at " +
                          std::string(ages.size() == 1 ? "age " : "ages ") + listed(ages) +
                          ". There the curve rests on its own shape and on the stated selectivity and errors, more "
                          "than on the few fish caught."});
}

void check_readers(const Analysis& analysis, Warnings& warnings) {
  if (!analysis.options.ageing_error) return;
  for (const ReaderBias& bias : analysis.readers.biases) {
    warnings.push_back({"reader-bias", Severity::kCaution,
                        "The ages in \"" + bias.higher + "\" are above those in \"" + bias.lower + "\" for " +
                            show(bias.times_higher) + " fish, and below for only " + show(bias.times_lower) +
                            ". The fit takes readers as unbiased, so it splits the difference. If one is known to be "
                            "right, leave out the other."});
  }
  const Estimate cv = reading_cv(analysis.fit, 1);
  // Readers with this error would average less than it. The margin allows for rounding and for chance.
  constexpr double kContradictingRatio = 2;
  constexpr double kFewestReread = 20;
  if (analysis.options.ageing_error->cv && analysis.readers.reread >= kFewestReread &&
      analysis.readers.mean_cv > kContradictingRatio * cv.value) {
    warnings.push_back({"readers-disagree",
                        Severity::kCaution,
                        "The readings vary by " + show(analysis.readers.mean_cv, 2) +
                            " of the age on average, far more than the " + show(cv.value) +
                            " of the option \"ageingError.cv\". The fit then corrects too little.",
                        {"Estimate the error from the readings", {{"ageingError.cv", {}}}}});
  }
  if (analysis.options.ageing_error->cv || std::isfinite(cv.se)) return;
  const bool agree = analysis.readers.agreement == 1;
  warnings.push_back({"on-bound", agree ? Severity::kNote : Severity::kCaution,
                      agree ? "The readers agree on every fish, so cvAge is at the least allowed and the ages are "
                              "taken as exact. Check that the readings were made independently."
                            : "The best fit has cvAge at " + show(cv.value) +
                                  ", where it has no interval. Check the columns of readings."});
}

void check_tests(const Analysis& analysis, Warnings& warnings) {
  if (!analysis.comparison || !analysis.data.sampling) return;
  const std::vector<GroupTest>& tests = analysis.comparison->tests;
  if (std::none_of(tests.begin(), tests.end(), [](const GroupTest& test) { return std::isnan(test.p); })) return;
  warnings.push_back(
      {"not-identifiable", Severity::kCaution,
       "Some tests between the groups have no p-value, for the data do not determine the differences that they test. "
       "Those parameters were left to differ. Choose the differing parameters yourself, or use a simpler curve."});
}

}  // namespace

void warn_of_sampling(const Analysis& analysis, Warnings& warnings) {
  notice_subsample(analysis, warnings);
  notice_clusters(analysis, warnings);
  notice_size_limit(analysis, warnings);
  check_old_fish(analysis, warnings);
  check_escapes(analysis, warnings);
  check_readers(analysis, warnings);
  check_tests(analysis, warnings);
}

}  // namespace annuli::curve
