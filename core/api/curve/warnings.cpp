#include "api/curve/warnings.hpp"

#include <algorithm>

#include "api/asymptotes.hpp"
#include "api/curve/report/fields.hpp"
#include "api/curve/report/phases.hpp"
#include "api/outliers.hpp"

namespace annuli::curve {
namespace {

using Names = std::vector<std::string>;

// Growth of less than this share of the longest length is none.
constexpr double kFlatGrowth = 1e-6;
// On the link scale; it allows for rounding error in converting a value back.
constexpr double kBoundTolerance = 1e-9;

class Reviewer {
 public:
  explicit Reviewer(const Analysis& analysis) : analysis_(analysis), model_(analysis.fit.model) {}

  Warnings review() {
    check_convergence();
    check_growth();
    warn_of_phases(analysis_, warnings_);
    check_asymptotes();
    check_parameters();
    check_predictions();
    check_bootstrap();
    check_scatter();
    check_means();
    check_groups();
    check_ranking();
    return warnings_;
  }

 private:
  // Warns if there are any names, which stand between the two texts.
  void warn(const std::string& code, Severity severity, const std::string& before, const Names& names,
            const std::string& after, Remedy remedy = {}) {
    if (!names.empty()) warnings_.push_back({code, severity, before + listed(names) + after, std::move(remedy)});
  }

  Remedy profile_intervals() const {
    if (analysis_.options.interval == Interval::kProfile) return {};
    return {"Use profile intervals", {{"interval", std::string("profile")}}};
  }

  // A parameter cannot be both fixed and named as differing between groups.
  bool can_fix_amplitude() const {
    const auto& named = analysis_.options.by_group;
    return !named || std::count(named->begin(), named->end(), "C") == 0;
  }

  std::string group_name(std::size_t group) const {
    return analysis_.data.grouped && model_.per_group.any() ? analysis_.data.groups[group].label : "these fish";
  }

  std::string name_of(const Target& target) const {
    return curve::name_of(target.quantity, analysis_, target.is_common);
  }

  template <class Test>
  Names names_where(Target::Use use, Test test) const {
    Names names;
    for (const Target& target : analysis_.targets) {
      if (target.use == use && test(target)) names.push_back(name_of(target));
    }
    return names;
  }

  static bool lacks_limit(const Target& target) {
    return !std::isfinite(target.estimate.lower) || !std::isfinite(target.estimate.upper);
  }

  // Whether it is at a limit that the warning of no asymptote accounts for.
  bool diverges(const Target& target) const {
    const CurveParameter::Kind kind = kind_of(target.quantity, model_);
    return model_.lacks_asymptote(analysis_.fit.optimum.coordinates[target.quantity.group]) &&
           (kind == CurveParameter::kRate ? target.value == 0
                                          : kind != CurveParameter::kCrossingAge && std::isinf(target.value));
  }

  bool is_flat(std::size_t group) const {
    const GroupCurve curve = analysis_.fit.curve(group);
    const Model::Part& part = model_.parts[group];
    return curve.length(part.last_age).value - curve.length(part.first_age).value < kFlatGrowth * model_.scales.longest;
  }

  void check_convergence() {
    if (!analysis_.fit.optimum.converged) {
      warnings_.push_back({"not-converged", Severity::kSerious,
                           "The fit did not converge, so the estimates may not be the best ones and "
                           "should not be reported. Try a curve with fewer parameters, or fix one."});
    }
    if (!analysis_.comparison) return;
    Names subsets;
    for (const Fit& fit : analysis_.comparison->subsets) {
      const std::string differing =
          fit.model.per_group.any() ? listed(fit.model.design.names_of(fit.model.per_group)) : "nothing";
      if (!fit.optimum.converged) subsets.push_back("(" + differing + ")");
    }
    warn("comparison-not-converged", Severity::kCaution, "The models in which the groups differ in ", subsets,
         " did not converge, so their tests and weights are approximate. Choose the differing parameters yourself, or "
         "use a simpler curve.");
  }

  void check_growth() {
    Names flat;
    for (std::size_t group = 0; group < (model_.per_group.any() ? model_.parts.size() : 1); ++group) {
      if (is_flat(group)) flat.push_back(group_name(group));
    }
    warn("no-growth", Severity::kSerious, "Length does not increase with age for ", flat,
         ", so the curve does not rise and says nothing about growth. Check the age and length columns, or add younger "
         "fish.");
  }

