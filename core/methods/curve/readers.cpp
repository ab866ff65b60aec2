#include "methods/curve/readers.hpp"

#include "inference/wald.hpp"

namespace annuli::curve {
namespace {

Readers agreement_of(const std::vector<const Column*>& columns, const std::vector<CellMember>& fish) {
  double reread = 0;
  double agreed = 0;
  double cvs = 0;
  for (const CellMember& one : fish) {
    Moments read;
    for (const Column* column : columns) {
      if (!std::isnan(column->values[one.row])) read.add(column->values[one.row]);
    }
    if (read.weight < 2) continue;
    reread += one.count;
    agreed += read.squares == 0 ? one.count : 0;
    cvs += read.squares == 0 ? 0 : one.count * std::sqrt(read.squares / (read.weight - 1)) / read.mean;
  }
  return {reread, agreed / reread, cvs / reread};
}

void add_age_bias(const Column& first, const Column& second, const std::vector<CellMember>& fish, double level,
                  std::vector<ReadAs>& points) {
  std::map<double, Moments> by_age;
  for (const CellMember& one : fish) {
    if (!std::isnan(first.values[one.row] + second.values[one.row]))
      by_age[first.values[one.row]].add(second.values[one.row], one.count);
  }
  for (const auto& [age, read] : by_age) {
    const double df = read.weight - 1;
    points.push_back({second.name, age, read.weight,
                      df < 1 ? Estimate{read.mean}
                             : inference::wald(read.mean, std::sqrt(read.squares / df / read.weight),
                                               inference::student_critical_value(level, df))});
  }
}

// By McNemar's test, with the correction for continuity.
std::optional<ReaderBias> bias_between(const Column& first, const Column& second, const std::vector<CellMember>& fish,
                                       double significance) {
  ReaderBias bias{first.name, second.name, 0, 0};
  for (const CellMember& one : fish) {
    if (first.values[one.row] > second.values[one.row]) bias.times_higher += one.count;
    if (first.values[one.row] < second.values[one.row]) bias.times_lower += one.count;
  }
  if (bias.times_higher < bias.times_lower) bias = {second.name, first.name, bias.times_lower, bias.times_higher};
  const double z = (bias.times_higher - bias.times_lower - 1) / std::sqrt(bias.times_higher + bias.times_lower);
  return z > inference::normal_critical_value(1 - significance) ? std::optional(bias) : std::nullopt;
}

}  // namespace

Readers compare_readers(const Sample& sample, const Options& options, const Data& data) {
  // The share of samples from unbiased readers in which some pair seems biased.
  constexpr double kFalseAlarms = 0.01;
  if (!options.ageing_error || options.ageing_error->readings.size() < 2) return {};
  const std::vector<const Column*> columns = reading_columns(sample, *options.ageing_error);
  const std::vector<CellMember> fish = members_of(sample, options, data).members;
  Readers readers = agreement_of(columns, fish);
  const double pairs = columns.size() * (columns.size() - 1) / 2.0;
  for (std::size_t second = 1; second < columns.size(); ++second) {
    add_age_bias(*columns[0], *columns[second], fish, options.level, readers.age_bias);
    for (std::size_t first = 0; first < second; ++first) {
      if (auto bias = bias_between(*columns[first], *columns[second], fish, kFalseAlarms / pairs))
        readers.biases.push_back(std::move(*bias));
    }
  }
  return readers;
}

}  // namespace annuli::curve
