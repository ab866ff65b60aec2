// The weighted log-likelihood of one group's fish, with its exact derivatives.
//
// A fish of known age has the density f(L) S(L) / Z, where S is the selectivity and Z the share of that age that is
// caught. With misread ages it has a mixture over the true ones, whose Hessian follows from Louis (1982).
//
// An age's share is written as the square of an unknown, so that a share of 0 is an ordinary optimum. The shares are
// not made to sum to 1. Their sum is subtracted for each fish instead, which has that effect at the maximum (the
// multinomial-Poisson transformation; Baker 1994).
#pragma once

#include "methods/curve/group_sigma.hpp"
#include "numerics/trust_region.hpp"

namespace annuli::curve {

class GroupLikelihood {
 public:
  struct Unknowns {
    Slots coordinates;
    double log_sigma;
    double log_old_cv;
    std::span<const double> root_shares;
    const ReadingChances* chances;  // None where the ages are known.
  };

  GroupLikelihood(const Model& model, std::size_t group, const Unknowns& unknowns);

  // Without the terms that no unknown changes. Unless `curved`, the Hessian takes the curve as linear in its
  // coordinates, as Gauss and Newton do.
  Expansion expand(bool curved);
  // The gradient for one such fish. It lasts until the next call.
  const SparseVector& score(const Record& record);
  // Given its readings and its length.
  double likeliest_age(const Record& record);

 private:
  // A log density, with its derivatives by the centre and by log sigma.
  struct Terms {
    double value = 0;
    double centre = 0;
    double sigma = 0;
    double centre_centre = 0;
    double centre_sigma = 0;
    double sigma_sigma = 0;
  };
  struct Density {
    double age;
    LengthSlopes centre;
    LengthSlopes sigma;  // Of its log.
    LengthsAtAge fish;
    Caught caught;
    double log_divisor;

    // The chain rule, for something with these derivatives by the centre and by log sigma.
    double slope(int place, double by_centre, double by_sigma) const {
      return by_centre * centre[place] + by_sigma * sigma[place];
    }
  };
  // The log-likelihood's derivatives by the centre and by log sigma of one density.
  using Pull = std::pair<double, double>;
  // An age that a fish may have.
  struct Candidate {
    int index;
    double ratio;  // Its likelihood at that age over that of the mixture.
    Terms terms;
  };

  Density density_at(double age) const;
  // The mean over fish whose standard scores have this mean and mean square.
  Terms terms_of(const Density& density, double z, double square) const;
  double observed(const Record& record) const;
  // Finds the candidates and the score without the shares' sum, and gives the log-likelihood.
  double weigh_ages(const Record& record);
  void add_age(const Density& density, const Terms& terms, double weight, Expansion& sum) const;
  std::vector<Pull> add_known_ages(Expansion& sum);
  std::vector<Pull> add_misread_ages(Expansion& sum);
  void add_curvature(const std::vector<Pull>& pulls, Expansion& sum) const;

  const Model& model_;
  std::size_t group_;
  Unknowns unknowns_;
  GroupCurve curve_;
  GroupSigma sigma_;
  std::vector<Density> densities_;  // By true age, or by cell.
  std::vector<double> log_shares_;
  std::vector<double> log_terms_;
  std::vector<Candidate> candidates_;
  SparseVector score_;
};

}  // namespace annuli::curve
