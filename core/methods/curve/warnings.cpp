#include <algorithm>

#include "methods/curve/analysis.hpp"

namespace annuli::curve {
namespace {

using Names = std::vector<std::string>;

class Reviewer {
 public:
  explicit Reviewer(const Analysis& analysis) : analysis_(analysis), model_(analysis.fit.model) {}

  Warnings review() {
    check_convergence();
    check_growth();
    check_asymptotes();
    check_parameters();
    check_predictions();
    check_bootstrap();
    check_scatter();
    for (const Warnings& more : {analysis_.data.warnings, analysis_.ranking.warnings}) {
      warnings_.insert(warnings_.end(), more.begin(), more.end());
    }
    return warnings_;
  }

 private:
  // Warns if there are any names, which stand between the two texts.
  void warn(const std::string& code, const std::string& before, const Names& names, const std::string& after) {
    if (!names.empty()) warnings_.push_back({code, before + listed(names) + after});
  }

  std::string group_name(std::size_t group) const {
    return analysis_.data.grouped && model_.own.any() ? analysis_.data.groups[group].label : "these fish";
  }

  std::string name_of(const Target& target) const {
    const Quantity& quantity = target.quantity;
    const std::string name = quantity.kind == Quantity::kLengthAtAge ? "the length at age " + show(quantity.at)
                             : quantity.kind == Quantity::kAgeAtLength
                                 ? "the age at length " + show(quantity.at)
                                 : model_.design.curve.parameters[quantity.slot].name;
    return analysis_.data.grouped && !target.is_common ? name + " (" + analysis_.data.groups[quantity.group].label + ")"
                                                       : name;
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
  bool runs_off(const Target& target) const {
    const CurveParameter::Kind kind = kind_of(target.quantity, model_);
    return model_.lacks_asymptote(analysis_.fit.optimum.coordinates[target.quantity.group]) &&
           (kind == CurveParameter::kRate ? target.value == 0
                                          : kind != CurveParameter::kCrossingAge && std::isinf(target.value));
  }

  bool is_flat(std::size_t group) const {
    const GroupCurve curve = analysis_.fit.curve(group);
    const Model::Part& part = model_.parts[group];
    return curve.length(part.last_age).a - curve.length(part.first_age).a < 1e-6 * model_.scales.longest;
  }

  void check_convergence() {
    if (!analysis_.fit.optimum.converged) {
      warnings_.push_back({"not-converged",
                           "The fit did not converge, so the estimates may not be the best ones and "
                           "should not be reported. Try a curve with fewer parameters, or fix one."});
    }
    if (!analysis_.comparison) return;
    Names subsets;
    for (const Fit& fit : analysis_.comparison->subsets) {
      const std::string differing = fit.model.own.any() ? listed(fit.model.design.names_of(fit.model.own)) : "nothing";
      if (!fit.optimum.converged) subsets.push_back("(" + differing + ")");
    }
    warn("comparison-not-converged", "The models in which the groups differ in ", subsets,
         " did not converge, so their tests and weights are approximate. Choose the differing parameters yourself "
         "(byGroup), or use a simpler curve.");
  }

  void check_growth() {
    Names flat;
    for (std::size_t group = 0; group < (model_.own.any() ? model_.parts.size() : 1); ++group) {
      if (is_flat(group)) flat.push_back(group_name(group));
    }
    warn("no-growth", "Length does not increase with age for ", flat,
         ", so the curve does not rise and says nothing about growth. Check the age and length columns, or add younger "
         "fish.");
  }

  void check_asymptotes() {
    Names none;
    Names open;
    for (const Target& target : analysis_.targets) {
      const std::size_t group = target.quantity.group;
      if (kind_of(target.quantity, model_) != CurveParameter::kAsymptote) continue;
      const std::string name = target.is_common ? "these fish" : group_name(group);
      if (has_no_asymptote(model_, group, analysis_.fit.optimum.coordinates[group])) {
        none.push_back(name);
      } else if (std::isinf(target.profile_upper) || std::isinf(target.estimate.upper)) {
        open.push_back(name);
      }
    }
    const std::string advice =
        " Lengths within the sampled ages are sound, but do not report Linf or K alone, nor "
        "extend the curve. Add older fish, or fix Linf from another source.";
    warn("no-asymptote", "Growth does not level off for ", none,
         ": the best asymptote is over ten times the longest fish. If it is infinite, Linf and ti have no value, and K "
         "may be on its bound of 0." +
             advice);
    warn("no-asymptote", "The data for ", open,
         " also fit growth that never levels off, so the asymptote has no upper limit." + advice);
  }

  void check_parameters() {
    warn("not-identifiable", "The data cannot determine ",
         names_where(Target::kParameter,
                     [&](const Target& target) { return !std::isfinite(target.estimate.value) && !runs_off(target); }),
         ": no one finite value fits best, so none is given. Sample more ages, fix a parameter, or use a simpler "
         "curve.");
    warn("open-limit", "The data set no limit, on one side or both, to ",
         names_where(Target::kParameter,
                     [&](const Target& target) {
                       const bool no_lower = !std::isfinite(target.estimate.lower) || std::isinf(target.profile_lower);
                       const bool no_upper = !std::isfinite(target.estimate.upper) || std::isinf(target.profile_upper);
                       return kind_of(target.quantity, model_) == CurveParameter::kAsymptote ? no_lower
                                                                                             : no_lower || no_upper;
                     }),
         analysis_.options.interval == Interval::kProfile ? ": values out to the end of the possible range fit almost "
                                                            "as well. Fish of more ages would close the interval."
                                                          : ": values out to the end of the possible range fit almost "
                                                            "as well. Use profile intervals, for these are too short.");
    warn("on-bound", "The best fit has ",
         names_where(Target::kParameter,
                     [&](const Target& target) {
                       const Link link = link_for(kind_of(target.quantity, model_), model_.scales);
                       const double place = link.nearest(target.value);
                       const bool bounded =
                           link.shape != Link::kArsinh || target.quantity.slot == kShapeSlot || !model_.anchored;
                       return std::isfinite(target.estimate.value) && bounded && !runs_off(target) &&
                              (place <= link.least + 1e-9 || place >= link.most - 1e-9);
                     }),
         " at the end of the range allowed, where standard errors mean little. Rely on the profile limits, or use a "
         "simpler curve.");
    Names rivals;
    for (const Target& target : analysis_.targets) {
      if (!std::isnan(target.rival)) rivals.push_back(name_of(target) + " " + show(target.rival, 3));
    }
    warn("several-optima", "A quite different curve, with ", rivals,
         ", fits almost as well, and the intervals do not include it. Unless biology rules it out, sample the ages "
         "that are missing.");
    warn("seasonal-shrinking", "The fit has ",
         names_where(Target::kParameter,
                     [&](const Target& target) {
                       return kind_of(target.quantity, model_) == CurveParameter::kAmplitude && target.value > 1;
                     }),
         " above 1, so the curve shrinks for part of each year. If fish cannot, fix C at 1.");
  }

  void check_predictions() {
    const auto is_unreached = [&](const Target& target) {
      return kind_of(target.quantity, model_) == CurveParameter::kCrossingAge && std::isinf(target.value) &&
             (target.use == Target::kPrediction || model_.design.constants.length != 0);
    };
    Names unreached = names_where(Target::kPrediction, is_unreached);
    for (const std::string& name : names_where(Target::kParameter, is_unreached)) unreached.push_back(name);
    warn("length-not-reached", "There is no value for ", unreached,
         ", because the curve never passes through that length. Single fish may; ask for a length within the curve's "
         "range.");
    warn("open-limit", "The data set no limit, on one side or both, to ",
         names_where(Target::kPrediction,
                     [&](const Target& target) { return !is_unreached(target) && lacks_limit(target); }),
         ": curves that fit almost as well differ without bound there. Ask for a value nearer to the sampled fish.");
    warn("not-identifiable", "The data cannot determine ",
         names_where(
             Target::kPrediction,
             [&](const Target& target) { return !is_unreached(target) && !std::isfinite(target.estimate.value); }),
         ": curves that fit equally well differ there. Sample more ages.");
    warn("extrapolation", "No fish of the sample informs ",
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
    warnings_.push_back(
        {"open-limit", "The bands have gaps at ages where the data do not determine the curve. Sample those ages."});
  }

  void check_bootstrap() {
    if (analysis_.options.interval != Interval::kBootstrap) return;
    const std::string of_all = " of " + show(analysis_.options.replicates) + " bootstrap replicates ";
    if (const std::size_t failed = analysis_.options.replicates - analysis_.bootstrap.size()) {
      warnings_.push_back(
          {"replicates-failed", show(failed) + of_all +
                                    "had too few ages or did not converge. The limits come from the rest, "
                                    "and so may be too narrow. Compare them with profile intervals."});
    }
    if (const std::size_t lost = analysis_.replicates_without_asymptote) {
      warnings_.push_back(
          {"replicates-no-asymptote", show(lost) + of_all +
                                          "have no asymptote. They are kept, at the top of Linf's range, so "
                                          "the limits allow for them. Older fish would make them rarer."});
    }
  }

  void check_scatter() {
    if (is_exact(analysis_.fit)) {
      warnings_.push_back({"no-scatter",
                           "Every length lies exactly on the curve, so intervals have no width and there is "
                           "no likelihood. Check that these are measured lengths, not fitted ones."});
    } else if (std::isnan(analysis_.goodness.aicc) ||
               (analysis_.comparison && analysis_.comparison->subsets.back().df() <= 2)) {
      warnings_.push_back({"few-fish",
                           "There are too few fish for AICc, which needs three more than the curves have "
                           "parameters. The scatter, too, is barely measured. Add fish."});
    }
    const Diagnostics& diagnostics = analysis_.diagnostics;
    if (diagnostics.outlier_count == 0) return;
    std::vector<std::uint32_t> lines;
    for (const Outlier& outlier : diagnostics.outliers) lines.push_back(outlier.line);
    std::sort(lines.begin(), lines.end());
    lines.resize(diagnostics.outlier_count);
    warnings_.push_back({"outliers", counted(diagnostics.outlier_count, "row lies", "rows lie") +
                                         " farther from the curve than chance explains: " + listed_lines(lines) +
                                         ". Nothing was left out for this. Check your records, and exclude what is "
                                         "wrong; if the scatter grows with length, try cv errors."});
  }

  const Analysis& analysis_;
  const Model& model_;
  Warnings warnings_;
};

}  // namespace

Warnings warnings_of(const Analysis& analysis) { return Reviewer(analysis).review(); }

}  // namespace annuli::curve
