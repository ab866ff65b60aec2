#include "methods/mixed/direct.hpp"

#include <numbers>

namespace annuli::mixed {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

constexpr int kShifts = 16;     // For each cell of the lattice.
constexpr double kWidth = 0.8;  // The scale of the logistic distribution of the nodes, in posterior deviations.

// A rank-1 lattice, whose generator has a small worst-case error (Sloan and Joe's P2) for its size.
class Lattice {
 public:
  Lattice(int size, std::array<int, 3> generator) : size_(size), generator_(generator) {
    for (int k = 0; k < size * kShifts; ++k) {
      const double u = (k + 0.5) / (size * kShifts);
      places_.push_back(kWidth * std::log(u / (1 - u)));
      weights_.push_back(kWidth / (u * (1 - u) * std::sqrt(2 * std::numbers::pi)));
    }
  }

  int size() const { return size_; }

  // Calls visit(z, weight), such that the sum of weight exp(-z'z / 2) f(z) is the mean of f for standard normal z.
  template <class Visit>
  void each_node(const Placement& placement, std::uint32_t key, Visit visit) const {
    const int period = size_ * kShifts;
    std::array<int, 3> at{};
    std::uint64_t hash = key;
    for (int& shift : at) {
      hash = (hash + 1) * 0x9E3779B97F4A7C15;
      hash ^= hash >> 31;
      shift = static_cast<int>(hash % period);
    }
    const double volume = placement.root.diagonal().prod() / size_;
    for (int node = 0; node < size_; ++node) {
      visit(Vector3d(placement.centre + placement.root * Vector3d(places_[at[0]], places_[at[1]], places_[at[2]])),
            volume * weights_[at[0]] * weights_[at[1]] * weights_[at[2]]);
      for (int k = 0; k < 3; ++k) at[k] = (at[k] + generator_[k] * kShifts) % period;
    }
  }

 private:
  int size_;
  std::array<int, 3> generator_;
  std::vector<double> places_;
  std::vector<double> weights_;
};

// The fewer the fish, the less their errors cancel, and the more nodes each can afford.
const Lattice& lattice_for(std::size_t fish) {
  static const std::array<Lattice, 3> lattices{{{1021, {1, 94, 668}}, {509, {1, 118, 181}}, {251, {1, 41, 110}}}};
  return lattices[(fish > 150) + (fish > 600)];
}

// Cholesky's, with no pivot let fall to 0.
Matrix3d root_of(const Matrix3d& covariance) {
  Matrix3d root = Matrix3d::Zero();
  for (int j = 0; j < 3; ++j) {
    root(j, j) = std::sqrt(std::max(covariance(j, j) - root.row(j).squaredNorm(), 1e-12));
    for (int i = j + 1; i < 3; ++i) root(i, j) = (covariance(i, j) - root.row(i).dot(root.row(j))) / root(j, j);
  }
  return root;
}

double half_squares(const DirectFish& fish, const Vector3d& parameters) {
  const double asymptote = std::exp(parameters[kLinf]);
  const double rate = std::exp(parameters[kRate]);
  double squares = 0;
  for (const Capture& capture : fish.captures) {
    const double residual =
        capture.length - asymptote * fish.curve->share(rate * (capture.age - parameters[kLocation]));
    squares += residual * residual;
  }
  return 0.5 * squares;
}

}  // namespace

// A curved posterior is wider than its curvature at the mode says, so a coarse rule first finds its mean and spread.
Placement place_nodes(const DirectFish& fish, const FishSolver& solver) {
  static const Lattice coarse(61, {1, 8, 21});
  Vector3d mode;
  Matrix3d covariance;
  std::tie(mode, covariance) = solver.standardised();
  double mass = 0;
  Vector3d first = Vector3d::Zero();
  Matrix3d second = Matrix3d::Zero();
  coarse.each_node({mode, 1.2 * root_of(covariance)}, ~fish.key, [&](const Vector3d& z, double weight) {
    const double squares = half_squares(fish, fish.typical + fish.spread.factor * z);
    const double share = weight * std::exp((solver.misfit() - squares) / fish.spread.variance - 0.5 * z.squaredNorm());
    mass += share;
    first += share * (z - mode);
    second += share * (z - mode) * (z - mode).transpose();
  });
  if (!(mass > 0 && std::isfinite(mass))) return {mode, root_of(covariance)};
  constexpr double kTrust = 0.7;
  first *= kTrust / mass;
  return {mode + first, root_of(kTrust * second / mass + (1 - kTrust) * covariance - first * first.transpose())};
}

double add_direct(const DirectFish& fish, const Placement& placement, FishSolver& solver, double weight,
                  LocalSums& sums) {
  const Lattice& fine = lattice_for(fish.sample_size);
  constexpr std::array<int, 9> kMoves{0, 1, 2, 0, 1, 2, 1, 2, 2};  // The parameter that each local unknown moves.
  const double precision = 1 / fish.spread.variance;
  const double top = solver.misfit() * precision;
  double mass = 0;
  double mass_squares = 0;
  LocalSums mean;
  fine.each_node(placement, fish.key, [&](const Vector3d& z, double node_weight) {
    const Misfit at = solver.misfit_at(fish.typical + fish.spread.factor * z);
    const double excess = at.squares * precision + 0.5 * z.squaredNorm() - top;
    if (!(excess < 30)) return;
    const double share = node_weight * std::exp(-excess);
    mass += share;
    mass_squares += share * share;
    const std::array<double, 9> by{1, 1, 1, z[0], z[1], z[2], z[0], z[0], z[1]};
    const Vector3d score = precision * at.slope;
    const Matrix3d bend = share * (precision * at.curvature - score * score.transpose());
    const double error_score = -at.squares * precision * precision;
#pragma GCC unroll 9
    for (int a = 0; a < 9; ++a) {
      const double own = share * score[kMoves[a]] * by[a];
      mean.gradient[a] += own;
      mean.hessian(kError, a) -= own * (precision + error_score);
#pragma GCC unroll 9
      for (int b = 0; b < 9; ++b) {
        if (b <= a) mean.hessian(a, b) += bend(kMoves[a], kMoves[b]) * by[a] * by[b];
      }
    }
    mean.gradient[kError] += share * error_score;
    mean.hessian(kError, kError) -= share * error_score * (2 * precision + error_score);
  });
  mean.gradient /= mass;
  sums.value += weight * (top - std::log(mass));
  sums.gradient += weight * mean.gradient;
  sums.hessian += weight * (mean.hessian / mass + mean.gradient.lazyProduct(mean.gradient.transpose()));
  return mass * mass / (mass_squares * fine.size());
}

}  // namespace annuli::mixed
