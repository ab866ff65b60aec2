#include "methods/mixed/quadrature.hpp"

#include <numbers>

namespace annuli::mixed {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

constexpr int kShifts = 16;     // Shifts per lattice spacing. They are discrete so that quantiles can be tabulated.
constexpr double kWidth = 0.8;  // The scale of the logistic distribution of the nodes, in posterior deviations.

// A rank-1 lattice, whose generator has a small worst-case error (Sloan and Joe's P2) for its size.
class Lattice {
 public:
  Lattice(int size, std::array<int, 3> generator) : size_(size), generator_(generator) {
    for (int k = 0; k < size * kShifts; ++k) {
      const double u = (k + 0.5) / (size * kShifts);
      quantiles_.push_back(kWidth * std::log(u / (1 - u)));
      weights_.push_back(kWidth / (u * (1 - u) * std::sqrt(2 * std::numbers::pi)));
    }
  }

  int size() const { return size_; }

  // Calls visit(z, weight), such that the sum of weight exp(-z'z / 2) f(z) is the mean of f for standard normal z.
  template <class Visit>
  void each_node(const Proposal& proposal, std::uint32_t key, Visit visit) const {
    const int period = size_ * kShifts;
    std::array<int, 3> at{};
    std::uint64_t hash = key;
    for (int& shift : at) {
      // Fibonacci hashing: the multiplier is 2^64 over the golden ratio.
      hash = (hash + 1) * 0x9E3779B97F4A7C15;
      hash ^= hash >> 31;
      shift = static_cast<int>(hash % period);
    }
    const double volume = proposal.root.diagonal().prod() / size_;
    for (int node = 0; node < size_; ++node) {
      visit(
          Vector3d(proposal.centre + proposal.root * Vector3d(quantiles_[at[0]], quantiles_[at[1]], quantiles_[at[2]])),
          volume * weights_[at[0]] * weights_[at[1]] * weights_[at[2]]);
      for (int k = 0; k < 3; ++k) at[k] = (at[k] + generator_[k] * kShifts) % period;
    }
  }

 private:
  int size_;
  std::array<int, 3> generator_;
  std::vector<double> quantiles_;
  std::vector<double> weights_;
};

// The fewer the fish, the less their errors cancel, and the more nodes each can afford.
const Lattice& lattice_for(std::size_t fish) {
  constexpr int kMostFishForFinest = 150;
  constexpr int kMostFishForMiddle = 600;
  static const std::array<Lattice, 3> lattices{{{1021, {1, 94, 668}}, {509, {1, 118, 181}}, {251, {1, 41, 110}}}};
  return lattices[(fish > kMostFishForFinest) + (fish > kMostFishForMiddle)];
}

// The Cholesky factor, with a floor on each pivot.
Matrix3d cholesky_factor(const Matrix3d& covariance) {
  // Keeps the factor invertible despite rounding error. The prior variance of z is 1.
  constexpr double kLeastPivot = 1e-12;
  Matrix3d root = Matrix3d::Zero();
  for (int j = 0; j < 3; ++j) {
    root(j, j) = std::sqrt(std::max(covariance(j, j) - root.row(j).squaredNorm(), kLeastPivot));
    for (int i = j + 1; i < 3; ++i) root(i, j) = (covariance(i, j) - root.row(i).dot(root.row(j))) / root(j, j);
  }
  return root;
}

double half_squares(const QuadratureFish& fish, const Vector3d& parameters) {
  const double asymptote = std::exp(parameters[kLinf]);
  const double rate = std::exp(parameters[kRate]);
  double squares = 0;
  for (const Capture& capture : fish.captures) {
    const double residual =
        capture.root_count *
        (capture.length - asymptote * fish.curve.share(rate * (capture.age - parameters[kLocation])));
    squares += residual * residual;
  }
  return 0.5 * squares;
}

}  // namespace

