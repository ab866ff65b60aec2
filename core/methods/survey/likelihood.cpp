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

// Stores log2 of each node's term, and returns the largest. Terms are taken relative to it, so that no fish is so far
// from the curve that they all underflow.
inline Pair place_exponents(Pair length, const double* means, const double* log2_weights, std::size_t nodes,
                            double* exponents) {
  Pair top = both(-1e300);
  for (std::size_t j = 0; j < nodes; ++j) {
    const Pair gap = length - means[j];
    const Pair exponent = log2_weights[j] - gap * gap;
    store(exponents + 2 * j, exponent);
    top = simd::larger(top, exponent);
  }
  return top;
}

}  // namespace

void Likelihood::add_node(const SeasonTerms& age, double weight) {
  fixed_ages_.push_back(age.fixed);
  for (std::size_t k = 0; k < season_terms_.size(); ++k) season_terms_[k].push_back(age.terms[k]);
  log2_weights_.push_back(std::log2(weight));
  inverse_weights_.push_back(1 / weight);
}

void Likelihood::add(const Block& block, SpawningRules& rules, SpawningNodes nodes) {
  const QuadratureRule new_year{{0}, {1}};
  for (const auto points : points_by_time(block)) {
    const double time = points.front().time;
    const QuadratureRule& rule =
        model_.kind.spawned ? rules.before(model_.spawning.latest(block.winters, time), nodes) : new_year;
    Group group{counts_.size(), 0, fixed_ages_.size(), rule.nodes.size()};
    for (std::size_t j = 0; j < group.nodes; ++j)
      add_node(age_terms(model_, block.winters, time, rule.nodes[j]), rule.weights[j]);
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
    group.end_point = counts_.size();
    groups_.push_back(group);
    terms_ += points.size() * group.nodes;
    for (auto* lanes : {&lane_terms_, &lane_pulls_}) lanes->resize(std::max(lanes->size(), 2 * group.nodes));
  }
  for (auto* by_node : {&spans_, &means_, &odds_, &pulls_}) by_node->resize(fixed_ages_.size());
}

void Likelihood::place_means(const Growth& growth, double scale) {
  const std::size_t count = spans_.size();
  double* spans = spans_.data();
  double* means = means_.data();
  double* odds = odds_.data();
  const double t0 = growth.t0;
  const double* ages = fixed_ages_.data();
  for (std::size_t j = 0; j < count; j += 2) store(spans + j, load(ages + j) - t0);
  for (std::size_t k = 0; k < season_terms_.size(); ++k) {
    const double* terms = season_terms_[k].data();
    const double coefficient = growth.season[k];
    for (std::size_t j = 0; j < count; j += 2) store(spans + j, load(spans + j) + coefficient * load(terms + j));
  }
  // Two short loops overlap their turns better than one long one.
  const double halvings = growth.rate / ln2;
  for (std::size_t j = 0; j < count; j += 2) store(odds + j, simd::exp2(-halvings * load(spans + j)));
  const double log_asymptote = std::log(growth.asymptote);
  for (std::size_t j = 0; j < count; j += 2) {
    const Pair to_come = load(odds + j);
    const Pair reached = simd::larger(1 - to_come, both(1e-100));
    store(means + j, (log_asymptote + simd::log(reached)) * scale);
    store(odds + j, to_come / reached);
  }
}

void Likelihood::chain_to_parameters(const Growth& growth, double factor, Growth& gradient) const {
  Pair by_mean{};
  Pair by_rate{};
  Pair by_age{};
  for (std::size_t j = 0; j < pulls_.size(); j += 2) {
    const Pair pull = load(&pulls_[j]);
    const Pair by_exponent = pull * load(&odds_[j]);
    by_mean += pull;
    by_rate += by_exponent * load(&spans_[j]);
    by_age += by_exponent;
  }
  gradient.asymptote = factor * simd::total(by_mean) / growth.asymptote;
  gradient.rate = factor * simd::total(by_rate);
  gradient.t0 = -factor * growth.rate * simd::total(by_age);
  for (std::size_t k = 0; k < season_terms_.size(); ++k) {
    Pair by_term{};
    for (std::size_t j = 0; j < pulls_.size(); j += 2)
      by_term += load(&pulls_[j]) * load(&odds_[j]) * load(&season_terms_[k][j]);
    gradient.season[k] = factor * growth.rate * simd::total(by_term);
  }
}

