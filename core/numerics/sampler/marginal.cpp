#include "numerics/sampler/marginal.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "numerics/summaries.hpp"

namespace annuli {
namespace {

constexpr int kPoints = 101;  // Of a density curve: enough for a smooth plot.

// Linear binning (Wand 1994): each draw is shared between the two grid points beside it.
std::vector<double> binned(std::span<const double> draws, double from, double spacing) {
  std::vector<double> shares(kPoints);
  for (const double draw : draws) {
    const double place = (draw - from) / spacing;
    if (!(place >= 0 && place <= kPoints - 1)) continue;
    const int below = std::min(static_cast<int>(place), kPoints - 2);
    shares[below] += (below + 1 - place) / draws.size();
    shares[below + 1] += (place - below) / draws.size();
  }
  return shares;
}

// The normal reference rule, 1.06 scale n^(-1/5), with a scale that a long tail does not inflate (Silverman 1986).
double bandwidth_for(const std::vector<double>& draws) {
  constexpr double kNormalReference = 1.06;
  constexpr double kNormalIqr = 1.34;  // The interquartile range of a standard normal.
  const Marginal middle = marginal_of(draws, 0.5);
  return kNormalReference * std::min(middle.sd, (middle.upper - middle.lower) / kNormalIqr) *
         std::pow(draws.size(), -0.2);
}

}  // namespace

Marginal marginal_of(std::vector<double> draws, double level) {
  return {mean_of(draws), sd_of(draws), quantile(draws, (1 - level) / 2), quantile(draws, (1 + level) / 2)};
}

Estimate estimate_of(std::vector<double> draws, double level) {
  return marginal_of(std::move(draws), level).estimate();
}

DensityCurve density_of(std::vector<double> draws, Bounds bounds) {
  // The grid leaves out this share of the draws at each end, so that a few extreme ones do not coarsen it.
  constexpr double kTrimmed = 0.001;
  constexpr double kMargin = 2;  // In bandwidths, for the curve to fall off.
  // Draws that span this share of the bounded range are shown on all of it.
  constexpr double kWideShare = 0.4;
  // In grid spacings. A narrower kernel, sampled on the grid, would not sum to 1.
  constexpr double kLeastBandwidth = 0.7;
  double bandwidth = bandwidth_for(draws);
  double from = std::max(quantile(draws, kTrimmed) - kMargin * bandwidth, bounds.lower);
  double to = std::min(quantile(draws, 1 - kTrimmed) + kMargin * bandwidth, bounds.upper);
  if (!(bandwidth > 0 && to > from)) return {};
  if (to - from > kWideShare * (bounds.upper - bounds.lower)) {
    from = bounds.lower;
    to = bounds.upper;
  }
  const double spacing = (to - from) / (kPoints - 1);
  bandwidth = std::max(bandwidth, kLeastBandwidth * spacing);

  std::vector<double> kernel(2 * kPoints - 1);
  for (std::size_t gap = 0; gap < kernel.size(); ++gap) {
    const double z = gap * spacing / bandwidth;
    kernel[gap] = std::exp(-z * z / 2) / (bandwidth * std::sqrt(2 * std::numbers::pi));
  }
  const std::vector<double> shares = binned(draws, from, spacing);
  DensityCurve curve{evenly_spaced(from, to, kPoints), std::vector<double>(kPoints)};
  curve.values.back() = to;
  for (int i = 0; i < kPoints; ++i) {
    for (int j = 0; j < kPoints; ++j) {
      const double mirrored =
          (from == bounds.lower ? kernel[i + j] : 0) + (to == bounds.upper ? kernel[2 * kPoints - 2 - i - j] : 0);
      curve.densities[i] += shares[j] * (kernel[std::abs(i - j)] + mirrored);
    }
  }
  return curve;
}

std::vector<double> prior_densities(const DensityCurve& curve, const Prior& prior) {
  const double log_mass = log_prior_mass(prior);
  std::vector<double> densities(curve.values.size(), std::nan(""));
  for (std::size_t i = 0; i < densities.size() && std::isfinite(log_mass); ++i) {
    // A little inside the ends, where a density may be infinite or 0 times infinity.
    const double inset = (curve.values[1] - curve.values[0]) / 10;
    const double value = std::min(std::max(curve.values[i], prior.bounds.lower + inset), prior.bounds.upper - inset);
    densities[i] = std::exp(log_prior(prior, value).value - log_mass);
  }
  return densities;
}

double prior_overlap(const DensityCurve& curve, const Prior& prior) {
  const std::vector<double> priors = prior_densities(curve, prior);
  double area = 0;
  for (std::size_t i = 1; i < priors.size() && !std::isnan(priors[i]); ++i) {
    const double heights = std::min(priors[i - 1], curve.densities[i - 1]) + std::min(priors[i], curve.densities[i]);
    area += heights / 2 * (curve.values[i] - curve.values[i - 1]);
  }
  return area;
}

// The kernel is evaluated at the bound itself. On a grid, a long tail would put the whole peak beside the other bound.
bool is_truncated_at(std::vector<double> draws, const Prior& prior, double bound) {
  // A normal has this height two standard deviations out.
  constexpr double kShareOfPeak = 0.135;
  constexpr double kKernelCutoff = 4;  // In bandwidths. The kernel is 0.0003 of its peak there.
  if (prior.family == Prior::kLogUniform) {
    for (double& draw : draws) draw = std::log(draw);
    bound = std::log(bound);
  }
  const double bandwidth = bandwidth_for(draws);
  const auto height_at = [&](double place) {
    double sum = 0;
    for (const double draw : draws) {
      const double z = (draw - place) / bandwidth;
      if (std::abs(z) < kKernelCutoff) sum += std::exp(-z * z / 2);
    }
    return sum;
  };
  // Half of the kernel lies beyond the bound.
  const double at_bound = 2 * height_at(bound);
  if (at_bound == 0) return false;
  // The peak is taken as the highest density at the middles of the ten deciles.
  double peak = at_bound;
  for (const double share : evenly_spaced(0.05, 0.95, 10)) peak = std::max(peak, height_at(quantile(draws, share)));
  return at_bound > kShareOfPeak * peak;
}

}  // namespace annuli
