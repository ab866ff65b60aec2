// The partition method: is the spread in length due to individuals or to luck? (Shelton & Mangel 2012)
//
//   x(t) = x(t - 1) exp(-k) + Linf (k / K)^(psi - 1) (1 - exp(-k)) exp(effect of the year) w
//
// A fish keeps its k ~ Gamma(mean K, cvK) for life, and draws its luck w ~ Gamma(mean 1, cvW) anew at each step.
// Where asked for, x(0) is normal about x0 with sdX0, and a measured length is normal about x(t) with sdMeasurement.
#pragma once

#include <array>
#include <cmath>
#include <vector>

namespace annuli::partition {

enum Name { kK, kLinf, kCvK, kCvW, kPsi, kX0, kSdYear, kSdMeasurement, kSdX0, kNameCount };
inline constexpr std::array<const char*, kNameCount> kNames{"K",  "Linf",   "cvK",           "cvW", "psi",
                                                            "x0", "sdYear", "sdMeasurement", "sdX0"};
// The sources of spread that are not growth.
inline constexpr std::array kTerms{kSdMeasurement, kSdX0};

// Also holds the derivatives by each of them.
struct Parameters {
  std::array<double, kNameCount> named{};
  std::vector<double> effects;  // By the year that a step leaves. Empty in a constant environment.

  double& operator[](int name) { return named[name]; }
  double operator[](int name) const { return named[name]; }
};

// The paper's measure of the environment.
inline double gamma_of(const Parameters& parameters) {
  return parameters[kLinf] * std::pow(parameters[kK], 1 - parameters[kPsi]);
}

}  // namespace annuli::partition
