// The rows of the sample, as records.
#pragma once

#include "methods/curve/means.hpp"

namespace annuli::curve {

class Rows {
 public:
  enum Fate { kFitted, kZeroLength, kNotCaught };

  Rows(const Sample& sample, const Options& options)
      : options_(options),
        ages_(sample.values("age")),
        lengths_(sample.values("length")),
        counts_(values_of(sample, "count")),
        codes_(values_of(sample, "group")),
        sds_(values_of(sample, "sd")) {
    if (options.ageing_error) pattern_of_row_ = find_patterns(sample, *options.ageing_error, patterns);
  }

  std::size_t group_code(std::size_t row) const { return codes_.empty() ? 0 : static_cast<std::size_t>(codes_[row]); }

  Fate fate(std::size_t row) const {
    if (options_.errors != Errors::kNormal && lengths_[row] == 0) return kZeroLength;
    return options_.selectivity && std::isinf(options_.selectivity->log_chance(lengths_[row])) ? kNotCaught : kFitted;
  }

  Record record(std::size_t row) const {
    return {ages_[row], lengths_[row], counts_.empty() ? 1 : counts_[row], patterns.empty() ? 0 : pattern_of_row_[row]};
  }

  // Its one record, or for a mean its pseudo-observations.
  void append(std::size_t row, std::vector<Record>& records) const {
    if (sds_.empty()) {
      records.push_back(record(row));
    } else {
      add_pseudo_observations(record(row), sds_[row], options_.errors, records);
    }
  }

  std::vector<std::vector<int>> patterns;

 private:
  static std::span<const double> values_of(const Sample& sample, const std::string& role) {
    return sample.has(role) ? sample.values(role) : std::span<const double>();
  }

  const Options& options_;
  std::span<const double> ages_;
  std::span<const double> lengths_;
  std::span<const double> counts_;
  std::span<const double> codes_;
  std::span<const double> sds_;
  std::vector<std::uint32_t> pattern_of_row_;
};

}  // namespace annuli::curve
