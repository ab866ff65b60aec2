// How a fit's lengths scatter about its curves: by one sigma, by one for each group, or by two CVs.
#pragma once

#include "methods/curve/fit.hpp"
#include "methods/curve/group_sigma.hpp"

namespace annuli::curve {

// The fish of one age that the gear catches.
struct CaughtAtAge {
  double share;
  double mean_length;
  double centre;  // The length whose residual is 0 on average: the mean, or under lognormal errors the geometric mean.
};

// Sigma is in the unit of the lengths under normal errors, and otherwise relative.
class Scatter {
 public:
  explicit Scatter(const Fit& fit);

  // Where the group's curve has this length.
  double sigma(std::size_t group, double length) const;
  // The root of its mean square over the fish.
  double overall() const { return overall_; }
  LengthsAtAge lengths(std::size_t group, double length) const;
  // None without selectivity.
  std::optional<CaughtAtAge> caught(std::size_t group, double length) const;
  // Sigma or cvYoung at kLogSigmaPlace, and cvOld at kLogOldCvPlace. One on its bound has no interval.
  Estimate estimate(std::size_t group, LocalPlace place, double level) const;

 private:
  const Fit& fit_;
  double unit_;
  std::vector<double> nuisance_;
  std::vector<GroupSigma> groups_;
  double overall_ = 0;
};

// The group bears a share of the common parameters, by its fish.
FishBehind fish_of_group(const Model& model, std::size_t group);

struct GroupScatter {
  std::size_t group;
  double ratio;  // Its own sigma over the shared one.
};
// The groups whose scatter is clearly not the shared one, and by enough to matter. The furthest comes first.
std::vector<GroupScatter> unequal_scatter(const Fit& fit, const Scatter& scatter, const Data& data);

// A fish's distance from the curve, on the scale of sigma.
double residual_of(double length, double fitted, Errors errors);

}  // namespace annuli::curve
