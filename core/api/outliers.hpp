// How every method reports its outliers.
#pragma once

#include <span>

#include "api/result.hpp"
#include "inference/outliers.hpp"

namespace annuli {

inline constexpr std::size_t kMostListedOutliers = 200;

// Adds the worst of them to a table, by line. `columns_of(outlier)` gives the method's own columns.
template <class ColumnsOf>
void report_outliers(Result& result, const Sample& sample, std::span<const inference::Outlier> outliers,
                     ColumnsOf columns_of, const char* table = "outliers") {
  for (const inference::Outlier& outlier : outliers.first(std::min(outliers.size(), kMostListedOutliers))) {
    result.table(table).add(Row{{"line", sample.lines[outlier.index]}} + columns_of(outlier));
  }
}

// The lines of outliers whose indices are rows of the sample.
inline std::vector<std::uint32_t> lines_of(std::span<const inference::Outlier> outliers, const Sample& sample) {
  std::vector<std::uint32_t> lines;
  lines.reserve(outliers.size());
  for (const inference::Outlier& outlier : outliers) lines.push_back(sample.lines[outlier.index]);
  return lines;
}

// Outliers are usual in a large real sample, and distort the fit only when they are many or the sample is small.
inline Severity severity_of_outliers(double outliers, double fish) {
  constexpr double kHarmlessShare = 0.002;
  return outliers > kHarmlessShare * fish ? Severity::kCaution : Severity::kNote;
}

}  // namespace annuli
