// The sample as a year-by-age grid of cells, which is all that a fit needs.
#pragma once

#include <array>

#include "data/moments.hpp"
#include "methods/cohort/screening.hpp"

namespace annuli::cohort {

// A variance below this share of the squared mean is rounding error.
inline constexpr double kLeastRelativeVariance = 1e-14;

// The squares of fewer lengths than this vary far less than they do in the long run.
inline constexpr int kFewestFishForSquares = 10;

struct Observed {
  double fish = 0;
  Moments lengths;                 // Weighted, with the weights of the whole grid summing to its number of fish.
  std::array<double, 5> powers{};  // Sums of weight^2 (length - mean)^k. Only with sampling weights.

  bool has_spread() const {
    return lengths.squares > kLeastRelativeVariance * lengths.weight * lengths.mean * lengths.mean;
  }
};

// A diagonal of the grid. It starts at the youngest age, or in the first year.
struct Cohort {
  int start;
  int stride;
  int cells;

  int cell(int step) const { return start + step * stride; }
};

struct Grid {
  double first_year;
  double first_age;
  int years;
  int ages;
  double unit;  // Lengths here are in this unit, the mean length, so no tolerance depends on the user's.
  bool weighted;
  std::vector<Observed> cells;  // Year by year.
  std::vector<Cohort> cohorts;  // Oldest first.

  int size() const { return years * ages; }
  int cell_at(double year, double age) const {
    return static_cast<int>((year - first_year) * ages + (age - first_age));
  }
  int year_index(int cell) const { return cell / ages; }
  int age_index(int cell) const { return cell % ages; }
  double year(int cell) const { return first_year + year_index(cell); }
  double age(int cell) const { return first_age + age_index(cell); }
  double birth_year(int cell) const { return year(cell) - age(cell); }
};

// Refuses a sample in which no cell has two different lengths.
Grid grid_of(const Sample& sample, const Screened& screened);
// With these weights, by row, in place of the sampling weights.
Grid weighted_grid_of(const Sample& sample, const Screened& screened, std::vector<double> weights);
Grid without_year(Grid grid, int year_index);

double fish_in(const Grid& grid);
double fish_in(const Grid& grid, const Cohort& cohort);
// The effective sample size of Kish (1965), for a cell with fish.
double effective_fish(const Grid& grid, int cell);
// The step of the cohort's first cell with fish; its number of cells if it has none.
int first_sampled(const Grid& grid, const Cohort& cohort);
std::vector<int> sampled_years(const Grid& grid);

// One age over all years. An age with few fish or none borrows from the others.
struct Typical {
  double fish = 0;
  double mean = 0;
  double variance = 0;  // Within a cell.
};
std::vector<Typical> typical_by_age(const Grid& grid);

}  // namespace annuli::cohort
