#include "methods/mixed/options.hpp"

#include <algorithm>

namespace annuli::mixed {

std::vector<std::string> columns_named(const Options& options) {
  std::vector<std::string> names;
  for (const auto& choices : options.terms) {
    for (const NamedTerms& terms : choices) {
      for (const NamedTerm& term : terms) {
        for (const std::string& name : term) {
          if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(name);
        }
      }
    }
  }
  return names;
}

}  // namespace annuli::mixed
