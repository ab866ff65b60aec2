#include "api/increment/warnings.hpp"

#include <algorithm>

#include "api/asymptotes.hpp"
#include "api/outliers.hpp"

namespace annuli::increment {
namespace {

using Names = std::vector<std::string>;

class Reviewer {
 public:
  Reviewer(const Analysis& analysis, const Sample& sample)
      : analysis_(analysis), tags_(analysis.tags), options_(analysis.options), sample_(sample) {}

  void check_convergence(const std::optional<GroupTest>& test) {
    Names failed;
    for (std::size_t i = 0; i < analysis_.fits.size(); ++i) {
      if (!analysis_.fits[i].peak.converged)
        failed.push_back(analysis_.fits.size() > 1 ? tags_.groups[i] : "these fish");
    }
    warn("not-converged", Severity::kSerious, "The fit did not converge for ", failed,
         ", so the estimates may not be the best ones, have no intervals, and should not be reported. Try a simpler "
         "model, or fix a parameter.");
    Names models;
    for (const Peak& peak : analysis_.models) {
      if (!peak.converged && failed.empty()) models.push_back(terms_in_words(peak.terms));
    }
    warn("comparison-not-converged", Severity::kCaution, "The models with the terms ", models,
         " did not converge, so they are ranked last. Choose the terms yourself to compare.");
    if (test && failed.empty() && (!test->converged || std::isnan(test->p))) {
      warnings.push_back({"comparison-not-converged", Severity::kCaution,
                          "The test between the groups could not be made exactly, for a fit behind it did not converge "
                          "or there are too few clusters. Compare the groups' intervals instead."});
    }
  }

  void check_asymptotes() {
    Names flat;
    Names none;
    Names open;
    std::vector<GroupAsymptote> reported;
    for (const Parameter& parameter : analysis_.parameters) {
      const std::size_t group = parameter.group.value_or(0);
      if (parameter.reported.name != "Linf") continue;
      const std::string name = tags_.grouped ? tags_.groups[group] : "these fish";
      if (!grows(group)) {
        flat.push_back(name);
      } else if (lacks_asymptote(group)) {
        none.push_back(name);
      } else {
        if (std::isinf(parameter.estimate.upper)) open.push_back(name);
        reported.push_back({tags_.groups[group], parameter.estimate.value, parameter.fit->cells.scales.longest});
      }
    }
    warn("no-growth", Severity::kSerious, "There is no growth on average among ", flat,
         ", so the fit says nothing of it. Check that the release and recapture lengths are not swapped.");
    // Francis's model is about growth at the sampled lengths, which needs no asymptote.
    const Severity severity = options_.model == ModelKind::kFrancis ? Severity::kCaution : Severity::kSerious;
    const std::string advice =
        " Growth at the sampled lengths is sound, but do not report Linf or K, nor extend the curve. Tag longer fish, "
        "or fix Linf from another source in the fabens or laslett model.";
    warn("no-asymptote", severity, "Growth does not level off for ", none,
         ": the asymptote is infinite, or over ten times the longest fish." + advice);
    warn("no-asymptote", severity, "The data for ", open,
         " also fit growth that never levels off, so the asymptote has no upper limit." + advice);
    const std::size_t before = warnings.size();
    warn_of_extrapolation(warnings, reported, "Tag longer fish, or fix Linf from another source.",
                          "Growth at the sampled lengths still holds.");
    if (warnings.size() > before) warnings.back().severity = std::min(warnings.back().severity, severity);
  }

