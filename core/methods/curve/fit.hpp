// A fit that follows the data: their weights, how they were caught and aged, and their sampling design.
#pragma once

#include "data/estimate.hpp"
#include "methods/curve/search.hpp"

namespace annuli::curve {

// The estimates alone.
Fit best_fit(const Design& design, const Data& data, const std::vector<const Fit*>& related = {});

// With their uncertainty, where that is not the one of plain least squares.
Fit full_fit(const Design& design, const Data& data, const std::vector<const Fit*>& related = {});

struct FishBehind {
  double fish;
  double df;
};
// The fish whose scatter sets an interval: those of its group if that has its own sigma, or else all.
FishBehind fish_behind(const Fit& fit, std::optional<std::size_t> own_group);

// The degrees of freedom of Student's t: for a quantity of one group alone, or else of all.
double interval_df(const Fit& fit, std::optional<std::size_t> own_group = std::nullopt);

bool follows_design(const Fit& fit);

// The readers' coefficient of variation, with a Wald interval. It has none where it is known or on a bound.
Estimate reading_cv(const Fit& fit, double critical_value);

// How well a fit does, in the units of the file. Sigma counts as a parameter, and so do the unknowns of misread ages.
struct Goodness {
  double rss;
  double sigma;
  double log_likelihood;
  double aic;
  double aicc;
  std::size_t parameters;
  double effective_parameters;  // Under a sampling design they stand for the parameters in AIC.
};
Goodness goodness_of(const Fit& fit, const Data& data);

}  // namespace annuli::curve
