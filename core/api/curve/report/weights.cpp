#include "api/curve/report/weights.hpp"

#include "api/curve/report/fields.hpp"
#include "api/length_weight.hpp"
#include "methods/curve/derived.hpp"

namespace annuli::curve {
namespace {

// By age. After a correction, the fish in the file do not stand for their ages, so there are none.
std::map<double, Moments> observed_weights(const Analysis& analysis, const LengthWeight& relation) {
  std::map<double, Moments> by_age;
  const Sample& sample = analysis.sample;
  const Options& options = analysis.options;
  if (options.subsample || options.selectivity || options.ageing_error || sample.has("samplingWeight")) return by_age;
  const std::vector<double>& ages = sample.values("age");
  const std::vector<double>& weights = sample.values("weight");
  for (const std::uint32_t row : relation.rows) by_age[ages[row]].add(weights[row], sample.value_or("count", row, 1));
  return by_age;
}

}  // namespace

void report_weights(const Analysis& analysis, Result& result) {
  const Data& data = analysis.data;
  report_length_weight(result, analysis.sample, analysis.length_weight, analysis.options.level,
                       most_points(analysis.options.brief));
  std::vector<std::string> gaps;
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    const std::optional<LengthWeight>& relation = analysis.length_weight[data.groups[group].code];
    if (!relation) continue;
    const Field label = group_field(data, group);
    const auto columns = [&](const Estimate& weight, const std::string& name) {
      if (!std::isfinite(weight.value + weight.lower + weight.upper))
        gaps.push_back(data.grouped ? name + " (" + data.groups[group].label + ")" : name);
      return columns_of(weight);
    };
    result.table("lengthWeight")
        .add(Row{{"name", "Winf"}, label} + columns(asymptotic_weight(analysis, *relation, group), "Winf"));
    const std::map<double, Moments> observed = observed_weights(analysis, *relation);
    for (const double age : weighing_ages(analysis, group)) {
      Row row = Row{label, {"age", age}} +
                columns(weight_at_age(analysis, *relation, group, age), "the weight at age " + show(age));
      if (const auto found = observed.find(age); found != observed.end())
        row = row + Row{{"n", found->second.weight}, {"observed", found->second.mean}};
      result.table("weightAtAge").add(row);
    }
  }
  if (gaps.empty()) return;
  result.warnings.push_back(
      {"open-limit", Severity::kNote,
       "There is no value, or no limit on one side, for " + listed(gaps, 5) +
           ", since the length behind it has none or is not above 0, or the relation has no interval."});
}

}  // namespace annuli::curve