  void check_parameters() {
    const auto is_lost = [](const Parameter& parameter) { return std::isnan(parameter.estimate.value); };
    const auto is_on_bound = [](const Parameter& parameter) {
      return parameter.reported.place && parameter.fit->maximum.is_on_bound(*parameter.reported.place);
    };
    warn("not-identifiable", Severity::kSerious, "The data cannot determine ",
         names_where([&](const Parameter& parameter) { return is_lost(parameter) && parameter.reported.name != "w"; }),
         ": no one value fits best, so none is given. Tag fish of more lengths and times at liberty, fix a parameter, "
         "or use a simpler model.");
    warn("not-identifiable", Severity::kNote, "The fit has no season, so the time of fastest growth, ",
         names_where([&](const Parameter& parameter) { return is_lost(parameter) && parameter.reported.name == "w"; }),
         ", has no value.");
    warn("on-bound", Severity::kCaution, "The best fit has ", names_where(is_on_bound),
         " at the end of the range allowed. That end is one limit, and there is no standard error. The other standard "
         "errors take it as known.");
    warn("open-limit", Severity::kCaution, "The data set no limit, on one side or both, to ",
         names_where([&](const Parameter& parameter) {
           const Estimate& estimate = parameter.estimate;
           const bool any_time = parameter.reported.name == "w" &&
                                 std::max(estimate.upper - estimate.value, estimate.value - estimate.lower) > 0.499;
           return !is_lost(parameter) && (any_time || !std::isfinite(estimate.lower) || std::isnan(estimate.upper) ||
                                          (std::isinf(estimate.upper) && parameter.reported.name != "Linf"));
         }),
         ": values out to the end of the possible range fit almost as well, or the limit could not be found. More "
         "returns would close the interval.");
  }

  void check_other_optima() {
    Names values;
    for (const Parameter& parameter : analysis_.parameters) {
      const Fit& fit = *parameter.fit;
      if (!parameter.reported.place || parameter.reported.name == "w") continue;
      for (std::size_t i = 0; i < fit.peak.other_values.size(); ++i) {
        const double value =
            parameter.reported.function(FirstOrder<1>(fit.peak.other_values[i][*parameter.reported.place])).value;
        const bool is_near =
            2 * (fit.peak.log_likelihood - fit.peak.other_heights[i]) < std::pow(fit.critical_value(), 2);
        if (!is_near || !(value < parameter.estimate.lower || value > parameter.estimate.upper)) continue;
        values.push_back(name_of(parameter) + " " + show(value, 3));
        break;
      }
    }
    warn("several-optima", Severity::kCaution, "A quite different fit, with ", values,
         ", is almost as good, and the intervals do not include it. Unless biology rules it out, report both.");
  }

  void check_meaning() {
    if (options_.model == ModelKind::kLaslett) return;
    bool has_asymptote = false;
    for (std::size_t group = 0; group < tags_.groups.size(); ++group)
      has_asymptote |= grows(group) && !lacks_asymptote(group);
    if (!has_asymptote) return;
    Remedy remedy{"Give each fish its own Linf",
                  {{"model", std::string("laslett")}, {"terms", {}}, {"referenceLengths", {}}}};
    if (options_.model == ModelKind::kFrancis) remedy.changes.emplace_back("fixed", std::monostate());
    if (analysis_.choices.unused_aged == 0) remedy.changes.emplace_back("curve", std::monostate());
    warnings.push_back({"not-length-at-age", Severity::kCaution,
                        "This model predicts growth from a length, but its Linf and K are not those of length at age. "
                        "When fish differ in Linf by about 10 %, it puts K about 20 % low and Linf about 10 % high. "
                        "Laslett's model allows for that.",
                        remedy});
  }

  void check_fish(const Diagnostics& diagnostics) {
    constexpr double kManyAbove = 0.05;
    std::vector<std::uint32_t> above;
    for (const TagPair& pair : tags_.pairs) {
      if (options_.model != ModelKind::kLaslett && pair.release > asymptotes_[pair.group] && grows(pair.group))
        above.push_back(pair.line);
    }
    if (!above.empty()) {
      warnings.push_back(
          {"above-asymptote", above.size() > kManyAbove * tags_.pairs.size() ? Severity::kCaution : Severity::kNote,
           counted(above.size(), "fish was", "fish were") + " longer than Linf at release: " + listed_lines(above) +
               ". They stay in the fit, which expects them to shrink. Many such fish are a sign that each has its own "
               "Linf."});
    }
    if (diagnostics.outliers.empty()) return;
    std::vector<std::uint32_t> lines;
    for (const auto [index, residual] : diagnostics.outliers)
      lines.push_back(index < tags_.pairs.size() ? tags_.pairs[index].line
                                                 : tags_.aged[index - tags_.pairs.size()].line);
    std::sort(lines.begin(),
              lines.begin() + std::min(std::ssize(lines), static_cast<std::ptrdiff_t>(kMostListedOutliers)));
    if (analysis_.fits[0].peak.terms[kOutliers]) {
      warnings.push_back({"outliers", Severity::kNote,
                          counted(lines.size(), "pair is", "pairs are") +
                              " more likely outliers than not: " + listed_lines(lines) +
                              ". The model already gives them little weight. Check your records all the same."});
    } else {
      warnings.push_back({"outliers", severity_of_outliers(lines.size(), tags_.pairs.size() + tags_.aged.size()),
                          counted(lines.size(), "row lies", "rows lie") +
                              " farther from the fit than chance explains: " + listed_lines(lines) +
                              ". Nothing was left out for this. Check your records, and exclude what is wrong."});
    }
  }