  // What an infinite asymptote does to the parameters of this curve.
  std::string effect_of_infinity() const {
    Names lost;
    std::string rate;
    for (int slot = 0; slot < model_.design.size(); ++slot) {
      const CurveParameter& parameter = model_.design.curve.parameters[slot];
      if (model_.design.fixed[slot]) continue;
      if (parameter.kind == CurveParameter::kAsymptote || parameter.kind == CurveParameter::kInflectionAge) {
        lost.push_back(parameter.name);
      }
      if (parameter.kind == CurveParameter::kRate) rate = parameter.name + " may be on its bound of 0";
    }
    Names effects;
    if (!lost.empty()) effects.push_back(listed(lost) + (lost.size() == 1 ? " has" : " have") + " no value");
    if (!rate.empty()) effects.push_back(rate);
    return effects.empty() ? "" : " If it is infinite, " + listed(effects, 2, "and") + ".";
  }

  void check_asymptotes() {
    Names none;
    Names open;
    std::vector<GroupAsymptote> reported;
    for (const Target& target : analysis_.targets) {
      const std::size_t group = target.quantity.group;
      if (target.use == Target::kIngredient || kind_of(target.quantity, model_) != CurveParameter::kAsymptote) continue;
      const std::string name = target.is_common ? "these fish" : group_name(group);
      if (has_no_asymptote(model_, group, analysis_.fit.optimum.coordinates[group])) {
        none.push_back(name);
        continue;
      }
      if (std::isinf(target.profile.upper) || std::isinf(target.estimate.upper)) open.push_back(name);
      if (target.use != Target::kParameter) continue;
      const Group& sampled = analysis_.data.groups[group];
      reported.push_back(target.is_common
                             ? GroupAsymptote{"", target.estimate.value, model_.scales.longest}
                             : GroupAsymptote{sampled.label, target.estimate.value, sampled.longest, sampled.fish});
    }
    // The Francis form and Schnute's curve report lengths at sampled ages, which need no asymptote.
    const bool reports_linf = model_.design.curve.parameters[0].kind == CurveParameter::kAsymptote;
    const bool rests_on_it = reports_linf || model_.design.curve.parameters[kRateSlot].kind == CurveParameter::kRate;
    const Severity severity = rests_on_it ? Severity::kSerious : Severity::kCaution;
    const std::string more = reports_linf ? "Add older fish, or fix Linf from another source." : "Add older fish.";
    const std::string advice = std::string(" Lengths within the sampled ages are sound, but do not ") +
                               (reports_linf  ? "report Linf or K alone, nor "
                                : rests_on_it ? "report K alone, nor "
                                              : "") +
                               "extend the curve. " + more;
    warn("no-asymptote", severity, "Growth does not level off for ", none,
         ": the best asymptote is over ten times the longest fish." + effect_of_infinity() + advice);
    warn("no-asymptote", severity, "The data for ", open,
         " also fit growth that never levels off, so the asymptote has no upper limit." + advice);
    warn_of_extrapolation(warnings_, reported, more);
  }