double Likelihood::evaluate(const Growth& growth, Growth& gradient) {
  const double scale = scale_of(growth.sigma);
  place_means(growth, scale);
  const double* log_lengths = log_lengths_.data();
  const double* counts = counts_.data();
  double* terms = lane_terms_.data();
  double* pulls = lane_pulls_.data();

  Pair log_likelihood{};
  Pair squares{};
  for (const Group group : groups_) {
    const double* means = &means_[group.first_node];
    const double* log2_weights = &log2_weights_[group.first_node];
    for (std::size_t i = group.first_point; i < group.end_point; i += 2) {
      const Pair length = load(log_lengths + i) * scale;
      const Pair count = load(counts + i);
      if (group.nodes == 1) {
        const Pair gap = length - means[0];
        log_likelihood -= ln2 * count * gap * gap;
        squares += count * gap * gap;
        store(pulls, load(pulls) + count * gap);
        continue;
      }
      const Pair top = place_exponents(length, means, log2_weights, group.nodes, terms);
      Pair sum{};
      Pair sum_of_squares{};
      for (std::size_t j = 0; j < group.nodes; ++j) {
        const Pair gap = length - means[j];
        const Pair term = simd::exp2(load(terms + 2 * j) - top);
        sum += term;
        sum_of_squares += term * gap * gap;
        store(terms + 2 * j, term * gap);
      }
      const Pair share = count / sum;
      for (std::size_t j = 0; j < 2 * group.nodes; j += 2) store(pulls + j, load(pulls + j) + share * load(terms + j));
      squares += share * sum_of_squares;
      log_likelihood += count * (ln2 * top + simd::log(sum));
    }
    for (std::size_t j = 0; j < group.nodes; ++j) {
      pulls_[group.first_node + j] = simd::total(load(pulls + 2 * j));
      store(pulls + 2 * j, Pair{});
    }
  }
  chain_to_parameters(growth, 2 * ln2 * scale, gradient);
  gradient.sigma = (2 * ln2 * simd::total(squares) - fish_) / growth.sigma;
  return simd::total(log_likelihood) - fish_ * log_normaliser(growth.sigma);
}

void Likelihood::evaluate_points(const Growth& growth, PointDensities& densities) {
  const double scale = scale_of(growth.sigma);
  const double normaliser = log_normaliser(growth.sigma);
  place_means(growth, scale);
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
        const Pair gap = length - means[0];
        for (std::vector<double>* values : outputs) store(&(*values)[i], -ln2 * gap * gap - normaliser);
        continue;
      }
      const Pair top = place_exponents(length, means, &log2_weights_[group.first_node], group.nodes, exponents);
      Pair sum{};
      Pair sum_of_kernels{};
      Pair sum_of_squares{};
      for (std::size_t j = 0; j < group.nodes; ++j) {
        const Pair gap = length - means[j];
        const Pair term = simd::exp2(load(exponents + 2 * j) - top);
        sum += term;
        sum_of_kernels += term * term * inverse_weights[j];
        sum_of_squares += term * gap * gap;
      }
      const Pair offset = ln2 * top - normaliser;
      store(&densities.log_density[i], offset + simd::log(sum));
      store(&densities.log_mean_given_spawning[i], offset + simd::log(sum_of_kernels / sum));
      store(&densities.mean_log_given_spawning[i], -ln2 * sum_of_squares / sum - normaliser);
    }
  }
}

}  // namespace annuli::survey
