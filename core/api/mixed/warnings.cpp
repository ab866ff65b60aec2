#include "api/mixed/warnings.hpp"

#include <set>

#include "api/asymptotes.hpp"
#include "api/outliers.hpp"
#include "methods/mixed/correlation_trial.hpp"
#include "methods/mixed/estimates.hpp"
#include "methods/mixed/individuals.hpp"
#include "methods/mixed/stocks.hpp"

namespace annuli::mixed {
namespace {

constexpr std::size_t kFewRecaptures = 10;
constexpr std::size_t kMostCodes = 30;

// The number of different values in a column that could hold codes of categories; otherwise 0.
std::size_t codes_in(const Column& column) {
  if (column.is_category()) return 0;
  std::set<double> codes;
  for (const double value : column.values) {
    codes.insert(value);
    if (value != std::floor(value) || codes.size() > std::min(kMostCodes, column.values.size() / 2)) return 0;
  }
  return codes.size();
}

void warn_of_codes(Report& report) {
  for (const Column& column : report.tagged().predictors) {
    const std::size_t codes = codes_in(column);
    if (codes < 2) continue;
    Names categories = report.options.categories;
    categories.push_back(column.name);
    warn(report, "predictor-as-number", Severity::kCaution,
         column.name + " has only " + show(codes) +
             " different values, all whole numbers, and was taken as a quantity with one "
             "slope. If the numbers are labels, "
             "such as codes of populations or years of birth, take them as categories, so that each gets its "
             "own estimate.",
         {"Take " + column.name + " as categories", {{"categories", categories}}});
  }
}

void warn_of_optima(Report& report, const Outcome& outcome) {
  // An AIC within 6.
  constexpr int kCloseLogLikelihood = 3;
  if (outcome.other_optima.empty()) return;
  const Group& group = report.groups.list[report.groups.largest(1).front()];
  const auto curve_at = [&](const Eigen::VectorXd& unknowns) {
    const Eigen::Vector3d values = typical(group.row, unknowns);
    const auto shown = [&](int k) {
      return show(natural_estimate(report.tagged().units, k, values[k], 0, 0).value, 3);
    };
    return "(Linf " + shown(kLinf) + ", K " + shown(kRate) + ")";
  };
  const Eigen::Index size = report.problem().size();
  Names gaps;
  for (std::size_t k = 0; k < outcome.other_optima.size(); ++k) {
    const Eigen::Map<const Eigen::VectorXd> unknowns(&outcome.other_unknowns[k * size], size);
    gaps.push_back(show(2 * outcome.other_optima[k], 3) + " " + curve_at(unknowns));
  }
  const bool close = outcome.other_optima.front() < kCloseLogLikelihood;
  warn(report, "several-optima", close ? Severity::kCaution : Severity::kNote,
       "The likelihood has more than one peak. The highest found is reported " + curve_at(report.solution.unknowns) +
           "; at the " + (gaps.size() == 1 ? "other" : "others") + " the AIC is worse by " + listed(gaps) + ". " +
           (group.label.empty() ? "" : "These values are for " + group.label + ", the largest group. ") +
           (close ? "Other parameters fit about as well, and the intervals do not show it. Try "
                    "another curve or fewer predictors."
                  : "A program that starts from one guess may report a lower peak. Compare another curve "
                    "before reading much into Linf or K."));
}

void warn_of_integration(Report& report) {
  // Non-Gaussian fish bias the fit less than linearised ones, so more are allowed: this many, or this share.
  constexpr double kFewDoubtful = 2.0;
  constexpr double kMostDoubtfulShare = 0.01;
  const Likelihood& likelihood = report.solution.likelihood;
  const auto fish = static_cast<double>(report.tagged().fish.size());
  const double doubtful = likelihood.unreliable_count() + likelihood.non_gaussian_count();
  if (report.of_stocks()) {
    if (likelihood.unreliable_count() == 0 && doubtful <= std::max(kFewDoubtful, kMostDoubtfulShare * fish)) return;
    warn(report, "approximation-rough", Severity::kCaution,
         "Quite different curves fit " + counted(doubtful, "stock", "stocks") +
             " about equally well. The Laplace approximation is rough there, so the AIC, the standard deviations and "
             "those stocks' pooled estimates may be off. Let fewer parameters vary by stock.");
  } else if (report.problem().by_quadrature) {
    if (report.options.integration == Integration::kAutomatic) {
      warn(report, "quadrature-used", Severity::kNote,
           "Quite different curves fit some fish about equally well, and the Laplace approximation breaks down "
           "on them, so the likelihood was found by quadrature instead. The estimates are the better for it, but "
           "the AIC is good only to a few units in a thousand fish. To compare it closely with another model's, "
           "integrate both by quadrature.");
    }
    if (doubtful > kMostUnreliableByQuadrature * fish) {
      warn(report, "approximation-rough", Severity::kCaution,
           "The quadrature is coarse for " + counted(doubtful, "fish", "fish") +
               ", so the AIC and the standard deviations may be off. Let fewer "
               "parameters vary by fish.");
    }
  } else if (likelihood.unreliable_count() > kMostUnreliableByLaplace * fish ||
             doubtful > std::max(kFewDoubtful, kMostDoubtfulShare * fish)) {
    warn(report, "approximation-rough", Severity::kCaution,
         "Quite different curves fit " + counted(doubtful, "fish", "fish") +
             " about equally well. The Laplace approximation flatters such fish, so the AIC may be too low and "
             "the standard deviations and correlations biased. Integrate by quadrature, which is slower, or let "
             "fewer parameters vary by fish.",
         use_quadrature(report));
  }
}

// A standard deviation can vanish only because the model takes the effects as independent, so that is tried first.
void warn_of_zero_deviations(Report& report, const Names& names) {
  const Remedy remedy = estimate_correlations(report);
  const double gain = remedy.changes.empty() ? kNone : aic_gain_from_correlations(report.solution);
  if (gain > kClearGain) {
    warn(report, "correlation-matters", Severity::kSerious,
         "The fish seem not to vary in " + listed(names) +
             " only because the model takes a fish's parameters as independent. With correlations between them, "
             "the AIC falls by at least " +
             show(std::floor(gain)) + ". Do not use these standard deviations, nor the predictions for single fish.",
         remedy);
  }
  const char* verdict = gain > kClearGain ? ", on its bound. "
                        : std::isnan(gain)
                            ? ". "
                            : ", and correlations between a fish's parameters do not clearly improve the fit. ";
  warn(report, "sd-at-zero", gain > kClearGain ? Severity::kNote : Severity::kCaution,
       "The standard deviation between fish in " + listed(names) + " is estimated at 0" + verdict +
           "It has no standard error" + (report.problem().model.correlated ? " and no correlations" : "") +
           ", and its one-sided interval shows how much variation this model still allows.");
}

void warn_of_stocks_as_fish(Report& report) {
  // Of the lengths. Tagged fish are seldom measured twice at one age.
  constexpr double kLeastRepeats = 1.0 / 3;
  const double share = share_like_stocks(report.tagged());
  if (share < kLeastRepeats) return;
  // Naming one column makes the remedy carry them all, and so the id, which is not guessed for stocks.
  Remedy remedy{"Fit them as stocks",
                {{"subjects", std::string("stocks")}, {"columns.age", report.sample.roles.at("age").name}}};
  if (report.options.replicates > 0) remedy.changes.emplace_back("validate", std::monostate());
  if (!report.options.tags.empty()) remedy.changes.emplace_back("predict.tags", std::monostate());
  if (report.options.integration == Integration::kQuadrature)
    remedy.changes.emplace_back("integration", std::monostate());
  if (report.options.has_richards()) remedy.changes.emplace_back(report.options.curves_key, std::monostate());
  warn(
      report, "fish-look-like-stocks", Severity::kSerious,
      "Each value of " + report.sample.roles.at("id").name + " was taken as one tagged fish, but " +
          show(100 * share, 2) +
          " % of the lengths are further lengths at an age that it already has. If it names lakes, years or hauls, "
          "fit them as stocks: fish are then counted rightly, and each stock gets its own and its pooled estimates. If "
          "these are single fish, give their ages with the fraction of the year.",
      remedy);
}

}  // namespace

void warn(Report& report, const std::string& code, Severity severity, const std::string& message, Remedy remedy) {
  report.result.warnings.push_back({code, severity, message, std::move(remedy)});
}

Remedy use_quadrature(const Report& report) {
  if (report.options.integration == Integration::kQuadrature) return {};
  return {"Integrate by quadrature", {{"integration", std::string("quadrature")}}};
}

Remedy estimate_correlations(const Report& report) {
  const Problem& problem = report.problem();
  const bool applies = !problem.model.correlated && problem.pairs.size() > 1 &&
                       (!report.of_stocks() || can_correlate(*problem.design, problem.model));
  return applies ? Remedy{"Estimate the correlations", {{"correlated", true}}} : Remedy();
}

void warn_of_data(Report& report) {
  const Tagged& tagged = report.tagged();
  for (const ChangingPredictor& changing : tagged.changing) {
    warn(report, "predictor-changes", Severity::kCaution,
         changing.column + " is not the same at every capture of " + (changing.tags.size() == 1 ? "tag " : "tags ") +
             listed(changing.tags) +
             ". That is a typing slip, or two fish with one tag, so they were left out. Correct the rows to bring "
             "them back.");
  }
  warn_of_codes(report);
  if (report.of_stocks()) return;
  warn_of_stocks_as_fish(report);
  if (report.problem().pairs.empty()) return;
  const std::size_t recaptured = report.recaptured();
  if (recaptured == 0) {
    warn(report, "no-recaptures", Severity::kSerious,
         "No fish was seen twice, so variation between individuals and measurement error are hardly separable: "
         "only the way in which the scatter changes with age tells them apart. Do not rely on the standard "
         "deviations or on single fish. Check that " +
             report.sample.roles.at("id").name + " is the column of tags, or use the curve method.");
  } else if (recaptured < kFewRecaptures) {
    warn(report, "few-recaptures", Severity::kCaution,
         "Only " + counted(recaptured, "fish was", "fish were") +
             " seen more than once, which is little from which to separate variation between "
             "individuals from measurement error. Mind the intervals of the standard "
             "deviations, or let only Linf vary.",
         report.problem().pairs.size() > 1
             ? Remedy{"Let only Linf vary", {{"random", std::vector<std::string>{"Linf"}}}}
             : Remedy());
  }
}

void warn_of_search(Report& report, const Outcome& outcome) {
  if (!report.solution.converged) {
    warn(report, "not-converged", Severity::kSerious,
         "The fit did not settle at a maximum of the likelihood, so the estimates are only the best found and "
         "have no intervals. Look for wrong ages or lengths, use fewer predictors, or let fewer parameters vary by " +
             report.subject() + ".");
  }
  warn_of_optima(report, outcome);
  warn_of_integration(report);
}

void warn_of_asymptotes(Report& report, std::vector<GroupAsymptote> asymptotes) {
  if (report.problem().model.terms[kLinf].empty()) asymptotes = {{"", asymptotes[0].asymptote, asymptotes[0].longest}};
  warn_of_extrapolation(report.result.warnings, asymptotes, "Add older fish, or compare a curve of another shape.");
}

void warn_of_variation(Report& report, const Variation& variation, const Names& at_zero, const Names& unlimited) {
  if (report.of_stocks()) {
    warn_of_stock_variation(report, at_zero);
  } else if (!at_zero.empty()) {
    warn_of_zero_deviations(report, at_zero);
  }
  if (variation.sigma.at_zero) {
    warn(report, "sigma-at-zero", Severity::kCaution,
         report.of_stocks()
             ? "The scatter of fish is estimated at 0: the curves pass through every length. The pooled intervals are "
               "then "
               "too narrow. Use stocks with more fish, or let fewer parameters vary by stock."
             : "The measurement error is estimated at 0: the curves pass through every length. Intervals for single "
               "fish are then too narrow. Use fish with more captures, or let fewer parameters vary by fish.");
  }
  if (variation.singular) {
    warn(report, "correlation-on-bound", Severity::kCaution,
         "The correlations are on the edge of what is possible: one of a " + report.subject() +
             "'s parameters follows exactly from "
             "the others. They have intervals but no standard errors. The data carry fewer kinds of variation than "
             "the model has; try letting one parameter fewer vary by " +
             report.subject() + ".");
  }
  if (report.solution.converged && !unlimited.empty()) {
    warn(report, "limit-missing", Severity::kCaution,
         "A limit of " + listed(unlimited) +
             " is missing, for the likelihood does not fall far enough on that side. The data "
             "say little about it; let fewer parameters vary by " +
             report.subject() + ".");
  }
}

void warn_of_shape(Report& report, const Estimate& shape) {
  const Remedy remedy = report.options.ranked
                            ? Remedy()
                            : Remedy{"Rank the three simpler curves",
                                     {{"candidates.curves", Names{"vonBertalanffy", "gompertz", "logistic"}}}};
  if (shape.value <= kLeastShape || shape.value >= kMostShape) {
    warn(report, "shape-on-bound", Severity::kSerious,
         "The shape of Richards's curve ran to the end of its range, " + show(kLeastShape) + " to " + show(kMostShape) +
             ". It has no interval, and those of Linf, K and ti are too narrow, for they take it as known. The fitted "
             "lengths hold within the ages seen. Use a curve of fixed shape.",
         remedy);
  } else if (report.solution.converged && std::isnan(shape.lower + shape.upper)) {
    warn(report, "shape-unsure", Severity::kCaution,
         "A limit of the shape of Richards's curve is missing, for very different shapes fit about as well. K and ti "
         "change with the shape, so they are less sure than their intervals say. Add younger or older fish, or use a "
         "curve of fixed shape.",
         remedy);
  }
  if (const std::size_t count = lengths_cut_off(report.solution); count > 0) {
    warn(report, "curve-cut-off", Severity::kCaution,
         "With a negative shape, Richards's curve is 0 up to some age, and " +
             counted(count, "length was", "lengths were") +
             " measured before that. The curve does not describe the youngest fish. Check their ages, filter them "
             "out, or use a curve of fixed shape.",
         remedy);
  }
}

void warn_of_terms(Report& report) {
  const Design& design = *report.problem().design;
  if (!design.aliased.empty()) {
    warn(report, "aliased", Severity::kNote,
         "Dropped from the model: " + listed(terms_in_words(report.curve(), design.aliased, true)) +
             ". Either they do not vary, or the other predictors already say the same, so the fit is "
             "as it would be with them. Remove them, or read the remaining coefficients as holding "
             "their effects too.");
  }

  std::vector<Coefficient> terms;
  Names parameters;
  for (const std::size_t k : unsupported_coefficients(report.solution)) {
    const Coefficient& coefficient = design.coefficients[k];
    if (coefficient.term.empty()) {
      parameters.push_back(parameter_name(report.curve(), coefficient.parameter));
    } else {
      terms.push_back(coefficient);
    }
  }
  if (!parameters.empty()) {
    warn(report, "not-identified", Severity::kSerious,
         "These data do not determine " + listed(parameters) +
             ": very different values fit equally well, as when growth is still straight at the oldest age or "
             "over by the youngest. The fitted lengths hold within the ages seen, but do not quote estimates "
             "that are marked as unsupported. Add older or younger fish, or try another curve.");
  }
  if (!terms.empty()) {
    warn(report, "unsupported-term", Severity::kCaution,
         "The data cannot support " + listed(terms_in_words(report.curve(), terms, true)) + ". Those " +
             report.subjects() +
             " are too few, or were seen at too few ages, to fix a curve of their own. Their "
             "estimates are marked as unsupported, and may have no interval; the others hold. Drop the term, or "
             "merge or filter out those levels.");
  }
}

void warn_of_unlisted_groups(Report& report) {
  const std::size_t groups = report.groups.list.size();
  if (groups <= kMostDrawnGroups) return;
  warn(report, "groups-capped", Severity::kNote,
       "The predictors make " + show(groups) + " groups. All are in the fit, but only the " + show(kMostDrawnGroups) +
           (report.of_stocks() ? " with most stocks have bands"
                               : " with most fish have bands, ranks and distributions") +
           (groups > kMostGroups ? ", and only " + show(kMostGroups) + " have estimates" : "") +
           ". Filter the table to see the others.");
}

void warn_of_unusual_fish(Report& report, const Names& tags) {
  if (tags.empty()) return;
  warn(report, "unusual-fish", severity_of_outliers(tags.size(), report.tagged().fish.size()),
       "The lengths of " + std::string(tags.size() == 1 ? "tag " : "tags ") + listed(tags) +
           " lie far outside what the model expects of any fish. They are in the fit, and widen "
           "the standard deviations. Check their ages and lengths against your records, and "
           "exclude a row only if it is wrong.");
}

void warn_of_missing_tags(Report& report, const Names& tags) {
  if (tags.empty()) return;
  warn(report, "tag-not-found", Severity::kCaution,
       "No fitted fish has the tag " + listed(tags, 10, "or") +
           ", so nothing is predicted for it. Check the spelling, and whether its rows were "
           "filtered out or skipped.");
}

void warn_of_unlisted_fish(Report& report, std::size_t fish_listed) {
  warn(report, "fish-capped", Severity::kNote,
       "All " + show(report.tagged().fish.size()) +
           " fish are in the fit, but the tables of single fish list an "
           "even sample of " +
           show(fish_listed) + ". Name any other tag to predict it, or raise the option \"listedFish\".");
}

}  // namespace annuli::mixed
