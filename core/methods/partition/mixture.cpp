#include "methods/partition/mixture.hpp"

#include <algorithm>

#include "methods/partition/cell_density.hpp"
#include "methods/partition/individuals.hpp"

namespace annuli::partition {
namespace {

using simd::Pair;

double highest(Pair pair) { return std::max(pair[0], pair[1]); }
Pair exponential(Pair x) { return simd::exp2(x * std::numbers::log2e); }

}  // namespace

void Mixture::set(const Parameters& parameters) {
  constexpr double kLeastCvK = 1e-3;  // Below it the normaliser's closed form cancels, and its series is exact.
  // The probes span this many standard deviations of k each way, at most this far apart in log k.
  constexpr double kProbeReach = 4.4;
  constexpr double kProbeGap = 0.7;
  parameters_ = &parameters;
  const double cv_k = parameters[kCvK];
  if (cv_k < kLeastCvK) {
    log_normaliser_ = -kLogTwoPi / 2 - cv_k * cv_k / 12;
    log_normaliser_slope_ = -cv_k / 6;
  } else {
    const ValueAndSlope term = shape_term(1 / (cv_k * cv_k));
    log_normaliser_ = term.value + std::log(cv_k);
    log_normaliser_slope_ = (1 - 2 * term.slope / (cv_k * cv_k)) / cv_k;
  }
  // The ends solve exp(u) - 1 - u = r^2 / 2 for u = log(k / K), by the series u = r - r^2 / 6 + r^3 / 36.
  const double r = kProbeReach * cv_k;
  const double reach = r + r * r * r / 36;
  const double lowest = -reach - r * r / 6;
  const int pairs = 1 + static_cast<int>(std::ceil(reach / kProbeGap));
  const double gap = 2 * reach / (2 * pairs - 1);
  probes_.clear();
  for (int pair = 0; pair < pairs; ++pair) {
    const Pair log_ratio = lowest + gap * Pair{2.0 * pair, 2.0 * pair + 1};
    probes_.push_back(
        {parameters[kK] * exponential(log_ratio), parameters[kLinf] * exponential((parameters[kPsi] - 1) * log_ratio)});
  }
}

// The integrand's width in z is 1 / sqrt(1 + I), where I is the Fisher information of one length about z.
double Mixture::spacing_for(const Life& life) const {
  // In widths. The rule's error is about 2 exp(-2 pi^2 / 1.35^2), or 4e-5, in the tail where the integrand is
  // narrowest, and far less for most fish.
  constexpr double kWidthsApart = 1.35;
  // The density of z narrows on its upper side, as exp(cvK z / 2). This allows for it up to a cvK of 1.
  constexpr double kNarrowing = 4;
  // Nodes for each unit of z come in quarters, so that the nodes stay where they are under a small change.
  constexpr double kSteps = 4;
  constexpr double kMostPerUnit = 500;  // Reached only by parameters that give far more spread than the fish have.
  const Parameters& parameters = *parameters_;
  Pair information{};
  for (const Probe& probe : probes_) {
    const GivenK given = given_k(parameters, life, probe.k, probe.asymptote);
    const Pair precision = 1 / simd::larger(given.variance, given.mean * given.mean / most_shape_);
    const Pair shift = given.mean_slope + (parameters[kPsi] - 1) * given.grown;
    const Pair widening =
        (given.variance_slope + 2 * (parameters[kPsi] - 1) * parameters[kCvW] * parameters[kCvW] * given.luck) *
        precision;
    information = simd::larger(information, shift * shift * precision + widening * widening / 2);
  }
  const double cv_k = parameters[kCvK];
  const double per_unit = std::sqrt(1 + cv_k * (kNarrowing + cv_k * highest(information))) / kWidthsApart;
  return kSteps / std::ceil(kSteps * std::fmin(per_unit, kMostPerUnit));
}

// Returns the log weights.
inline Pair Mixture::add_component(const Life& life, Pair z, Pair ratio, Pair asymptote) {
  const Parameters& parameters = *parameters_;
  if (size_ == components_.size()) {
    components_.emplace_back();
    nodes_.emplace_back();
    terms_.emplace_back();
    near_.emplace_back();
  }
  const Remainder first = exp_remainder(parameters[kCvK] * z[0], ratio[0]);
  const Remainder second = exp_remainder(parameters[kCvK] * z[1], ratio[1]);
  const Pair log_weight = -z * z * Pair{first.value, second.value};
  const GivenK given = given_k(parameters, life, parameters[kK] * ratio, asymptote);
  const Pair uncapped = given.mean * given.mean / given.variance;
  const Pair shape = uncapped < most_shape_ ? uncapped : simd::both(most_shape_);
  Pair term;
  Pair term_slope;
  if (shape[0] < kLeastShapeForSeries || shape[1] < kLeastShapeForSeries) {
    const ValueAndSlope terms[]{shape_term(shape[0]), shape_term(shape[1])};
    term = Pair{terms[0].value, terms[1].value};
    term_slope = Pair{terms[0].slope, terms[1].slope};
  } else {
    shape_series(shape, simd::log(shape), term, term_slope);
  }
  const Pair log_mean = simd::log(given.mean);
  components_[size_] = {log_weight + term + shape * (1 - log_mean), shape, shape / given.mean, Pair{}, Pair{}, Pair{}};
  nodes_[size_++] = {z, -z * z * z * Pair{first.slope, second.slope}, log_mean, term_slope, given};
  return log_weight;
}

// Walks out from z = 0 on each side. `ends` holds the shortest length and the longest.
void Mixture::set_components(const Life& life, double spacing, Pair ends) {
  // Nodes go on until their weights, and their terms at both ends, are below e^-13, or 2e-6, of the largest. Where mean
  // length peaks at some k, one length has a second k beyond that peak, so a rising term is followed twice as far.
  constexpr double kLogCutoff = -13;
  constexpr double kLeastWeight = -200;  // Its log: 20 standard deviations, and far from underflow in k.
  const Parameters& parameters = *parameters_;
  const Pair log_ends = simd::log(ends);
  Pair peaks = simd::both(-HUGE_VAL);
  size_ = 0;
  for (const double step : {spacing, -spacing}) {
    Pair z = step * Pair{0.5, 1.5};
    // From pair to pair, k and the individual's own asymptote each change by a constant factor.
    const Pair powers = exponential(parameters[kCvK] * step / 2 * Pair{1, parameters[kPsi] - 1});
    const Pair squares = powers * powers;
    const Pair factors = squares * squares;
    Pair ratio = powers[0] * Pair{1, squares[0]};
    Pair asymptote = parameters[kLinf] * powers[1] * Pair{1, squares[1]};
    for (bool goes_on = true; goes_on; z += 2 * step, ratio *= factors[0], asymptote *= factors[1]) {
      const double log_weight = add_component(life, z, ratio, asymptote)[1];
      const Component& last = components_[size_ - 1];
      const Pair inner = last.offset[0] + last.shape[0] * log_ends - last.rate[0] * ends;
      const Pair outer = last.offset[1] + last.shape[1] * log_ends - last.rate[1] * ends;
      peaks = simd::larger(peaks, outer);
      goes_on = log_weight > kLogCutoff || (log_weight > 2 * kLogCutoff && highest(outer - inner) > 0) ||
                (log_weight > kLeastWeight && highest(outer - peaks) > kLogCutoff);
    }
  }
}

// Returns the log of the sum of the terms, and shares the fish among the nodes in proportion to them.
double Mixture::add_length(double length, double log_length, double fish) {
  constexpr double kLogNegligible = -18;  // 2e-8 of the largest term.
  const Pair y = simd::both(length);
  const Pair log_y = simd::both(log_length);
  Component* const components = components_.data();
  Pair* const terms = terms_.data();
  std::uint32_t* const near = near_.data();
  const std::size_t size = size_;
  Pair peaks = simd::both(-HUGE_VAL);
  for (std::size_t i = 0; i < size; ++i) peaks = simd::larger(peaks, terms[i] = components[i].log_term(y, log_y));
  const double peak = highest(peaks);
  const double least = peak + kLogNegligible;
  std::size_t count = 0;
  for (std::size_t i = 0; i < size; ++i) {
    near[count] = i;
    count += static_cast<int>(terms[i][0] > least) | static_cast<int>(terms[i][1] > least);
  }
  Pair sums{};
  for (std::size_t i = 0; i < count; ++i) sums += terms[near[i]] = exponential(terms[near[i]] - peak);
  const double sum = simd::total(sums);
  const Pair scale = simd::both(fish / sum);
  for (std::size_t i = 0; i < count; ++i) {
    Component& component = components[near[i]];
    const Pair share = terms[near[i]] * scale;
    component.fish += share;
    component.lengths += share * y;
    component.logs += share * log_y;
  }
  return peak + std::log(sum);
}

double Mixture::log_likelihood(const Life& life, const QuadratureRule& lengths) {
  const double spacing = spacing_for(life);
  set_components(life, spacing, Pair{lengths.nodes.front(), lengths.nodes.back()});
  const double shared = log_normaliser_ + std::log(spacing);
  log_densities_.resize(lengths.nodes.size());
  double total = 0;
  for (std::size_t i = 0; i < lengths.nodes.size(); ++i) {
    const double log_length = std::log(lengths.nodes[i]);
    log_densities_[i] = add_length(lengths.nodes[i], log_length, lengths.weights[i]) + shared - log_length;
    total += lengths.weights[i] * log_densities_[i];
  }
  return total;
}

void Mixture::add_gradient(const Life& life, Parameters& gradient, std::span<double> by_effects) {
  const Parameters& parameters = *parameters_;
  const double cv_w_squared = parameters[kCvW] * parameters[kCvW];
  std::array<Pair, kNameCount> sums{};
  by_effects_.assign(2 * by_effects.size(), Pair{});  // For each step: through the mean, and through the variance.
  for (std::size_t i = 0; i < size_; ++i) {
    const auto& [offset, shape, rate, fish, lengths, logs] = components_[i];
    const auto& [z, log_weight_slope, log_mean, shape_slope, given] = nodes_[i];
    const Pair inverse_mean = 1 / given.mean;
    const Pair excess = lengths * inverse_mean - fish;
    const Pair by_log_shape = shape < most_shape_ ? shape * (fish * (shape_slope - log_mean) + logs - excess) : Pair{};
    const Pair by_mean = rate * excess + 2 * by_log_shape * inverse_mean;
    const Pair by_variance = -by_log_shape * rate * inverse_mean;
    const Pair by_log_k = by_mean * given.mean_slope + by_variance * given.variance_slope;
    const Pair by_log_asymptote = by_mean * given.grown + 2 * cv_w_squared * by_variance * given.luck;
    sums[kK] += by_log_k;
    sums[kLinf] += by_log_asymptote;
    sums[kCvK] +=
        z * (by_log_k + (parameters[kPsi] - 1) * by_log_asymptote) + fish * (log_weight_slope + log_normaliser_slope_);
    sums[kCvW] += by_variance * given.luck;
    sums[kPsi] += z * by_log_asymptote;
    sums[kX0] += by_mean * given.kept;
    sums[kSdMeasurement] += by_variance;
    sums[kSdX0] += by_variance * given.kept * given.kept;
    Pair term = given.gain;
    for (std::size_t l = 0; l < by_effects.size(); ++l, term *= given.decay) {
      by_effects_[2 * l] += by_mean * term;
      by_effects_[2 * l + 1] += by_variance * term * term;
    }
  }
  for (const Name name : {kK, kLinf}) gradient[name] += simd::total(sums[name]) / parameters[name];
  for (const Name name : {kCvK, kX0}) gradient[name] += simd::total(sums[name]);
  for (const Name name : {kCvW, kSdMeasurement, kSdX0})
    gradient[name] += 2 * parameters[name] * simd::total(sums[name]);
  gradient[kPsi] += parameters[kCvK] * simd::total(sums[kPsi]);
  for (std::size_t l = 0; l < by_effects.size(); ++l) {
    const double environment = life.environment[l];
    by_effects[l] +=
        environment * simd::total(by_effects_[2 * l] + 2 * cv_w_squared * environment * by_effects_[2 * l + 1]);
  }
}

}  // namespace annuli::partition
