// The derivatives of g, half a fish's sum of squared residuals, in log Linf, log K and the location. They follow from a
// few sums over the captures of derivatives in x alone.
#pragma once

#include "methods/mixed/model.hpp"

namespace annuli::mixed {

// Sums of x^p times the (k + p)th derivative in x of some function, as [k][p]; then its derivatives, as [k][j].
using Triangle = std::array<std::array<double, 5>, 5>;

template <int kOrder>
inline void accumulate(Triangle& sums, const ShareDerivatives& derivatives, const ShareDerivatives& powers) {
#pragma GCC unroll 5
  for (int k = 0; k <= kOrder; ++k) {
#pragma GCC unroll 5
    for (int p = 0; p <= kOrder; ++p) {
      if (k + p <= kOrder) sums[k][p] += powers[p] * derivatives[k + p];
    }
  }
}

// With x = K (age - location), a derivative in the location is -K d/dx, and one in log K of (-K)^k x^p f(x) is
// (-K)^k ((k + p) x^p f + x^(p+1) f'). Gives [k][j]: k derivatives in the location and j in log K.
template <int kOrder>
inline Triangle in_parameters(Triangle sums, double rate) {
  Triangle derivatives{};
  double scale = 1;
#pragma GCC unroll 5
  for (int k = 0; k <= kOrder; ++k) {
#pragma GCC unroll 5
    for (int j = 0; j <= kOrder; ++j) {
      if (k + j <= kOrder) derivatives[k][j] = scale * sums[k][0];
#pragma GCC unroll 4
      for (int p = 0; p < kOrder; ++p) {
        if (k + j + p < kOrder) sums[k][p] = (k + p) * sums[k][p] + sums[k][p + 1];
      }
    }
    scale *= -rate;
  }
  return derivatives;
}

// Every derivative of g up to the fourth. As g = y^2 / 2 - y f + f^2 / 2 and f is proportional to Linf, m derivatives
// in log Linf leave the middle term alone and double the last m times.
struct Derivatives {
  Triangle varying;  // Of -y f + f^2 / 2.
  Triangle doubled;  // Of f^2 / 2.

  template <class... Parameters>
  double operator()(Parameters... parameters) const {
    const int m = ((parameters == kLinf) + ...);
    const int j = ((parameters == kRate) + ...);
    const int k = ((parameters == kLocation) + ...);
    return m == 0 ? varying[k][j] : varying[k][j] + ((1 << m) - 1) * doubled[k][j];
  }
};

}  // namespace annuli::mixed
