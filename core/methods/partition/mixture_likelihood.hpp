// The mixture's log-likelihood of all cells, and its exact gradient.
//
// The mixture has no sufficient statistics. But its log density is smooth in length, so a cell's lengths are condensed
// to a Gauss rule of a few nodes, and a gradient costs the same for any number of fish. A large sample or a density
// with a sharp edge needs more nodes, and `refined_orders` finds how many from a posterior's draws.
#pragma once

#include "methods/partition/cells.hpp"
#include "methods/partition/mixture.hpp"

namespace annuli::partition {

// For each cell, survey by survey: the most nodes that its lengths are condensed to.
using Orders = std::vector<int>;
Orders lowest_orders(const Cells& cells);

// The same orders if the log-likelihood's error has a standard deviation of at most `tolerance` over these draws, and
// otherwise higher ones that meet it. To first order, that bounds the shift of any posterior mean, in posterior
// standard deviations.
Orders refined_orders(const Cells& cells, Orders orders, const std::vector<Parameters>& draws, double tolerance);

// Keeps its working memory between calls. The cells must outlive it.
class MixtureLikelihood {
 public:
  MixtureLikelihood(const Cells& cells, const Orders& orders);

  // Overwrites the gradient.
  double operator()(const Parameters& parameters, Parameters& gradient);

  // Of any lengths, in rising order: of the fish caught in `year`, or without it of fish that live through usual years.
  const std::vector<double>& log_densities(const Parameters& parameters, int age, std::optional<int> year,
                                           const std::vector<double>& lengths);

  // The terms of the last log-likelihood.
  const std::vector<double>& by_cell() const { return by_cell_; }

 private:
  void set(const Parameters& parameters);
  Life life_of(int age, std::optional<int> year) const;

  const Cells* cells_;
  std::vector<QuadratureRule> rules_;
  Mixture mixture_;
  std::vector<double> environment_;  // Latest year first.
  std::vector<double> by_cell_;
};

}  // namespace annuli::partition
