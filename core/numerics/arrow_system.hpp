// Solves a positive definite block-arrowhead system, in time proportional to the number of blocks.
//
// Every block has the same N slots. A slot is the block's own unknown, or one unknown common to all blocks, whose
// entries add up over the blocks. Gaussian elimination of each block's own unknowns leaves a small system for the
// common ones, the Schur complement. A positive definite matrix needs no pivoting (Golub & Van Loan 2013).
#pragma once

#include <array>
#include <bitset>
#include <vector>

namespace annuli {

template <int N>
class ArrowSystem {
 public:
  using Vector = std::array<double, N>;
  using Matrix = std::array<Vector, N>;
  struct Block {
    Matrix matrix{};
    Vector side{};  // The right-hand side, and after solve() the solution.

    // Makes the slot's unknown 0.
    void pin(int slot) {
      for (int other = 0; other < N; ++other) matrix[slot][other] = matrix[other][slot] = 0;
      matrix[slot][slot] = 1;
      side[slot] = 0;
    }
  };

  ArrowSystem(std::bitset<N> own, std::bitset<N> common) : own_(static_cast<int>(own.count())) {
    for (const auto& set : {own, common}) {
      for (int slot = 0; slot < N; ++slot) {
        if (set[slot]) order_[used_++] = slot;
      }
    }
  }

  // Works in place; slots that are neither own nor common are not touched. False if a pivot is not positive.
  bool solve(std::vector<Block>& blocks) const {
    Block shared;
    for (Block& block : blocks) {
      if (!eliminate(block, 0, own_)) return false;
      for (int i = own_; i < used_; ++i) {
        shared.side[order_[i]] += block.side[order_[i]];
        for (int j = own_; j < used_; ++j) shared.matrix[order_[i]][order_[j]] += block.matrix[order_[i]][order_[j]];
      }
    }
    if (!eliminate(shared, own_, used_)) return false;
    substitute(shared, own_, used_);
    for (Block& block : blocks) {
      for (int i = own_; i < used_; ++i) block.side[order_[i]] = shared.side[order_[i]];
      substitute(block, 0, own_);
    }
    return true;
  }

 private:
  bool eliminate(Block& block, int from, int to) const {
    for (int k = from; k < to; ++k) {
      const int pivot = order_[k];
      if (!(block.matrix[pivot][pivot] > 0)) return false;
      for (int i = k + 1; i < used_; ++i) {
        const int row = order_[i];
        const double factor = block.matrix[row][pivot] / block.matrix[pivot][pivot];
        for (int j = k + 1; j < used_; ++j) block.matrix[row][order_[j]] -= factor * block.matrix[pivot][order_[j]];
        block.side[row] -= factor * block.side[pivot];
      }
    }
    return true;
  }

  void substitute(Block& block, int from, int to) const {
    for (int k = to - 1; k >= from; --k) {
      const int row = order_[k];
      for (int j = k + 1; j < used_; ++j) block.side[row] -= block.matrix[row][order_[j]] * block.side[order_[j]];
      block.side[row] /= block.matrix[row][row];
    }
  }

  std::array<int, N> order_{};
  int own_;
  int used_ = 0;
};

}  // namespace annuli
