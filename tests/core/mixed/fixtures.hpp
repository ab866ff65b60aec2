// Simulated tagging studies for the tests of the mixed method.
#pragma once

#include "support.hpp"

namespace annuli::testing {

// `settings` are members of a JSON object. The column `group`, if any, is an extra column only.
inline Sample tagged_sample(const std::string& settings) {
  Sample sample = sample_of(simulate(mixed_method(), "{" + settings + "}").simulation.fish);
  Column& id = sample.roles["id"];
  for (double& tag : id.values) {
    if (tag > static_cast<double>(id.labels.size())) id.labels.push_back(show(tag));
    tag -= 1;
  }
  sample.roles.erase("group");
  if (!sample.extras["group"].is_category()) sample.extras.erase("group");
  return sample;
}

// Adds a predictor whose value depends on the fish's number, from 0.
template <class Value>
void add_predictor(Sample& sample, const std::string& name, const std::vector<std::string>& labels, Value value) {
  Column column{name, {}, labels};
  for (const double fish : sample.values("id")) column.values.push_back(value(static_cast<int>(fish)));
  sample.extras[name] = column;
}

inline Result fit_mixed(const Sample& sample, const std::string& options = "") {
  return fit(mixed_method(), "{" + options + "}", sample);
}

inline double estimate_of(Result& result, const std::string& name, const std::string& field = "estimate") {
  return number_in(result, "estimates", {{"name", name}}, field);
}

inline std::string message_of(const Result& result, const std::string& code) {
  for (const Warning& warning : result.warnings) {
    if (warning.code == code) return warning.message;
  }
  return "";
}

}  // namespace annuli::testing
