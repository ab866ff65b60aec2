// A design on data, in the coordinates in which it is fitted.
//
// The anchored curve is written in its lengths at two anchor ages, the youngest and the oldest, much as in Schnute
// (1981). Its coordinates are the level (the last length), the rate, the rise between the anchors, and then shape or
// season. They are used wherever the design can be stated in them. A design that fixes or shares any other parameter,
// such as Linf or t0, is fitted in the reported parameters.
#pragma once

#include <span>

#include "methods/curve/design.hpp"
#include "methods/curve/link.hpp"
#include "numerics/arrow_system.hpp"

namespace annuli::curve {

using System = ArrowSystem<kMostParameters>;
using Slots = System::Vector;
// One entry a group. A common or fixed coordinate has the same value in each.
using Coordinates = std::vector<Slots>;

enum AnchoredSlot { kLevelSlot, kRateSlot, kRiseSlot, kShapeSlot, kAmplitudeSlot = kShapeSlot, kPhaseSlot };

struct Model;

// One group's curve, with derivatives by its coordinates.
class GroupCurve {
 public:
  GroupCurve(const Model& model, std::size_t group, const Slots& coordinates);

  CurveDual length(const CurveDual& age) const;
  CurveDual length(double age) const { return anchored_ ? anchored_->length(age) : length(CurveDual(age)); }
  CurveDual age_at(double length) const;
  CurveDual log_asymptote() const;
  CurveDual rate() const;  // K, of a von Bertalanffy curve in any form.
  CurveDual parameter(int slot) const;

 private:
  const Model& model_;
  CurveValues<CurveDual> values_;
  std::optional<AnchoredCurve<CurveDual>> anchored_;
};

struct Model {
  // One group's data.
  struct Part {
    std::span<const AgeCell> cells;
    double first_age;  // The anchors.
    double last_age;
    std::span<const Record> records;
    std::span<const double> weights;  // By record; none where each weighs its count.
  };
  struct Sums {
    double squares = 0;    // Of residuals: as a share of the longest length, in logs, or as a share of the mean.
    double log_means = 0;  // Under cv errors: the sum over fish of log(mean / longest length).
    double log_variances =
        0;  // With a sigma for each group: the sum over fish of the log of their group's mean square.
  };
  struct GroupSums {
    double fish = 0;
    double squares = 0;

    // The floor keeps its logarithm finite where fish lie exactly on a curve.
    double variance() const { return std::max(squares / fish, 1e-24); }
  };
  // Half the objective's gradient (negated, in `side`) and half its expected curvature, a block a group.
  struct Linearisation {
    Sums sums;
    double objective = 0;
    std::vector<System::Block> blocks;
    std::vector<GroupSums> groups;
    std::vector<Slots> log_slopes;  // Under cv errors: the gradient of log_means.
  };

  Model(Design design, const Data& data);

  Design design;
  Scales scales;
  double fish;
  bool own_sigmas;
  std::vector<Part> parts;
  Sums other_groups;  // From groups that only() has set aside.
  bool anchored;
  std::array<Link, kMostParameters> links;
  ParameterSet per_group;  // The free coordinates that differ between groups.
  ParameterSet common;
  // With these, minimise() maximises the likelihood of likelihood.hpp, and starts its other unknowns here.
  std::shared_ptr<const Observation> observation;
  std::vector<double> nuisance;

  // The objective is the sum of squares. Under cv errors it is that times the squared geometric mean of the curve, so
  // that for every error model -2 log-likelihood = fish * log(objective) + a constant. To the same end, with a sigma
  // for each group the sum is the number of fish times the geometric mean of their groups' mean squares.
  void linearise(const Coordinates& coordinates, Linearisation& out) const;
  Linearisation linearise(const Coordinates& coordinates) const;

  // The curve where the error model adds its error: the length, or under the other two its logarithm.
  CurveDual centre(const CurveDual& length) const;
  bool has_two_cvs() const { return observation && observation->cv_ages; }
  // Whether limits and tests rest on the likelihood ratio, and not on sums of squares.
  bool uses_likelihood_ratio() const { return design.errors == Errors::kCv || observation || own_sigmas; }

  // Puts fixed coordinates at their values, and common ones at their mean.
  Coordinates constrained(Coordinates coordinates) const;
  // One group alone, the others staying at `coordinates`. Only for a model with no common coordinate.
  Model only(std::size_t group, const Coordinates& coordinates) const;
  // Whether the curve has gone to the limit in which it has no asymptote.
  bool lacks_asymptote(const Slots& coordinates) const;
  // Lognormal and cv errors need a positive curve. Below this length it is replaced by a smooth positive function.
  double least_mean() const { return 1e-6 * scales.longest; }
};

// The same model with other weights for its fish, as in a replicate of the jackknife or the bootstrap.
class Reweighted {
 public:
  explicit Reweighted(Model model) : model_(std::move(model)), cells_(model_.parts.size()) {}

  // By record of all groups. The model refers to them, and lasts until the next call.
  const Model& with(std::span<const double> weights);

 private:
  Model model_;
  std::vector<std::vector<AgeCell>> cells_;
};

}  // namespace annuli::curve