  void check_sample() {
    constexpr double kFewClusters = 15;
    constexpr double kPairsForParameter = 5;
    if (!tags_.in_other_unit.empty()) {
      warnings.push_back(
          {"other-unit", Severity::kCaution,
           "A length or a time seems to be in another unit than the rest, or mistyped, on " +
               listed_lines(tags_.in_other_unit) +
               ". No fish grows or shrinks like that, so those pairs are left out. Correct them in the file."});
    }
    warn("group-too-small", Severity::kCaution, "Left out of the fit: ", tags_.small_groups,
         ". A group needs " + show(kFewestPairs) + " pairs of lengths with some time at liberty.");
    const auto any_fit = [&](auto test) { return std::any_of(analysis_.fits.begin(), analysis_.fits.end(), test); };
    if (any_fit([](const Fit& fit) { return fit.cells.pair_count < kPairsForParameter * fit.peak.parameters; })) {
      warnings.push_back({"few-fish", Severity::kCaution,
                          "There are fewer than five pairs for each parameter, so the model may be fitting chance, and "
                          "its intervals may be too narrow. Use fewer terms or groups, or the fabens model."});
    }
    if (tags_.clustered && any_fit([](const Fit& fit) { return fit.cells.clusters < kFewClusters; })) {
      warnings.push_back({"few-clusters", Severity::kCaution,
                          "There are fewer than " + show(kFewClusters) + " clusters of \"" +
                              sample_.roles.at("cluster").name +
                              "\". The intervals rest on the differences between so few, so they are wide, and "
                              "themselves uncertain."});
    }
    const Fit& fit = analysis_.fits[0];
    if (options_.model == ModelKind::kFabens &&
        fit.model->likelihood.links().back().is_infinite(fit.maximum.point.tail(1)[0])) {
      warnings.push_back({"no-scatter", Severity::kSerious,
                          "Every increment lies exactly on the curve, so intervals have no width and there is no "
                          "likelihood. Check that these are measured lengths, not fitted ones."});
    }
    if (options_.successive && sample_.has("id") && !tags_.clustered) {
      warnings.push_back({"pairs-not-independent",
                          Severity::kCaution,
                          "Successive steps of one fish share its own growth and a measured length, but are taken as "
                          "independent. The intervals may be too narrow.",
                          {"Treat each fish as a cluster", {{"columns.cluster", sample_.roles.at("id").name}}}});
    }
  }

  void check_options() {
    for (const auto& [term, reason] : analysis_.choices.left_out) {
      warnings.push_back({"term-left-out", Severity::kNote,
                          "The term " + std::string(kTermNames[term]) + " was not tried, because " + reason + "."});
    }
    if (analysis_.choices.unused_aged > 0) {
      warnings.push_back(
          {"option-unused",
           Severity::kCaution,
           "The " + counted(analysis_.choices.unused_aged, "aged fish is", "aged fish are") +
               " not in this fit, for only Laslett's model uses them.",
           {"Fit the tags and the aged fish together",
            {{"model", std::string("laslett")}, {"terms", {}}, {"referenceLengths", {}}, {"fixed", {}}}}});
    }
    const auto unused = [&](bool is_unused, const std::string& key, const std::string& reason) {
      if (is_unused)
        warnings.push_back(
            {"option-unused", Severity::kNote, "The option \"" + key + "\" has no effect, " + reason + "."});
    };
    unused(options_.model != ModelKind::kFrancis && options_.terms, "terms", "for it belongs to Francis's model");
    unused(options_.model != ModelKind::kFrancis && !options_.reference_lengths.empty(), "referenceLengths",
           "for it belongs to Francis's model");
    unused(options_.successive && !sample_.has("id"), "pairs", "for each row is already one pair");
    unused(options_.liberty_unit.value_or(0) > 0 && !sample_.has("timeAtLiberty"), "libertyUnit",
           "for the times come from dates");
    Names unaged;
    for (std::size_t i = 0; !tags_.aged.empty() && i < analysis_.fits.size(); ++i) {
      if (analysis_.fits[i].cells.aged_count == 0) unaged.push_back(tags_.groups[i]);
    }
    warn("group-not-aged", Severity::kCaution, "No fish was aged in ", unaged,
         ", so there is no t0 or length at age there, and that curve counts years from its shortest release length.");
  }

