// The density of the lengths in one cell as a mixture over k, with a gamma distribution given k. Unlike a distribution
// that is matched to two moments, it has the skew that differences in k give, to the left or to the right.
//
// The integral is the trapezoid rule in z = log(k / K) / cvK, as in individuals.hpp. But one length can pin z down far
// more tightly than its prior does, so each cell takes a spacing from its narrowest integrand, and nodes as far out as
// its shortest and longest fish need. The nodes serve all of the cell's lengths, and each length uses only those near
// it.
//
// The gradient is that of the sum itself, in reverse mode. `by_x` is the derivative of the log-likelihood by x.
#pragma once

#include "methods/partition/given_k.hpp"
#include "numerics/quadrature.hpp"

namespace annuli::partition {

// Keeps its working memory between calls.
class Mixture {
 public:
  // The gamma given k is widened to `least_cv` where it is narrower, which bounds the number of nodes as cvW goes to 0.
  explicit Mixture(double least_cv) : most_shape_(1 / (least_cv * least_cv)) {}

  // Holds for the calls that follow. The parameters must outlive them.
  void set(const Parameters& parameters);

  // Of positive lengths in rising order, each counted by its weight.
  double log_likelihood(const Life& life, const QuadratureRule& lengths);

  // These two are of the last call to log_likelihood. `by_effects` is in the order of the life's environment.
  const std::vector<double>& log_densities() const { return log_densities_; }
  void add_gradient(const Life& life, Parameters& gradient, std::span<double> by_effects);

 private:
  using Pair = simd::Pair;

  struct Probe {
    Pair k;
    Pair asymptote;
  };
  // Two nodes. The log of their term at the length y is offset + shape log(y) - rate y, less what all terms share.
  struct Component {
    Pair offset;
    Pair shape;
    Pair rate;
    // The fish that belong to these nodes, and the sums of their lengths and log lengths.
    Pair fish;
    Pair lengths;
    Pair logs;

    Pair log_term(Pair length, Pair log_length) const { return offset + shape * log_length - rate * length; }
  };
  // What the gradient needs of the same two.
  struct Nodes {
    Pair z;
    Pair log_weight_slope;  // By cvK.
    Pair log_mean;
    Pair shape_slope;
    GivenK given;
  };

  double spacing_for(const Life& life) const;
  void set_components(const Life& life, double spacing, Pair ends);
  Pair add_component(const Life& life, Pair z, Pair ratio, Pair asymptote);
  double add_length(double length, double log_length, double fish);

  double most_shape_;
  const Parameters* parameters_ = nullptr;
  double log_normaliser_ = 0;  // Of the density of z.
  double log_normaliser_slope_ = 0;
  std::vector<Probe> probes_;
  // These four only grow. The first `size_` components and nodes are in use.
  std::vector<Component> components_;
  std::vector<Nodes> nodes_;
  std::vector<Pair> terms_;
  std::vector<std::uint32_t> near_;
  std::size_t size_ = 0;
  std::vector<double> log_densities_;
  std::vector<Pair> by_effects_;
};

}  // namespace annuli::partition
