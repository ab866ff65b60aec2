#include "numerics/skyline.hpp"

#include <algorithm>

#include "numerics/dot.hpp"

namespace annuli {
namespace {

// A pivot below this share of its diagonal entry is rounding error.
constexpr double kLeastPivot = 1e-10;
// Keeps the inverse of a pivot, and products of it, from overflowing.
constexpr double kLeastAbsolutePivot = 1e-100;

}  // namespace

Skyline::Skyline(std::vector<int> first) : first_(std::move(first)), origin_(first_.size()) {
  std::size_t stored = 0;
  for (int i = 0; i < size(); ++i) {
    origin_[i] = stored - first_[i];
    stored += i - first_[i] + 1;
  }
  entries_.resize(stored);
}

std::vector<double> Skyline::times(const std::vector<double>& vector) const {
  std::vector<double> product(size());
  for (int i = 0; i < size(); ++i) {
    const double* entries = row(i);
    product[i] = dot(entries, vector.data(), first_[i], i + 1);
    for (int j = first_[i]; j < i; ++j) product[j] += entries[j] * vector[i];
  }
  return product;
}

SkylineFactor::SkylineFactor(Skyline matrix, const std::vector<bool>& held)
    : lower_(std::move(matrix)), inverse_pivots_(lower_.size()) {
  for (int i = 0; i < lower_.size(); ++i) {
    if (held[i]) continue;
    double* row = lower_.row(i);
    const int first = lower_.first(i);
    for (int j = first; j < i; ++j) {
      row[j] = solves_for(j) ? row[j] - dot(row, lower_.row(j), std::max(first, lower_.first(j)), j) : 0;
    }
    double pivot = row[i];
    for (int j = first; j < i; ++j) {
      const double multiplier = row[j] * inverse_pivots_[j];
      pivot -= row[j] * multiplier;
      row[j] = multiplier;
    }
    if (pivot > std::max(kLeastPivot * row[i], kLeastAbsolutePivot)) {
      inverse_pivots_[i] = 1 / pivot;
    } else {
      dependent_.push_back(i);
    }
  }
}

int SkylineFactor::rank() const {
  return static_cast<int>(
      std::count_if(inverse_pivots_.begin(), inverse_pivots_.end(), [](double x) { return x > 0; }));
}

void SkylineFactor::substitute_forward(std::vector<double>& vector) const {
  const auto zeros = std::find_if(vector.begin(), vector.end(), [](double x) { return x != 0; }) - vector.begin();
  for (int i = zeros; i < lower_.size(); ++i) {
    vector[i] -= dot(lower_.row(i), vector.data(), std::max<int>(lower_.first(i), zeros), i);
  }
}

std::vector<double> SkylineFactor::solve(std::vector<double> right) const {
  substitute_forward(right);
  for (int i = 0; i < lower_.size(); ++i) right[i] *= inverse_pivots_[i];
  for (int i = lower_.size() - 1; i > 0; --i) {
    const double* row = lower_.row(i);
    const double solved = right[i];
    for (int j = lower_.first(i); j < i && solved != 0; ++j) right[j] -= row[j] * solved;
  }
  return right;
}

// The weights lie in the span of the rows exactly when substitution leaves nothing at the dependent ones.
bool SkylineFactor::determines(std::vector<double> weights) const {
  // A remainder below a millionth of the weights' size is rounding error.
  constexpr double kSquaredTolerance = 1e-12;
  if (dependent_.empty()) return true;
  substitute_forward(weights);
  double size = 0;
  for (int i = 0; i < lower_.size(); ++i) size += weights[i] * weights[i] * inverse_pivots_[i];
  return std::all_of(dependent_.begin(), dependent_.end(),
                     [&](int i) { return weights[i] * weights[i] <= kSquaredTolerance * size * lower_.row(i)[i]; });
}

}  // namespace annuli
