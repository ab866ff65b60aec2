#include "methods/curve/catch_at_age.hpp"

#include <algorithm>
#include <tuple>

#include "inference/wald.hpp"

namespace annuli::curve {
namespace {

// By record: the group and whole age that it counts towards, and its length.
struct Classes {
  std::vector<std::uint32_t> of_cell;
  std::vector<double> lengths;
};

// Of each class's weighted mean length.
std::vector<double> design_variances(const SamplingDesign& sampling, const Classes& classes,
                                     const std::vector<Moments>& means) {
  std::vector<double> variances(means.size());
  const auto offset_of = [&](std::size_t cell) { return classes.lengths[cell] - means[classes.of_cell[cell]].mean; };
  if (!sampling.prefers_jackknife(classes.lengths.size())) {
    sampling.linearise(
        SamplingDesign::kAsCaught, means.size(),
        [&](std::size_t cell, SparseVector& score) {
          score.push_back({classes.of_cell[cell], offset_of(cell) / means[classes.of_cell[cell]].weight});
        },
        [&](const SparseVector& influence, double factor) {
          for (const auto [index, value] : influence) variances[index] += factor * value * value;
        });
    return variances;
  }
  std::vector<double> totals;
  std::vector<double> offsets;
  sampling.jackknife(SamplingDesign::kAsCaught, [&](const std::vector<double>& weights, double factor) {
    totals.assign(means.size(), 0);
    offsets.assign(means.size(), 0);
    for (std::size_t cell = 0; cell < weights.size(); ++cell) {
      totals[classes.of_cell[cell]] += weights[cell];
      offsets[classes.of_cell[cell]] += weights[cell] * offset_of(cell);
    }
    for (std::size_t i = 0; i < means.size(); ++i) {
      if (totals[i] > 0) variances[i] += factor * (offsets[i] / totals[i]) * (offsets[i] / totals[i]);
    }
  });
  return variances;
}

}  // namespace

std::vector<MeanLength> mean_lengths_at_age(const Data& data, double level) {
  constexpr std::size_t kMostAges = 10000;
  const std::vector<double> weights =
      data.sampling ? data.sampling->weights(SamplingDesign::kAsCaught) : std::vector<double>();
  std::vector<MeanLength> ages;
  std::vector<Moments> lengths;
  Classes classes;
  std::size_t cell = 0;
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    const std::size_t first = ages.size();
    double total = 0;
    for (const Record& record : data.groups[group].records) {
      if (ages.size() == first || ages.back().age != std::floor(record.age)) {
        if (ages.size() == kMostAges) return {};
        ages.push_back({group, std::floor(record.age), record.age});
        lengths.emplace_back();
      }
      const double weight = weights.empty() ? record.count : weights[cell++];
      total += weight;
      lengths.back().add(record.length, weight);
      ages.back().fish += record.count;
      ages.back().mean_age += (record.age - ages.back().mean_age) * weight / lengths.back().weight;
      if (!data.sampling) continue;
      classes.of_cell.push_back(ages.size() - 1);
      classes.lengths.push_back(record.length);
    }
    for (std::size_t i = first; i < ages.size(); ++i) ages[i].share = lengths[i].weight / total;
  }

  const std::vector<double> variances =
      data.sampling ? design_variances(*data.sampling, classes, lengths) : std::vector<double>();
  const std::vector<double> units =
      data.sampling ? data.sampling->units_by_class(classes.of_cell, ages.size()) : std::vector<double>();
  for (std::size_t i = 0; i < ages.size(); ++i) {
    MeanLength& age = ages[i];
    age.length.value = lengths[i].mean;
    if (age.fish > 1) age.sd = std::sqrt(lengths[i].squares / lengths[i].weight * age.fish / (age.fish - 1));
    const double df = (data.sampling ? units[i] : age.fish) - 1;
    if (df < 1) continue;
    age.length =
        inference::wald(lengths[i].mean, data.sampling ? std::sqrt(variances[i]) : age.sd / std::sqrt(age.fish),
                        inference::student_critical_value(level, df));
    age.length.lower = std::max(age.length.lower, 0.0);
  }
  return ages;
}

std::vector<KeyCell> age_length_key(const Data& data) {
  if (!data.sampling || !data.sampling->subsample()) return {};
  const SamplingDesign& sampling = *data.sampling;
  std::vector<std::pair<std::size_t, double>> group_and_age;
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    for (const Record& record : data.groups[group].records) group_and_age.emplace_back(group, std::floor(record.age));
  }
  const Raising raising = sampling.bins().raising(sampling.totals());
  std::map<std::tuple<std::size_t, std::size_t, double>, KeyCell> cells;
  std::map<std::pair<std::size_t, std::size_t>, double> in_bin;
  for (std::size_t entry = 0; entry < sampling.entries().size(); ++entry) {
    const auto [record, bin] = sampling.entries()[entry];
    const auto [group, age] = group_and_age[record];
    KeyCell& cell = cells.try_emplace({group, bin, age}, KeyCell{group, sampling.bins()[bin], age}).first->second;
    const double raised = sampling.totals().weights[entry] * raising.factors[bin];
    cell.aged += sampling.totals().counts[entry];
    cell.raised += raised;
    in_bin[{group, bin}] += raised;
  }
  std::vector<KeyCell> key;
  key.reserve(cells.size());
  for (auto& [place, cell] : cells) {
    cell.share = cell.raised / in_bin[{cell.group, std::get<1>(place)}];
    key.push_back(cell);
  }
  return key;
}

}  // namespace annuli::curve
