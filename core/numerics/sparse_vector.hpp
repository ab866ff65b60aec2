// Vectors with few entries that are not 0, and their sums.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace annuli {

struct SparseEntry {
  std::size_t index;
  double value;
};

using SparseVector = std::vector<SparseEntry>;

// A sparse accumulator (Gilbert, Moler & Schreiber 1992): adding and emptying cost only the entries touched.
class SparseSum {
 public:
  explicit SparseSum(std::size_t dimension) : slots_(dimension, kAbsent) {}

  void add(std::span<const SparseEntry> vector, double factor) {
    for (const auto [index, value] : vector) {
      if (slots_[index] == kAbsent) {
        slots_[index] = entries_.size();
        entries_.push_back({index, 0});
      }
      entries_[slots_[index]].value += factor * value;
    }
  }

  const SparseVector& entries() const { return entries_; }

  void clear() {
    for (const SparseEntry& entry : entries_) slots_[entry.index] = kAbsent;
    entries_.clear();
  }

 private:
  static constexpr std::size_t kAbsent = -1;

  std::vector<std::size_t> slots_;  // Each index's place in the entries.
  SparseVector entries_;
};

}  // namespace annuli
