// The log-likelihood of all cells from their means and variances, and its exact gradient.
//
// With G the gain of a step and E(l) the environment l steps before the last, a fish of age t has
//
//   mean   = x0 p(t) + sum E(l) a(l)
//   E[x^2] = x0^2 p(2t) + 2 x0 sum E(l) a(t + l) + sum sum E(l) E(l') b(l + l') + cvW^2 sum E(l)^2 b(2l)
//            + sdX0^2 p(2t) + sdMeasurement^2
//
// over l < t, where p(l), a(l) and b(l) are the means over k of exp(-k l) times 1, G and G^2. So the quadrature is done
// once for all cohorts, and the sums of one survey grow from each age to the next.
//
// The gradient is reverse-mode differentiation (Griewank & Walther 2008), written by hand: from the cells' moments to
// p, a and b, and from those to the parameters. `by_x` is the derivative of the log-likelihood by x.
#pragma once

#include "methods/partition/cells.hpp"
#include "methods/partition/individuals.hpp"

namespace annuli::partition {

// Keeps its working memory between calls. The cells must outlive it.
class LogLikelihood {
 public:
  LogLikelihood(const Cells& cells, Likelihood likelihood);

  // Overwrites the gradient.
  double operator()(const Parameters& parameters, Parameters& gradient);

 private:
  // p(l), a(l) and b(l), for one l.
  struct Lag {
    double p = 0;
    double a = 0;
    double b = 0;
  };
  // The derivatives by the mean and by E[x^2] of one age.
  struct MomentGradient {
    double mean = 0;
    double square = 0;
  };

  void integrate();
  double add_survey(const Survey& survey, const Parameters& parameters, Parameters& gradient);
  void backpropagate_survey(const Survey& survey, const Parameters& parameters, Parameters& gradient);
  void backpropagate_individuals(const Parameters& parameters, Parameters& gradient) const;

  const Cells* cells_;
  Likelihood likelihood_;
  std::vector<Individual> individuals_;
  std::vector<Lag> lags_;
  std::vector<Lag> by_lags_;
  std::vector<double> environment_;  // Latest year first, so that a survey reads E(l) forward.
  std::vector<double> by_environment_;
  std::vector<MomentGradient> by_moments_;
};

}  // namespace annuli::partition
