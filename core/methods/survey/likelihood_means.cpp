// The part of the likelihood that knows the curve: each node's mean, and the chain rule back from it.
#include <numbers>

#include "methods/survey/likelihood.hpp"
#include "numerics/simd.hpp"

namespace annuli::survey {

void Likelihood::compute_ages(const Growth& growth, double origin) {
  using simd::load;
  const std::size_t count = ages_.size();
  double* ages = ages_.data();
  const double* fixed_ages = fixed_ages_.data();
  for (std::size_t j = 0; j < count; j += 2) simd::store(ages + j, load(fixed_ages + j) - origin);
  const std::size_t used = model_.clock.terms_in_use(growth.season);
  for (std::size_t k = 0; k < used; ++k) {
    const double* terms = season_terms_[k].data();
    const double coefficient = growth.season[k];
    for (std::size_t j = 0; j < count; j += 2) simd::store(ages + j, load(ages + j) + coefficient * load(terms + j));
  }
}

void Likelihood::compute_usual_means(const Growth& growth, double scale) {
  compute_ages(growth, growth.curve[kT0]);
  const std::size_t count = ages_.size();
  const double* ages = ages_.data();
  double* means = means_.data();
  double* odds = age_slopes_.data();  // The length still to come over that reached.
  // The processor pipelines two short loops better than one long one.
  const double rate_in_base_2 = growth.curve[kRate] / std::numbers::ln2;
  for (std::size_t j = 0; j < count; j += 2) simd::store(odds + j, simd::exp2(-rate_in_base_2 * simd::load(ages + j)));
  const double log_asymptote = std::log(growth.curve[kAsymptote]);
  for (std::size_t j = 0; j < count; j += 2) {
    const simd::Pair to_come = simd::load(odds + j);
    const simd::Pair reached = simd::larger(1 - to_come, simd::both(kLeastLength));
    simd::store(means + j, (log_asymptote + simd::log(reached)) * scale);
    simd::store(odds + j, to_come / reached);
  }
}

void Likelihood::compute_means(const Growth& growth, double scale) {
  if (model_.curve.is_usual) return compute_usual_means(growth, scale);
  compute_ages(growth, 0);
  for (std::size_t j = 0; j < ages_.size(); ++j) means_[j] = std::log(model_.length_at(growth, ages_[j])) * scale;
}

void Likelihood::compute_means_and_slopes(const Growth& growth, double scale) {
  const GrowthCurve& curve = model_.curve;
  if (curve.is_usual) return compute_usual_means(growth, scale);
  compute_ages(growth, 0);
  CurveValues<CurveDual> parameters;
  for (int slot = 0; slot < kMostParameters; ++slot) parameters[slot] = CurveDual(growth.curve[slot], slot);
  for (const Group& group : groups_) {
    for (std::size_t j = group.first_node; j < group.first_node + group.nodes; ++j) {
      const CurveDual length = curve.length(parameters, curve.constants, CurveDual(ages_[j], kAgeSlot));
      const bool exists = length.value > kLeastLength && std::isfinite(length.value);
      const CurveDual mean = exists ? log(length) : CurveDual(std::log(kLeastLength));
      means_[j] = mean.value * scale;
      age_slopes_[j] = mean.gradient[kAgeSlot];
      std::copy_n(mean.gradient.begin(), kMostParameters, curve_slopes_[j].begin());
    }
  }
}

void Likelihood::chain_to_usual_curve(const Growth& growth, double factor, Growth& gradient) const {
  simd::Pair by_mean{};
  simd::Pair by_rate{};
  simd::Pair by_age{};
  for (std::size_t j = 0; j < by_means_.size(); j += 2) {
    const simd::Pair by_node_mean = simd::load(&by_means_[j]);
    const simd::Pair by_exponent = by_node_mean * simd::load(&age_slopes_[j]);
    by_mean += by_node_mean;
    by_rate += by_exponent * simd::load(&ages_[j]);
    by_age += by_exponent;
  }
  gradient.curve[kAsymptote] = factor * simd::total(by_mean) / growth.curve[kAsymptote];
  gradient.curve[kRate] = factor * simd::total(by_rate);
  gradient.curve[kT0] = -factor * growth.curve[kRate] * simd::total(by_age);
}

void Likelihood::chain_to_curve(double factor, Growth& gradient) const {
  CurveValues<double> sums{};
  for (std::size_t j = 0; j < by_means_.size(); ++j) {
    for (int slot = 0; slot < kMostParameters; ++slot) sums[slot] += by_means_[j] * curve_slopes_[j][slot];
  }
  for (int slot = 0; slot < kMostParameters; ++slot) gradient.curve[slot] = factor * sums[slot];
}

void Likelihood::chain_to_season(const Growth& growth, double factor, Growth& gradient) const {
  using simd::load;
  const std::size_t used = model_.clock.terms_in_use(growth.season);
  for (std::size_t k = 0; k < used; ++k) {
    simd::Pair by_term{};
    for (std::size_t j = 0; j < by_means_.size(); j += 2)
      by_term += load(&by_means_[j]) * load(&age_slopes_[j]) * load(&season_terms_[k][j]);
    gradient.season[k] = factor * simd::total(by_term);
  }
}

}  // namespace annuli::survey
