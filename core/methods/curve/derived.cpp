#include "methods/curve/derived.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "inference/wald.hpp"
#include "numerics/quadrature.hpp"
#include "numerics/summaries.hpp"

namespace annuli::curve {
namespace {

// Joins the interval of a length, of whatever kind, to that of the relation, by the method of variance estimates
// recovery (Zou & Donner 2008). The two are taken as independent, and the scatter of lengths as known.
// `log_length_of` gives the log of the length that has the weight wanted.
template <class LogLengthOf>
Estimate weight_from(const Estimate& length, const LengthWeight& relation, double level, LogLengthOf log_length_of) {
  // Relative, for a central difference.
  constexpr double kStep = 1e-5;
  const double critical = inference::student_critical_value(level, relation.df);
  const auto log_weight = [&](double at) { return at > 0 ? relation.log_weight_at(log_length_of(at)) : kNone; };
  // A length that is infinite or undetermined may still have a lower limit.
  if (!std::isfinite(length.value))
    return {.lower = relation.weight_at(std::exp(log_length_of(length.lower)), level).lower};
  const double centre = log_weight(length.value);
  const double own_se = relation.log_weight_se(log_length_of(length.value));
  const double slope = (log_weight(length.value * (1 + kStep)) - log_weight(length.value * (1 - kStep))) / (2 * kStep);
  const auto limit = [&](double end, int side) {
    return std::exp(centre + side * std::hypot(log_weight(end) - centre, critical * own_se));
  };
  return {std::exp(centre), std::exp(centre) * std::hypot(slope * length.se / length.value, own_se),
          length.lower <= 0 && length.value > 0 ? 0 : limit(length.lower, -1), limit(length.upper, 1)};
}

}  // namespace

std::vector<double> whole_ages(double youngest, double oldest, double most) {
  constexpr int kAgesWithinYears = 11;
  if (oldest - youngest < 2) return evenly_spaced(youngest, oldest, youngest == oldest ? 1 : kAgesWithinYears);
  const double step = std::ceil((oldest - youngest) / most);
  std::vector<double> ages;
  for (int i = 0; std::ceil(youngest) + i * step <= oldest; ++i) ages.push_back(std::ceil(youngest) + i * step);
  return ages;
}

std::vector<double> weighing_ages(const Analysis& analysis, std::size_t group) {
  // Each age costs a profile.
  constexpr double kMostAges = 100;
  constexpr double kMostInAllGroups = 5000;
  const std::vector<Record>& records = analysis.data.groups[group].records;
  std::vector<double> ages = whole_ages(records.front().age, records.back().age,
                                        std::min(kMostAges, kMostInAllGroups / analysis.data.groups.size()));
  ages.insert(ages.end(), analysis.options.ages.begin(), analysis.options.ages.end());
  std::sort(ages.begin(), ages.end());
  ages.erase(std::unique(ages.begin(), ages.end()), ages.end());
  return ages;
}

std::vector<Quantity> ingredients_of(const Analysis& analysis) {
  const Model& model = analysis.fit.model;
  std::vector<Quantity> quantities;
  for (std::size_t group = 0; group < model.parts.size(); ++group) {
    if (!analysis.length_weight.empty() && analysis.length_weight[analysis.data.groups[group].code]) {
      for (const double age : weighing_ages(analysis, group))
        quantities.push_back({Quantity::kLengthAtAge, group, age});
      quantities.push_back({Quantity::kAsymptote, group});
    }
    if (!analysis.options.assessment || !has_growth_performance(model)) continue;
    quantities.insert(quantities.end(),
                      {{Quantity::kAsymptote, group}, {Quantity::kPerformance, group, model.scales.span}});
    // The rest are for Stock Synthesis, which has no seasonal curve.
    if (model.design.curve.family.seasonal) continue;
    quantities.insert(quantities.end(), {{Quantity::kLengthAtAge, group, model.design.constants.first_age},
                                         {Quantity::kLengthAtAge, group, model.design.constants.last_age},
                                         {Quantity::kRate, group}});
  }
  return quantities;
}

double log_power_mean(const LengthsAtAge& fish, double power) {
  // In standard deviations. With this many nodes the relative error is below 1e-8.
  constexpr double kReach = 9;
  constexpr int kOrder = 48;
  static const QuadratureRule rule = gauss_legendre(kOrder, 0, 1);
  if (fish.in_logs) return fish.mean + power * fish.sd * fish.sd / 2;
  const double from = std::max(-kReach, fish.z_of(0));
  double sum = 0;
  for (int i = 0; i < kOrder; ++i) {
    const double z = from + (kReach - from) * rule.nodes[i];
    sum += rule.weights[i] * std::exp(-z * z / 2) * std::pow(fish.length_at(z) / fish.mean, power);
  }
  return std::log(fish.mean) + std::log(sum * (kReach - from) / std::sqrt(2 * std::numbers::pi)) / power;
}

Estimate weight_at_age(const Analysis& analysis, const LengthWeight& relation, std::size_t group, double age) {
  return weight_from(
      analysis.ingredient({Quantity::kLengthAtAge, group, age}), relation, analysis.options.level,
      [&](double length) { return log_power_mean(analysis.scatter.lengths(group, length), relation.power); });
}

Estimate asymptotic_weight(const Analysis& analysis, const LengthWeight& relation, std::size_t group) {
  return weight_from(analysis.ingredient({Quantity::kAsymptote, group}), relation, analysis.options.level,
                     [](double length) { return std::log(length); });
}

// Linf sqrt(K) grows without limit with Linf, but slowly, so its own profile would stop at the bound of K.
Estimate growth_performance(const Analysis& analysis, std::size_t group, double length_factor) {
  const double span = analysis.fit.model.scales.span;
  const Estimate& length = analysis.ingredient({Quantity::kPerformance, group, span});
  const Estimate& asymptote = analysis.ingredient({Quantity::kAsymptote, group});
  const auto index_of = [&](double value) { return 2 * std::log10(value * length_factor) - std::log10(span); };
  Estimate index{.lower = index_of(length.lower),
                 .upper = std::isfinite(asymptote.upper) ? index_of(length.upper) : kNone};
  if (!std::isfinite(asymptote.value)) return index;
  index.value = index_of(length.value);
  index.se = 2 * length.se / length.value / std::numbers::ln10;
  return index;
}

double bin_width(const Options& options, const Data& data) {
  constexpr double kMostBins = 60;
  if (options.assessment && options.assessment->width) return *options.assessment->width;
  const double least = data.scales.longest / kMostBins;
  const double decade = std::pow(10, std::floor(std::log10(least)));
  for (const double multiple : {1, 2, 5}) {
    if (multiple * decade >= least) return multiple * decade;
  }
  return 10 * decade;
}

std::vector<double> transition_bins(const Analysis& analysis) {
  // Leaves under 0.1 % of the youngest and of the oldest fish in the tails.
  constexpr double kReach = 3.1;
  constexpr double kMostBins = 1000;
  const double width = bin_width(analysis.options, analysis.data);
  double shortest = HUGE_VAL;
  double longest = analysis.data.scales.longest;
  for (std::size_t group = 0; group < analysis.data.groups.size(); ++group) {
    const GroupCurve curve = analysis.fit.curve(group);
    const Scales& scales = analysis.data.scales;
    shortest =
        std::min(shortest, analysis.scatter.lengths(group, curve.length(scales.youngest).value).length_at(-kReach));
    longest = std::max(longest, analysis.scatter.lengths(group, curve.length(scales.oldest).value).length_at(kReach));
  }
  const double first = std::floor(std::clamp(shortest, 0.0, longest) / width);
  const double count = std::floor(longest / width) - first + 1;
  if (!(count <= kMostBins)) {
    throw Refusal("The option \"assessment.width\" makes " + show(count) + " length bins, and the limit is " +
                  show(kMostBins) + ". Widen them.");
  }
  std::vector<double> edges(static_cast<std::size_t>(count));
  for (std::size_t bin = 0; bin < edges.size(); ++bin) edges[bin] = lower_edge(first + bin, width);
  return edges;
}

std::vector<double> transition_shares(const Analysis& analysis, std::size_t group, double age,
                                      std::span<const double> edges) {
  const double length = analysis.fit.curve(group).length(age).value;
  if (!(length > 0)) return {};
  const LengthsAtAge fish = analysis.scatter.lengths(group, length);
  std::vector<double> shares;
  double below = 0;
  for (std::size_t bin = 0; bin < edges.size(); ++bin) {
    const double up_to = bin + 1 < edges.size() ? normal_cdf(fish.z_of(edges[bin + 1])) : 1;
    shares.push_back(up_to - std::exchange(below, up_to));
  }
  return shares;
}

}  // namespace annuli::curve