  Warnings warnings;

 private:
  // Warns if there are any names, which stand between the two texts.
  void warn(const std::string& code, Severity severity, const std::string& before, const Names& names,
            const std::string& after) {
    if (!names.empty()) warnings.push_back({code, severity, before + listed(names) + after});
  }

  // By group; infinite where there is none.
  std::vector<double> find_asymptotes() const {
    std::vector<double> asymptotes;
    for (std::size_t group = 0; group < tags_.groups.size(); ++group) {
      const auto [fit, own] = analysis_.place_of(group);
      const GrowthRate<double> growth = growth_of(*fit.model, fit.peak.values, own);
      const double h = growth.origin + growth.speed / growth.rate;
      asymptotes.push_back(
          growth.rate > 0 && (growth.scale != LengthScale::kInverse || h < 0) ? from_scale(growth.scale, h) : HUGE_VAL);
    }
    return asymptotes;
  }

  bool grows(std::size_t group) const { return growing_[group]; }

  std::vector<bool> find_growing() const {
    std::vector<double> sums(tags_.groups.size());
    for (const TagPair& pair : tags_.pairs) sums[pair.group] += pair.count * pair.increment() * pair.liberty;
    std::vector<bool> growing;
    growing.reserve(sums.size());
    for (const double sum : sums) growing.push_back(sum > 0);
    return growing;
  }

  bool lacks_asymptote(std::size_t group) const {
    return asymptotes_[group] > kNoAsymptote * analysis_.place_of(group).first.cells.scales.longest;
  }

  std::string name_of(const Parameter& parameter) const {
    return parameter.reported.name +
           (tags_.grouped && parameter.group ? " (" + tags_.groups[*parameter.group] + ")" : "");
  }

  // Without those that another warning accounts for.
  template <class Test>
  Names names_where(Test test) const {
    Names names;
    for (const Parameter& parameter : analysis_.parameters) {
      const bool of_curve = parameter.reported.name == "Linf" || parameter.reported.name == "K";
      const std::size_t group = parameter.group.value_or(0);
      if (!parameter.fit->peak.converged ||
          (of_curve && (lacks_asymptote(group) || !grows(group)) && !options_.fixed.contains("Linf")))
        continue;
      if (test(parameter)) names.push_back(name_of(parameter));
    }
    return names;
  }

  const Analysis& analysis_;
  const Tags& tags_;
  const Options& options_;
  const Sample& sample_;
  std::vector<double> asymptotes_ = find_asymptotes();
  std::vector<bool> growing_ = find_growing();
};

}  // namespace

std::string terms_in_words(Terms terms) {
  std::string words;
  for (int term = 0; term < kTermCount; ++term) {
    if (terms[term]) words += (words.empty() ? "" : "+") + std::string(kTermNames[term]);
  }
  return words.empty() ? "none" : words;
}

Warnings warnings_of(const Analysis& analysis, const Diagnostics& diagnostics, const std::optional<GroupTest>& test,
                     const Sample& sample) {
  Reviewer reviewer(analysis, sample);
  reviewer.check_convergence(test);
  reviewer.check_asymptotes();
  reviewer.check_parameters();
  reviewer.check_other_optima();
  reviewer.check_meaning();
  reviewer.check_fish(diagnostics);
  reviewer.check_sample();
  reviewer.check_options();
  return reviewer.warnings;
}

}  // namespace annuli::increment
