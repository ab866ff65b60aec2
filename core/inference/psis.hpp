// Leave-one-out cross-validation by Pareto-smoothed importance sampling (Vehtari, Gelman & Gabry 2017), as in R's loo
// package with r_eff = 1. A draw's importance ratio is 1 over the observation's density, and the largest ratios are
// replaced by the quantiles of a generalised Pareto distribution fitted to them.
//
//   LeaveOneOut leave_out(draws);
//   const auto [log_density, pareto_k] = leave_out(log_densities);
#pragma once

#include <span>
#include <vector>

namespace annuli::inference {

// Above this shape, the ratios have too heavy a tail for their mean to be trusted.
inline constexpr double kHighestParetoK = 0.7;

struct LeftOut {
  double log_density;  // Of the observation, under the posterior of all the others.
  double pareto_k;     // Infinite when the tail cannot be fitted, as with under 21 draws. It is then not smoothed.
};

// Allocates once, for any number of observations.
class LeaveOneOut {
 public:
  explicit LeaveOneOut(std::size_t draws);

  // From the observation's log density in each draw.
  LeftOut operator()(std::span<const double> log_densities);

 private:
  struct Pareto {
    double shape;
    double scale;
  };

  void sort_tail();
  Pareto fit_tail();

  std::size_t tail_;
  std::vector<double> log_survivals_;  // log(1 - p) at the middle of each of the tail's ranks.
  std::vector<double> grid_;           // Of theta, as a multiple of 1 over the first quartile.
  std::vector<double> ratios_;
  std::vector<double> excesses_;  // Of the tail over the ratio below it, rising.
  std::vector<double> thetas_;
  std::vector<double> log_likelihoods_;
};

}  // namespace annuli::inference
