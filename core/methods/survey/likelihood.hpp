// The density of log length with the spawning time integrated out, over the points of some blocks:
//
//   p(y) = sum over nodes j of w_j Normal(y; log L(a_j), sigma^2)
//
// This is the method's hot loop. It takes two points at a time by SIMD, and works in powers of 2. The gradient is by
// the chain rule: first by each node's mean, and from those by the parameters. `by_x` is the derivative by x.
// The means of the usual curve are found by SIMD too, and those of any other by its formula, with dual numbers.
#pragma once

#include "methods/survey/blocks.hpp"
#include "methods/survey/model.hpp"

namespace annuli::survey {

// For each point. The last two are posterior means, over the fish's spawning time, of the density given that time.
struct PointDensities {
  std::vector<double> log_density;
  std::vector<double> log_mean_given_spawning;
  std::vector<double> mean_log_given_spawning;
};

class Likelihood {
 public:
  explicit Likelihood(Model model) : model_(std::move(model)), season_terms_(model_.clock.terms()) {}

  // A model without spawning times ignores the rules and the nodes.
  void add(const Block& block, SpawningRules& rules, SpawningNodes nodes);

  // The log likelihood of the log lengths; its derivatives go to the members of `gradient`.
  double evaluate(const Growth& growth, Growth& gradient);
  void evaluate_points(const Growth& growth, PointDensities& densities);

  // Of the points, which include some of count 0 that fill up pairs. They depend on the blocks alone.
  const std::vector<double>& counts() const { return counts_; }
  const std::vector<double>& log_lengths() const { return log_lengths_; }
  const std::vector<double>& times() const { return times_; }
  // Points times nodes.
  std::size_t terms() const { return terms_; }

 private:
  // The points of one age and time, with their nodes.
  struct Group {
    std::size_t first_point;
    std::size_t end_point;
    std::size_t first_node;
    std::size_t nodes;
  };

  void add_node(const SeasonTerms& age, double weight);
  void compute_ages(const Growth& growth, double origin);
  void compute_usual_means(const Growth& growth, double scale);
  void compute_means(const Growth& growth, double scale);
  void compute_means_and_slopes(const Growth& growth, double scale);
  void chain_to_usual_curve(const Growth& growth, double factor, Growth& gradient) const;
  void chain_to_curve(double factor, Growth& gradient) const;
  void chain_to_season(const Growth& growth, double factor, Growth& gradient) const;

  Model model_;
  std::vector<Group> groups_;
  std::vector<double> log_lengths_;
  std::vector<double> times_;
  std::vector<double> counts_;
  double fish_ = 0;
  std::size_t terms_ = 0;

  // By node; an even number of them.
  std::vector<double> fixed_ages_;
  std::vector<std::vector<double>> season_terms_;
  std::vector<double> log2_weights_;
  std::vector<double> inverse_weights_;

  // Working space, by node.
  std::vector<double> ages_;                       // For the usual curve, a - t0.
  std::vector<double> means_;                      // Of log length, scaled.
  std::vector<double> age_slopes_;                 // d mean / d a. For the usual curve, that over K.
  std::vector<double> by_means_;                   // d log likelihood / d mean, up to a factor.
  std::vector<CurveValues<double>> curve_slopes_;  // d mean / d parameter, for any but the usual curve.
  // Working space, by node of one group and then by SIMD lane.
  std::vector<double> lane_terms_;
  std::vector<double> lane_by_means_;
};

}  // namespace annuli::survey
