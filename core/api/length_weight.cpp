#include "api/length_weight.hpp"

#include <algorithm>

#include "api/outliers.hpp"
#include "data/merged_points.hpp"
#include "numerics/summaries.hpp"

namespace annuli {
namespace {

using Relations = std::span<const std::optional<LengthWeight>>;

Field weighed_group(const Sample& sample, std::size_t code) {
  return {"group", sample.has("group") ? Cell(sample.roles.at("group").labels[code]) : Cell()};
}

void add_weighed_fish(Result& result, const Sample& sample, Relations relations, std::size_t most) {
  struct Weighed {
    std::size_t group;
    double length;
    double weight;
    double count;
  };
  const std::vector<double>& lengths = sample.values("length");
  const std::vector<double>& weights = sample.values("weight");
  const std::vector<double> counts = sample.values_or("count", 1);
  std::vector<Weighed> points;
  double longest = 0;
  double heaviest = 0;
  for (std::size_t code = 0; code < relations.size(); ++code) {
    const std::optional<LengthWeight>& relation = relations[code];
    if (!relation) continue;
    for (const std::uint32_t row : relation->rows) {
      points.push_back({code, lengths[row], weights[row], counts[row]});
      longest = std::max(longest, lengths[row]);
      heaviest = std::max(heaviest, weights[row]);
    }
  }
  // The cube root spreads weights as evenly as lengths.
  const auto square_of = [&](const Weighed& point, int squares) {
    return square_key(point.group, static_cast<std::uint64_t>(point.length / longest * squares),
                      static_cast<std::uint64_t>(std::cbrt(point.weight / heaviest) * squares));
  };
  for (const auto& [code, length, weight, count] :
       merged_on_grid(std::move(points), most, {&Weighed::length, &Weighed::weight}, square_of))
    result.table("weighedFish")
        .add({weighed_group(sample, code), {"length", length}, {"weight", weight}, {"count", count}});
}

void add_weight_outliers(Result& result, const Sample& sample, Relations relations, double weighed) {
  std::vector<inference::Outlier> outliers;
  for (const std::optional<LengthWeight>& relation : relations) {
    if (!relation) continue;
    for (const inference::Outlier& outlier : weight_outliers(*relation, sample)) outliers.push_back(outlier);
  }
  if (outliers.empty()) return;
  inference::sort_worst_first(outliers);
  const auto columns = [&](const inference::Outlier& outlier) {
    const auto code = static_cast<std::size_t>(sample.value_or("group", outlier.index, 0));
    const double length = sample.values("length")[outlier.index];
    return Row{weighed_group(sample, code),
               {"length", length},
               {"weight", sample.values("weight")[outlier.index]},
               {"count", sample.value_or("count", outlier.index, 1)},
               {"fitted", std::exp(relations[code].value().log_weight_at(std::log(length)))},
               {"residual", outlier.residual}};
  };
  report_outliers(result, sample, outliers, columns, "weightOutliers");
  std::vector<std::uint32_t> lines = lines_of(outliers, sample);
  std::sort(lines.begin(), lines.begin() + std::min(lines.size(), kMostListedOutliers));
  result.warnings.push_back(
      {"weight-outliers", severity_of_outliers(lines.size(), weighed),
       counted(lines.size(), "row has", "rows have") +
           " a weight that is unlikely for its length: " + listed_lines(lines) +
           ". Nothing was left out for this. Check your records, and clear the cell of a wrong weight."});
}

void warn_of_relations(Warnings& warnings, const Sample& sample, Relations relations) {
  // Nearly all fishes lie from 2.5 to 3.5 (Froese 2006).
  constexpr double kLeastPower = 2;
  constexpr double kMostPower = 4;
  std::vector<std::string> missing;
  std::vector<std::string> unusual;
  std::vector<std::string> open;
  for (std::size_t code = 0; code < relations.size(); ++code) {
    const std::optional<LengthWeight>& relation = relations[code];
    const std::string name = sample.has("group") ? sample.roles.at("group").labels[code] : "these fish";
    if (!relation) {
      missing.push_back(name);
      continue;
    }
    if (relation->power < kLeastPower || relation->power > kMostPower)
      unusual.push_back(show(relation->power, 3) + " for " + name);
    if (!std::isfinite(relation->power_variance)) open.push_back(name);
  }
  const std::string column = "\"" + sample.roles.at("weight").name + "\"";
  if (!missing.empty()) {
    warnings.push_back({"too-few-weights", Severity::kCaution,
                        "There is no length-weight relation for " + listed(missing) +
                            ": it needs three fish with a weight in " + column + ", of at least two lengths."});
  }
  if (!unusual.empty()) {
    warnings.push_back({"unusual-power", Severity::kCaution,
                        "Weight usually grows as about the cube of length, but b is " + listed(unusual) +
                            ". Check that " + column +
                            " holds the weights of single fish, all in one unit, over a wide range of lengths."});
  }
  if (!open.empty()) {
    warnings.push_back({"open-limit", Severity::kCaution,
                        "The length-weight relation has no intervals for " + listed(open) +
                            ", where it rests on the weights of one cluster or one fish. Weigh more."});
  }
}

}  // namespace

Role weight_role() {
  return {"weight", Role::kNumber, Role::kNamed,
          "Each fish's weight, for the length-weight relation. Gaps are allowed."};
}

std::vector<schema::Table> length_weight_tables(const char* parameters) {
  using namespace schema;
  const Columns group{{"group", kText, "The group.", kKey | kOptional}};
  const Columns length = group + Columns{{"length", kLength, "The length.", kKey}};
  const Columns fish =
      length + Columns{{"weight", kNumber, "The weight.", kKey}, {"count", kCount, "The number of such fish."}};
  return {{"lengthWeight", parameters,
           Columns{{"name", kText, "The parameter.", kKey}} + group + estimate_columns(kParameter, "Its estimate.") +
               Columns{{"n", kCount, "The weighed fish.", kOptional},
                       {"sigma", kNumber, "The scatter of log weight about the line.", kOptional}},
           kSummary | kOptional},
          {"weightAtLength", "A point of that relation.", length + estimate_columns(kNumber, "The mean weight there."),
           kOptional},
          {"weighedFish", "The fish of one group, length and weight. Where there are many, neighbours are merged.",
           fish, kOptional},
          {"weightOutliers", "One of up to 200 rows, the worst first, whose weight is unlikely for its length.",
           Columns{kLine} + fish +
               Columns{{"fitted", kNumber, "The mean weight at that length."},
                       {"residual", kNumber, "The studentised residual of log weight."}},
           kOptional}};
}

void report_length_weight(Result& result, const Sample& sample, std::span<const std::optional<LengthWeight>> relations,
                          double level, std::size_t most_points) {
  constexpr int kDrawnLengths = 25;
  double weighed = 0;
  for (std::size_t code = 0; code < relations.size(); ++code) {
    const std::optional<LengthWeight>& relation = relations[code];
    if (!relation) continue;
    weighed += relation->fish;
    const Field group = weighed_group(sample, code);
    for (const auto& [name, estimate] :
         {std::pair("a", relation->weight_at(1, level)), {"b", relation->power_estimate(level)}}) {
      result.table("lengthWeight")
          .add(Row{{"name", name}, group} + columns_of(estimate) +
               Row{{"n", relation->fish}, {"sigma", relation->sigma}});
    }
    for (const double length : evenly_spaced(relation->shortest, relation->longest, kDrawnLengths))
      result.table("weightAtLength")
          .add(Row{group, {"length", length}} + columns_of(relation->weight_at(length, level)));
  }
  add_weighed_fish(result, sample, relations, most_points);
  add_weight_outliers(result, sample, relations, weighed);
  warn_of_relations(result.warnings, sample, relations);
}

}  // namespace annuli
