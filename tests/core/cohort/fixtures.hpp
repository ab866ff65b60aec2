// Simulated surveys, and ways to damage them.
#pragma once

#include <cmath>

#include "support.hpp"

namespace annuli::testing {

inline Sample surveys(const std::string& settings = "{}") {
  return sample_of(simulate(cohort_method(), settings).simulation.fish);
}

template <class Test>
Sample without(const Sample& sample, Test drops) {
  Sample kept;
  for (std::size_t row = 0; row < sample.size(); ++row) {
    if (drops(sample.values("year")[row], sample.values("age")[row])) continue;
    kept.lines.push_back(sample.lines[row]);
    for (const auto& [role, column] : sample.roles) {
      kept.roles[role].name = role;
      kept.roles[role].values.push_back(column.values[row]);
    }
  }
  return kept;
}

// The new row is line 9999.
inline Sample with_fish(Sample sample, double year, double age, double length) {
  sample.lines.push_back(9999);
  for (const auto& [role, value] : {std::pair{"year", year}, {"age", age}, {"length", length}, {"count", 1}}) {
    sample.roles[role].name = role;
    sample.roles[role].values.push_back(value);
  }
  return sample;
}

inline Result fit_cohorts(const Sample& sample, const std::string& spec = "{}") {
  return fit(cohort_method(), spec, sample);
}

inline double estimate(Result& result, const Row& where, const std::string& field = "estimate") {
  return number_in(result, "estimates", where, field);
}

}  // namespace annuli::testing
