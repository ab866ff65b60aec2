#include "methods/curve/trials.hpp"

#include <algorithm>

#include "methods/curve/scatter.hpp"

namespace annuli::curve {
namespace {

// The first two parameters, which are those of size and rate, and the length at the mean age.
std::vector<Quantity> quantities_to_watch(const Fit& fit) {
  Moments ages;
  for (const Model::Part& part : fit.model.parts) {
    for (const AgeCell& cell : part.cells) ages.add(cell.age, cell.length.weight);
  }
  const double whole = std::round(ages.mean);
  std::vector<Quantity> quantities{
      {Quantity::kLengthAtAge, 0, std::abs(whole - ages.mean) < fit.model.scales.span / 4 ? whole : ages.mean}};
  for (const int slot : {0, 1}) {
    if (!fit.model.design.fixed[slot]) quantities.push_back({Quantity::kParameter, 0, 0, slot});
  }
  return quantities;
}

}  // namespace

std::vector<Change> changes_under(const Options& trial, const Sample& sample, const Data& data, const Fit& fit,
                                  const Covariance& covariance) {
  try {
    const Data corrected = summarise(sample, trial, data.least_ages);
    if (corrected.groups.size() != data.groups.size()) return {};
    const Fit other = best_fit(fit.model.design, corrected);
    if (!other.optimum.converged) return {};
    std::vector<Change> changes;
    for (const Quantity& quantity : parameters_of(fit.model)) {
      const std::size_t group = quantity.group;
      changes.push_back({quantity, value_of(quantity, fit.model, fit.optimum.coordinates[group]),
                         value_of(quantity, other.model, other.optimum.coordinates[group]),
                         covariance.se(group, dual_of(quantity, fit.curve(group)))});
    }
    return changes;
  } catch (const Refusal&) {
    return {};
  }
}

std::optional<Widening> greatest_widening(const Sample& sample, const Options& options, const Data& data,
                                          const Fit& fit, const Covariance& covariance) {
  if (sample.suspects.empty() || data.of_means || is_exact(fit)) return std::nullopt;
  const std::vector<CellMember> members = members_of(sample, options, data).members;
  const std::vector<double> counts = sample.values_or("count", 1);
  const auto by_row = [&](const auto& of_record) {
    std::vector<double> by_record;
    for (std::size_t group = 0; group < data.groups.size(); ++group) {
      const GroupCurve curve = fit.curve(group);
      const Group& sampled = data.groups[group];
      CurveDual length;
      for (std::size_t i = 0; i < sampled.records.size(); ++i) {
        const Record& record = sampled.records[i];
        if (i == 0 || record.age != sampled.records[i - 1].age) length = curve.length(record.age);
        by_record.push_back(
            of_record(group, record, length, sampled.weights.empty() ? 1 : sampled.weights[i] / record.count));
      }
    }
    std::vector<double> values(sample.size(), NAN);
    for (const CellMember& member : members) values[member.row] = by_record[member.cell];
    return values;
  };
  Influences influences;
  influences.residuals = by_row([&](std::size_t, const Record& record, const CurveDual& length, double) {
    return residual_of(record.length, length.value, options.errors);
  });

  const std::vector<Quantity> quantities = quantities_to_watch(fit);
  std::optional<Widening> greatest;
  for (const Quantity& quantity : quantities) {
    Coordinates gradient(data.groups.size());
    for (std::size_t group = 0; group < gradient.size(); ++group)
      std::copy_n(dual_of(quantity, fit.curve(group)).gradient.begin(), kMostParameters, gradient[group].begin());
    const Coordinates sensitivity = covariance.sensitivity(gradient);
    influences.leverages = by_row([&](std::size_t group, const Record&, const CurveDual& length, double weight) {
      double sum = 0;
      for (int slot = 0; slot < fit.model.design.size(); ++slot)
        sum += fit.model.design.fixed[slot] ? 0 : sensitivity[group][slot] * length.gradient[slot];
      return weight * (options.errors == Errors::kNormal ? sum : sum / length.value);
    });
    for (const Column& suspect : sample.suspects) {
      const double factor = widening_by(suspect, counts, influences, sample.suspects.size() * quantities.size());
      if (factor > (greatest ? greatest->factor : 1)) greatest = {&suspect, quantity, factor};
    }
  }
  return greatest;
}

}  // namespace annuli::curve
