#include "methods/increment/choices.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "data/messages.hpp"
#include "methods/increment/francis.hpp"
#include "methods/increment/laslett.hpp"
#include "numerics/summaries.hpp"

namespace annuli::increment {
namespace {

void check_curve(const Options& options, ModelKind model, const Tags& tags) {
  if (options.curve == LengthScale::kPlain || model == ModelKind::kFabens) return;
  const std::string opening =
      std::string("The option \"curve\" can be ") + kCurveNames[static_cast<int>(options.curve)];
  if (model == ModelKind::kFrancis)
    throw Refusal(opening + " only in the fabens model, or in the laslett model with aged fish.");
  std::vector<bool> has_aged(tags.groups.size());
  for (const AgedFish& fish : tags.aged) has_aged[fish.group] = true;
  const std::size_t lacking = std::find(has_aged.begin(), has_aged.end(), false) - has_aged.begin();
  if (lacking == has_aged.size()) return;
  throw Refusal(opening + " in the laslett model only with aged fish" +
                (tags.grouped ? ", and " + tags.groups[lacking] + " has none" : "") +
                ". Add some, or use the fabens model.");
}

void check_fixed(const Options& options, ModelKind model, const Tags& tags) {
  std::vector<std::string> names{"Linf", "K"};
  if (model == ModelKind::kFrancis) names = {"gAlpha", "gBeta", "s", "nu", "m", "p", "u", "w"};
  if (model == ModelKind::kLaslett) names.insert(names.end(), {"cvLinf", "sigma", "meanLogAge", "sdLogAge"});
  if (!tags.aged.empty()) names.push_back(curve_of(options).location);
  for (const auto& [name, value] : options.fixed) {
    if (std::find(names.begin(), names.end(), name) != names.end()) continue;
    throw Refusal("The option \"fixed." + name + "\" is no parameter of this fit. The " +
                  kModelNames[static_cast<int>(model)] + " model can fix " + listed(names) + ".");
  }
}

std::vector<double> usual_references(const Tags& tags) {
  // A row of many fish counts as that many, up to a number that keeps the list short.
  constexpr double kMostListed = 2e6;
  double fish = 0;
  for (const TagPair& pair : tags.pairs) fish += pair.count;
  std::vector<double> lengths;
  for (const TagPair& pair : tags.pairs)
    lengths.insert(lengths.end(), static_cast<std::size_t>(std::ceil(pair.count * std::min(1.0, kMostListed / fish))),
                   pair.release);
  std::vector<double> references{quantile(lengths, 0.1), quantile(lengths, 0.9)};
  if (references[0] < references[1]) return references;
  throw Refusal("Nearly all the fish were released at one length, " + show(references[0]) +
                ", so there are no two to give growth at. Choose them in the option \"referenceLengths\", or use the "
                "fabens model.");
}

std::size_t months_in(const Tags& tags) {
  std::set<int> months;
  for (const TagPair& pair : tags.pairs) {
    for (const double date : {pair.date, pair.date + pair.liberty})
      months.insert(static_cast<int>(12 * (date - std::floor(date))));
  }
  return months.size();
}

// The share of the increments that equal the commonest.
double tied_share(const Tags& tags) {
  // Differences of rounded lengths are not exact.
  const double resolution = 1e-9 * tags.pairs[0].release;
  std::map<double, double> counts;
  double all = 0;
  double most = 0;
  for (const TagPair& pair : tags.pairs) {
    all += pair.count;
    most = std::max(most, counts[std::round(pair.increment() / resolution)] += pair.count);
  }
  return most > 1 ? most / all : 0;
}

void choose_terms(const Tags& tags, Choices& choices) {
  constexpr std::size_t kFewestMonths = 4;
  constexpr double kMostTied = 1.0 / 3;
  // In years: about an hour.
  constexpr double kSameTime = 1e-4;
  const Terms fixed = fixed_terms(choices.options);
  choices.most = fixed | choices.options.terms.value_or(Terms().set().set(kSeason, tags.dated));
  if (choices.most[kSeason] && !tags.dated) {
    throw Refusal(std::string("The option \"") + (fixed[kSeason] ? "fixed" : "terms") +
                  "\" asks for a season, which needs the date of every release. Choose the columns of dates.");
  }
  if (choices.options.terms) return;
  const auto leave_out = [&](Term term, bool is_unfit, const std::string& reason) {
    if (!is_unfit || fixed[term] || !choices.most[term]) return;
    choices.most.reset(term);
    choices.left_out.push_back({term, reason});
  };
  const auto [shortest, longest] = std::minmax_element(
      tags.pairs.begin(), tags.pairs.end(), [](const TagPair& a, const TagPair& b) { return a.liberty < b.liberty; });
  leave_out(kBias, longest->liberty - shortest->liberty < kSameTime,
            "every fish was at liberty for the same time, so a bias of measurement cannot be told from growth");
  const double tied = tied_share(tags);
  leave_out(kOutliers, tied > kMostTied,
            show(100 * tied, 2) + " % of the increments are equal, and the rest would all pass for outliers");
  leave_out(kSeason, tags.dated && months_in(tags) < kFewestMonths,
            "the dates fall in fewer than four months of the year");
}

}  // namespace

Choices choices_for(Options options, Tags& tags) {
  const ModelKind model = options.model.value_or(tags.aged.empty() ? ModelKind::kFrancis : ModelKind::kLaslett);
  options.model = model;
  Choices choices{std::move(options)};
  if (model != ModelKind::kLaslett) {
    for (const AgedFish& fish : std::exchange(tags.aged, {})) choices.unused_aged += fish.count;
  }
  check_curve(choices.options, model, tags);
  check_fixed(choices.options, model, tags);
  if (!choices.options.ages.empty() && tags.aged.empty()) {
    throw Refusal(
        "The option \"predict.ages\" needs aged fish, in the laslett model, for tags alone give no ages. Ask for the "
        "growth from a length instead.");
  }
  if (model != ModelKind::kFrancis) return choices;
  if (choices.options.reference_lengths.empty()) choices.options.reference_lengths = usual_references(tags);
  choose_terms(tags, choices);
  return choices;
}

}  // namespace annuli::increment