  void check_parameters() {
    warn("not-identifiable", Severity::kSerious, "The data cannot determine ",
         names_where(Target::kParameter,
                     [&](const Target& target) { return !std::isfinite(target.estimate.value) && !diverges(target); }),
         ": no one finite value fits best, so none is given. Sample more ages, fix a parameter, or use a simpler "
         "curve.");
    warn("open-limit", Severity::kCaution, "The data set no limit, on one side or both, to ",
         names_where(Target::kParameter,
                     [&](const Target& target) {
                       const bool no_lower = !std::isfinite(target.estimate.lower) || std::isinf(target.profile.lower);
                       const bool no_upper = !std::isfinite(target.estimate.upper) || std::isinf(target.profile.upper);
                       return kind_of(target.quantity, model_) == CurveParameter::kAsymptote ? no_lower
                                                                                             : no_lower || no_upper;
                     }),
         analysis_.options.interval == Interval::kProfile ? ": values out to the end of the possible range fit almost "
                                                            "as well. Fish of more ages would close the interval."
                                                          : ": values out to the end of the possible range fit almost "
                                                            "as well. Use profile intervals, for these are too short.",
         profile_intervals());
    warn("on-bound", Severity::kCaution, "The best fit has ",
         names_where(Target::kParameter,
                     [&](const Target& target) {
                       const Link link = link_for(kind_of(target.quantity, model_), model_.scales);
                       const double coordinate = link.nearest(target.value);
                       const bool bounded =
                           link.shape != Link::kAsinh || target.quantity.slot == kShapeSlot || !model_.anchored;
                       // An age of maturity at the youngest fish has its own warning.
                       if (kind_of(target.quantity, model_) == CurveParameter::kMaturityAge &&
                           coordinate <= kBoundTolerance)
                         return false;
                       return std::isfinite(target.estimate.value) && bounded && !diverges(target) &&
                              (coordinate <= link.least + kBoundTolerance || coordinate >= link.most - kBoundTolerance);
                     }),
         " at the end of the range allowed, where standard errors mean little. Rely on the profile limits, or use a "
         "simpler curve.",
         profile_intervals());
    Names other_optima;
    for (const Target& target : analysis_.targets) {
      if (!std::isnan(target.value_at_other_optimum))
        other_optima.push_back(name_of(target) + " " + show(target.value_at_other_optimum, 3));
    }
    warn("several-optima", Severity::kCaution, "A quite different curve, with ", other_optima,
         ", fits almost as well, and the intervals do not include it. Unless biology rules it out, sample the ages "
         "that are missing.");
    warn("seasonal-shrinking", Severity::kCaution, "The fit has ",
         names_where(Target::kParameter,
                     [&](const Target& target) {
                       return kind_of(target.quantity, model_) == CurveParameter::kAmplitude && target.value > 1;
                     }),
         " above 1, so the curve shrinks for part of each year. If fish cannot, fix C at 1.",
         can_fix_amplitude() ? Remedy{"Fix C at 1", {{"fixed.C", 1.0}}} : Remedy());
  }

  void check_predictions() {
    const auto is_unreached = [&](const Target& target) {
      return kind_of(target.quantity, model_) == CurveParameter::kCrossingAge && std::isinf(target.value) &&
             (target.use == Target::kPrediction || model_.design.constants.length != 0);
    };
    Names unreached = names_where(Target::kPrediction, is_unreached);
    for (const std::string& name : names_where(Target::kParameter, is_unreached)) unreached.push_back(name);
    warn("length-not-reached", Severity::kCaution, "There is no value for ", unreached,
         ", because the curve never passes through that length. Single fish may; ask for a length within the curve's "
         "range.");
    warn("open-limit", Severity::kCaution, "The data set no limit, on one side or both, to ",
         names_where(Target::kPrediction,
                     [&](const Target& target) { return !is_unreached(target) && lacks_limit(target); }),
         ": curves that fit almost as well differ without bound there. Ask for a value nearer to the sampled fish.");
    warn("not-identifiable", Severity::kCaution, "The data cannot determine ",
         names_where(
             Target::kPrediction,
             [&](const Target& target) { return !is_unreached(target) && !std::isfinite(target.estimate.value); }),
         ": curves that fit equally well differ there. Sample more ages.");
    warn("extrapolation", Severity::kCaution, "No fish of the sample informs ",
         names_where(Target::kPrediction,
                     [&](const Target& target) {
                       const double age =
                           target.quantity.kind == Quantity::kLengthAtAge ? target.quantity.at : target.value;
                       const std::vector<Record>& records = analysis_.data.groups[target.quantity.group].records;
                       return std::isfinite(age) && (age < records.front().age || age > records.back().age);
                     }),
         " directly. Outside the sampled ages, the answer and its interval rest on the shape of the curve.");
    const auto is_open_band = [](const Target& target) {
      return lacks_limit(target) || std::isnan(target.prediction_upper);
    };
    if (names_where(Target::kBand, is_open_band).empty()) return;
    warnings_.push_back({"open-limit", Severity::kNote,
                         "The bands have gaps at ages where the data do not determine the curve. Sample those ages."});
  }

