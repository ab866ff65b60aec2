#include "growth/yield_per_recruit.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/dot.hpp"
#include "numerics/scalar_search.hpp"

namespace annuli {

double length_in_year_class(double asymptote, double rate, double t0, double age) {
  return std::max(asymptote * (1 + std::exp(-rate * (age - t0)) * std::expm1(-rate) / rate), 0.0);
}

YieldPerRecruit::YieldPerRecruit(std::vector<double> mortality, std::vector<double> selectivity)
    : mortality_(std::move(mortality)), selectivity_(std::move(selectivity)) {
  // The grid both draws the curve and brackets the reference points.
  constexpr int kSteps = 80;
  for (int i = 0; i <= kSteps; ++i) {
    fishing_.push_back(kHighestFishing * i * i / (kSteps * kSteps));
    catches_.push_back(catches_at(fishing_.back()));
  }
}

YieldPerRecruit::Catches YieldPerRecruit::catches_at(double fishing) const {
  // Below this Z the closed forms cancel, and their Taylor series are used.
  constexpr double kSmallMortality = 1e-4;
  Catches catches{std::vector<double>(mortality_.size()), std::vector<double>(mortality_.size())};
  double alive = 1;
  double exposure = 0;  // The sum of earlier selectivities: -d log N / dF.
  for (std::size_t age = 0; age < mortality_.size(); ++age) {
    const double selected = selectivity_[age];
    const double z = selected * fishing + mortality_[age];
    const double survival = std::exp(-z);
    // The mean share alive through the year, (1 - e^(-Z)) / Z, and its derivative by Z.
    const double mean_alive = z < kSmallMortality ? 1 - z / 2 + z * z / 6 : (1 - survival) / z;
    const double mean_alive_slope = z < kSmallMortality ? z / 3 - 0.5 : (survival - mean_alive) / z;
    catches.numbers[age] = alive * selected * fishing * mean_alive;
    catches.slopes[age] =
        alive * selected * (mean_alive + fishing * (selected * mean_alive_slope - exposure * mean_alive));
    alive *= survival;
    exposure += selected;
  }
  return catches;
}

YieldCurve YieldPerRecruit::curve(std::span<const double> weights) const {
  constexpr double kFishingTolerance = 1e-8;  // Far below the digits that are reported.
  const std::vector<double> by_age(weights.begin(), weights.end());
  const ReferencePoint none{std::nan(""), std::nan("")};
  YieldCurve curve{{}, none, none};
  std::vector<double> slopes;
  for (const Catches& catches : catches_) {
    curve.yields.push_back(dot(catches.numbers, by_age));
    slopes.push_back(dot(catches.slopes, by_age));
  }
  const auto falls_through = [&](std::size_t i, double goal) { return slopes[i - 1] > goal && slopes[i] <= goal; };
  const auto solve = [&](std::size_t i, double goal) {
    const double fishing =
        find_root([&](double f) { return dot(catches_at(f).slopes, by_age) - goal; },
                  {fishing_[i - 1], slopes[i - 1] - goal}, {fishing_[i], slopes[i] - goal}, kFishingTolerance);
    return ReferencePoint{fishing, dot(catches_at(fishing).numbers, by_age)};
  };
  // A curve can have several local maxima. The highest is Fmax, unless the curve ends higher still.
  double highest = curve.yields.back();
  for (std::size_t i = 1; i < slopes.size(); ++i) {
    if (std::isnan(curve.f_01.fishing) && falls_through(i, slopes[0] / 10)) curve.f_01 = solve(i, slopes[0] / 10);
    if (!falls_through(i, 0)) continue;
    const ReferencePoint local_maximum = solve(i, 0);
    if (local_maximum.yield > highest) {
      curve.f_max = local_maximum;
      highest = local_maximum.yield;
    }
  }
  return curve;
}

}  // namespace annuli
