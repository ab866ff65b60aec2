#include "methods/survey/likelihood.hpp"

#include <algorithm>
#include <numbers>

#include "numerics/simd.hpp"

namespace annuli::survey {
namespace {

using simd::both;
using simd::load;
using simd::Pair;
using simd::store;
using std::numbers::ln2;

// Log lengths times this make the normal's kernel 2^(-d^2).
double scale_of(double sigma) { return 1 / (sigma * std::sqrt(2 * ln2)); }

double log_normaliser(double sigma) { return std::log(sigma * std::sqrt(2 * std::numbers::pi)); }

// The first half of log-sum-exp: stores log2 of each node's term, and returns the largest. Terms are taken relative to
// it, so that they cannot all underflow for a fish far from the curve.
inline Pair store_exponents(Pair length, const double* means, const double* log2_weights, std::size_t nodes,
                            double* exponents) {
  constexpr double kBelowAnyExponent = -1e300;
  Pair largest = both(kBelowAnyExponent);
  for (std::size_t j = 0; j < nodes; ++j) {
    const Pair residual = length - means[j];
    const Pair exponent = log2_weights[j] - residual * residual;
    store(exponents + 2 * j, exponent);
    largest = simd::larger(largest, exponent);
  }
  return largest;
}

}  // namespace

void Likelihood::add_node(const SeasonTerms& age, double weight) {
  fixed_ages_.push_back(age.fixed);
  for (std::size_t k = 0; k < season_terms_.size(); ++k) season_terms_[k].push_back(age.terms[k]);
  log2_weights_.push_back(std::log2(weight));
  inverse_weights_.push_back(1 / weight);
}

void Likelihood::add(const Block& block, SpawningRules& rules, SpawningNodes nodes) {
  const QuadratureRule spawned_at_zero{{0}, {1}};
  for (const auto points : points_by_time(block)) {
    const double time = points.front().time;
    const QuadratureRule& rule =
        model_.kind.spawned ? rules.before(model_.spawning.latest(block.winters, time), nodes) : spawned_at_zero;
    Group group{counts_.size(), 0, fixed_ages_.size(), rule.nodes.size()};
    for (std::size_t j = 0; j < group.nodes; ++j)
      add_node(age_terms(model_, block.winters, time, rule.nodes[j]), rule.weights[j]);
    // Nodes and points are padded to even numbers, for SIMD.
    if (group.nodes % 2 == 1) add_node(age_terms(model_, block.winters, time, rule.nodes.back()), 1);

    for (const BlockPoint& point : points) {
      log_lengths_.push_back(block.log_length(point));
      counts_.push_back(point.count);
      fish_ += point.count;
    }
    if (points.size() % 2 == 1) {
      log_lengths_.push_back(log_lengths_.back());
      counts_.push_back(0);
    }
    times_.resize(counts_.size(), time);
    group.end_point = counts_.size();
    groups_.push_back(group);
    terms_ += points.size() * group.nodes;
    for (auto* lanes : {&lane_terms_, &lane_by_means_}) lanes->resize(std::max(lanes->size(), 2 * group.nodes));
  }
  for (auto* by_node : {&ages_, &means_, &age_slopes_, &by_means_}) by_node->resize(fixed_ages_.size());
  if (!model_.curve.is_usual) curve_slopes_.resize(fixed_ages_.size());
}

double Likelihood::evaluate(const Growth& growth, Growth& gradient) {
  const double scale = scale_of(growth.sigma);
  compute_means_and_slopes(growth, scale);
  const double* log_lengths = log_lengths_.data();
  const double* counts = counts_.data();
  double* terms = lane_terms_.data();
  double* by_means = lane_by_means_.data();

  Pair log_likelihood{};
  Pair squares{};
  for (const Group group : groups_) {
    const double* means = &means_[group.first_node];
    const double* log2_weights = &log2_weights_[group.first_node];
    for (std::size_t i = group.first_point; i < group.end_point; i += 2) {
      const Pair length = load(log_lengths + i) * scale;
      const Pair count = load(counts + i);
      if (group.nodes == 1) {
        const Pair residual = length - means[0];
        log_likelihood -= ln2 * count * residual * residual;
        squares += count * residual * residual;
        store(by_means, load(by_means) + count * residual);
        continue;
      }
      const Pair largest = store_exponents(length, means, log2_weights, group.nodes, terms);
      Pair sum{};
      Pair sum_of_squares{};
      for (std::size_t j = 0; j < group.nodes; ++j) {
        const Pair residual = length - means[j];
        const Pair term = simd::exp2(load(terms + 2 * j) - largest);
        sum += term;
        sum_of_squares += term * residual * residual;
        store(terms + 2 * j, term * residual);
      }
      const Pair share = count / sum;
      for (std::size_t j = 0; j < 2 * group.nodes; j += 2)
        store(by_means + j, load(by_means + j) + share * load(terms + j));
      squares += share * sum_of_squares;
      log_likelihood += count * (ln2 * largest + simd::log(sum));
    }
    for (std::size_t j = 0; j < group.nodes; ++j) {
      by_means_[group.first_node + j] = simd::total(load(by_means + 2 * j));
      store(by_means + 2 * j, Pair{});
    }
  }
  const double factor = 2 * ln2 * scale;
  if (model_.curve.is_usual) {
    chain_to_usual_curve(growth, factor, gradient);
    chain_to_season(growth, factor * growth.curve[kRate], gradient);
  } else {
    chain_to_curve(factor, gradient);
    chain_to_season(growth, factor, gradient);
  }
  gradient.sigma = (2 * ln2 * simd::total(squares) - fish_) / growth.sigma;
  return simd::total(log_likelihood) - fish_ * log_normaliser(growth.sigma);
}

void Likelihood::evaluate_points(const Growth& growth, PointDensities& densities) {
  const double scale = scale_of(growth.sigma);
  const double normaliser = log_normaliser(growth.sigma);
  compute_means(growth, scale);
  const std::array outputs{&densities.log_density, &densities.log_mean_given_spawning,
                           &densities.mean_log_given_spawning};
  for (std::vector<double>* values : outputs) values->resize(counts_.size());
  double* exponents = lane_terms_.data();
  for (const Group group : groups_) {
    const double* means = &means_[group.first_node];
    const double* inverse_weights = &inverse_weights_[group.first_node];
    for (std::size_t i = group.first_point; i < group.end_point; i += 2) {
      const Pair length = load(&log_lengths_[i]) * scale;
      if (group.nodes == 1) {
        const Pair residual = length - means[0];
        for (std::vector<double>* values : outputs) store(&(*values)[i], -ln2 * residual * residual - normaliser);
        continue;
      }
      const Pair largest = store_exponents(length, means, &log2_weights_[group.first_node], group.nodes, exponents);
      Pair sum{};
      Pair sum_of_kernels{};
      Pair sum_of_squares{};
      for (std::size_t j = 0; j < group.nodes; ++j) {
        const Pair residual = length - means[j];
        const Pair term = simd::exp2(load(exponents + 2 * j) - largest);
        sum += term;
        sum_of_kernels += term * term * inverse_weights[j];
        sum_of_squares += term * residual * residual;
      }
      const Pair offset = ln2 * largest - normaliser;
      store(&densities.log_density[i], offset + simd::log(sum));
      store(&densities.log_mean_given_spawning[i], offset + simd::log(sum_of_kernels / sum));
      store(&densities.mean_log_given_spawning[i], -ln2 * sum_of_squares / sum - normaliser);
    }
  }
}

}  // namespace annuli::survey