  void check_bootstrap() {
    if (analysis_.options.interval != Interval::kBootstrap) return;
    const std::string of_all = " of " + show(analysis_.options.replicates) + " bootstrap replicates ";
    if (const std::size_t failed = analysis_.options.replicates - analysis_.bootstrap.size()) {
      warnings_.push_back({"replicates-failed", Severity::kCaution,
                           show(failed) + of_all +
                               "had too few ages or did not converge. The limits come from the rest, "
                               "and so may be too narrow. Compare them with profile intervals.",
                           profile_intervals()});
    }
    if (const std::size_t lost = analysis_.replicates_without_asymptote) {
      warnings_.push_back({"replicates-no-asymptote", Severity::kNote,
                           show(lost) + of_all +
                               "have no asymptote. They are kept, at the top of Linf's range, so "
                               "the limits allow for them. Older fish would make them rarer."});
    }
  }

  void check_scatter() {
    if (is_exact(analysis_.fit)) {
      warnings_.push_back({"no-scatter", Severity::kSerious,
                           "Every length lies exactly on the curve, so intervals have no width and there is "
                           "no likelihood. Check that these are measured lengths, not fitted ones."});
    } else if (std::isnan(analysis_.goodness.aicc) ||
               (analysis_.comparison && analysis_.comparison->subsets.back().df() <= 2)) {
      warnings_.push_back({"few-fish", Severity::kCaution,
                           "There are too few fish for AICc, which needs three more than the curves have "
                           "parameters. The scatter, too, is barely measured. Add fish."});
    }
    std::vector<std::uint32_t> lines = lines_of(analysis_.diagnostics.outliers, analysis_.sample);
    if (lines.empty()) return;
    std::sort(lines.begin(), lines.begin() + std::min(lines.size(), kMostListedOutliers));
    warnings_.push_back({"outliers", severity_of_outliers(lines.size(), analysis_.data.fish),
                         counted(lines.size(), "row lies", "rows lie") +
                             " farther from the curve than chance explains: " + listed_lines(lines) +
                             ". Nothing was left out for this. Check your records, and exclude what is "
                             "wrong" +
                             (analysis_.options.errors == Errors::kNormal
                                  ? "; if the scatter grows with length, try errors of constant CV."
                                  : ".")});
  }

  void check_means() {
    const bool lognormal = analysis_.options.errors == Errors::kLognormal;
    if (!analysis_.data.of_means || !(lognormal || analysis_.options.interval == Interval::kBootstrap)) return;
    warnings_.push_back(
        {"means-approximate", Severity::kNote,
         std::string(lognormal ? "Lognormal errors need" : "The bootstrap needs") +
             " the lengths of single fish, and these rows are means. The fish of each row were taken as " +
             (lognormal ? "lognormal" : "normal") + ", with its mean and standard deviation."});
  }

  void check_groups() {
    const Data& data = analysis_.data;
    if (data.small_groups.empty()) return;
    warnings_.push_back(
        {"group-too-small", Severity::kCaution,
         "Left out of the fit: " + small_groups_in_words(data) + ". A group needs " + least_ages_in_words(data) +
             ". The other groups are fitted as usual; to include all, let fewer parameters differ between groups."});
  }

  void check_ranking() {
    const Ranking& ranking = analysis_.ranking;
    for (const auto& [name, refusal] : ranking.failed_curves) {
      if (refusal) {
        warnings_.push_back(
            {"curve-not-ranked", Severity::kCaution, "The " + name + " curve is left out of the ranking. " + *refusal});
      } else {
        warnings_.push_back(
            {"not-converged", Severity::kCaution, "The " + name + " curve did not converge, so it may rank too low."});
      }
    }
    const auto is_open = [](const AveragedLength& row) { return !std::isfinite(row.length.se); };
    if (std::none_of(ranking.lengths.begin(), ranking.lengths.end(), is_open)) return;
    warnings_.push_back({"open-limit", Severity::kNote,
                         "Some model-averaged lengths have no interval, because the data do not determine one of the "
                         "curves at that age. Rank fewer or simpler curves."});
  }

  const Analysis& analysis_;
  const Model& model_;
  Warnings warnings_;
};

}  // namespace

Warnings warnings_of(const Analysis& analysis) { return Reviewer(analysis).review(); }

}  // namespace annuli::curve