// Adaptive importance sampling. A banana-shaped posterior is wider than its Hessian at the mode implies, so a coarse
// rule first estimates its mean and covariance.
Proposal adapt_proposal(const QuadratureFish& fish, const FishSolver& solver) {
  // The coarse proposal is widened, so that it sees the tails.
  constexpr double kInflation = 1.2;
  static const Lattice coarse(61, {1, 8, 21});
  Vector3d mode;
  Matrix3d covariance;
  std::tie(mode, covariance) = solver.standardised();
  double mass = 0;
  Vector3d first = Vector3d::Zero();
  Matrix3d second = Matrix3d::Zero();
  coarse.each_node({mode, kInflation * cholesky_factor(covariance)}, ~fish.key, [&](const Vector3d& z, double weight) {
    const double squares = half_squares(fish, fish.typical + fish.spread.factor * z);
    const double share = weight * std::exp((solver.misfit() - squares) / fish.spread.variance - 0.5 * z.squaredNorm());
    mass += share;
    first += share * (z - mode);
    second += share * (z - mode) * (z - mode).transpose();
  });
  if (!(mass > 0 && std::isfinite(mass))) return {mode, cholesky_factor(covariance)};
  // The coarse moments are noisy, so they get this weight and the normal approximation at the mode gets the rest.
  constexpr double kCoarseWeight = 0.7;
  first *= kCoarseWeight / mass;
  return {mode + first, cholesky_factor(kCoarseWeight * second / mass + (1 - kCoarseWeight) * covariance -
                                        first * first.transpose())};
}

double add_by_quadrature(const QuadratureFish& fish, const Proposal& proposal, FishSolver& solver, double weight,
                         LocalSums& sums) {
  // A node with under exp(-30) of the density at the mode adds nothing.
  constexpr int kNegligibleLogRatio = 30;
  const Lattice& fine = lattice_for(fish.sample_size);
  constexpr std::array<int, 9> kParameterOf{0, 1, 2, 0, 1, 2, 1, 2, 2};  // The parameter that each local unknown moves.
  const double precision = 1 / fish.spread.variance;
  const double value_at_mode = solver.misfit() * precision;
  double mass = 0;
  double mass_squares = 0;
  LocalSums mean;
  fine.each_node(proposal, fish.key, [&](const Vector3d& z, double node_weight) {
    const Misfit at = solver.misfit_at(fish.typical + fish.spread.factor * z);
    const double log_density_ratio = at.squares * precision + 0.5 * z.squaredNorm() - value_at_mode;
    if (!(log_density_ratio < kNegligibleLogRatio)) return;
    const double share = node_weight * std::exp(-log_density_ratio);
    mass += share;
    mass_squares += share * share;
    const std::array<double, 9> chain_factor{1, 1, 1, z[0], z[1], z[2], z[0], z[0], z[1]};
    const Vector3d score = precision * at.slope;
    const Matrix3d node_hessian = share * (precision * at.curvature - score * score.transpose());
    const double error_score = -at.squares * precision * precision;
#pragma GCC unroll 9
    for (int a = 0; a < 9; ++a) {
      const double weighted_score = share * score[kParameterOf[a]] * chain_factor[a];
      mean.gradient[a] += weighted_score;
      mean.hessian(kErrorVariance, a) -= weighted_score * (precision + error_score);
#pragma GCC unroll 9
      for (int b = 0; b < 9; ++b) {
        if (b <= a)
          mean.hessian(a, b) += node_hessian(kParameterOf[a], kParameterOf[b]) * chain_factor[a] * chain_factor[b];
      }
    }
    mean.gradient[kErrorVariance] += share * error_score;
    mean.hessian(kErrorVariance, kErrorVariance) -= share * error_score * (2 * precision + error_score);
  });
  mean.gradient /= mass;
  sums.value += weight * (value_at_mode - std::log(mass));
  sums.gradient += weight * mean.gradient;
  sums.hessian += weight * (mean.hessian / mass + mean.gradient.lazyProduct(mean.gradient.transpose()));
  return mass * mass / (mass_squares * fine.size());
}

}  // namespace annuli::mixed
