// Prints the median seconds of a fit in the core alone, so that native and WebAssembly builds time the same code.
// Its argument is a JSON file that speed.mjs writes.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <iterator>
#include <nlohmann/json.hpp>

#include "api/session.hpp"

namespace {

using namespace annuli;

std::map<std::string, Column> columns_from(const Json& columns) {
  std::map<std::string, Column> read;
  for (const auto& item : columns.items())
    read[item.key()] = {item.key(), item.value()["values"], item.value()["labels"]};
  return read;
}

double median_seconds(const Method& method, const Json& input) {
  const Sample sample{input["lines"], columns_from(input["roles"]), columns_from(input["extras"])};
  std::vector<double> times;
  for (double total = 0; times.size() < 5 || total < 3; total += times.back()) {
    const auto began = std::chrono::steady_clock::now();
    fit(method, input["options"].dump(), sample);
    times.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
  }
  std::sort(times.begin(), times.end());
  return times[times.size() / 2];
}

}  // namespace

int main(int count, char** arguments) try {
  std::ifstream file(count > 1 ? arguments[1] : "");
  const Json input = Json::parse(std::string(std::istreambuf_iterator<char>(file), {}));
  for (const auto make : {curve_method, cohort_method, mixed_method, survey_method, partition_method}) {
    if (make().name == input["method"]) std::printf("%g\n", median_seconds(make(), input));
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
