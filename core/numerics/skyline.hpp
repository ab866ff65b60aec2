// Skyline, or envelope, storage (Jennings 1966): symmetric matrices whose rows are zero up to a known column, and their
// L D L' factors, which keep that shape. Unlike Eigen's sparse factorisations, this one goes on past a row that depends
// on the rows before it, so it can solve a singular system and tell which combinations of the unknowns that system
// determines.
#pragma once

#include <vector>

namespace annuli {

class Skyline {
 public:
  // Row i holds the columns from first[i] to i.
  explicit Skyline(std::vector<int> first);

  int size() const { return static_cast<int>(first_.size()); }
  int first(int row) const { return first_[row]; }
  // Indexed by column.
  double* row(int row) { return entries_.data() + origin_[row]; }
  const double* row(int row) const { return entries_.data() + origin_[row]; }
  double& at(int one, int other) { return one < other ? row(other)[one] : row(one)[other]; }
  std::vector<double> times(const std::vector<double>& vector) const;

 private:
  std::vector<int> first_;
  std::vector<std::size_t> origin_;
  std::vector<double> entries_;
};

class SkylineFactor {
 public:
  // The unknowns that are `held` take no part.
  SkylineFactor(Skyline matrix, const std::vector<bool>& held);

  // False for an unknown that is held, or whose pivot is not clearly positive.
  bool solves_for(int unknown) const { return inverse_pivots_[unknown] > 0; }
  int rank() const;
  // A solution in which the other unknowns are 0.
  std::vector<double> solve(std::vector<double> right) const;
  // Whether the combination with these weights is the same in every solution. For a positive semidefinite matrix.
  bool determines(std::vector<double> weights) const;

 private:
  void substitute_forward(std::vector<double>& vector) const;

  Skyline lower_;
  std::vector<double> inverse_pivots_;
  std::vector<int> dependent_;
};

}  // namespace annuli
