#pragma once

#include <vector>

namespace annuli {

// Two sums, so that an addition need not wait for the one before.
inline double dot(const double* left, const double* right, int from, int to) {
  double even = 0;
  double odd = 0;
  for (; from + 1 < to; from += 2) {
    even += left[from] * right[from];
    odd += left[from + 1] * right[from + 1];
  }
  return even + odd + (from < to ? left[from] * right[from] : 0);
}

inline double dot(const std::vector<double>& left, const std::vector<double>& right) {
  return dot(left.data(), right.data(), 0, static_cast<int>(left.size()));
}

}  // namespace annuli
