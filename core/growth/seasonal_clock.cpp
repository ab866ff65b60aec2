#include "growth/seasonal_clock.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace annuli {
namespace {

constexpr double kTwoPi = 2 * std::numbers::pi;

// The cosine and sine of 2 pi k x for k = 1, 2, ..., by the formulas for a sum of angles.
class Harmonic {
 public:
  explicit Harmonic(double x) : cosine(std::cos(kTwoPi * x)), sine(std::sin(kTwoPi * x)) {}

  void advance() {
    const double next_cosine = cosine * first_cosine_ - sine * first_sine_;
    sine = sine * first_cosine_ + cosine * first_sine_;
    cosine = next_cosine;
  }

  double cosine;
  double sine;

 private:
  double first_cosine_ = cosine;
  double first_sine_ = sine;
};

// I_(k+1)(kappa) / I_k(kappa) at index k, by the continued fraction of the modified Bessel functions. Boost.Math would
// compute each order anew, in every gradient.
std::array<double, kHarmonics + 1> bessel_ratios(double kappa) {
  constexpr std::size_t kDeepest = kHarmonics + 12;  // Each further level cuts the error at least sevenfold.
  std::array<double, kHarmonics + 1> ratios{};
  double ratio = 0;
  for (std::size_t order = kDeepest; order > 0; --order) {
    ratio = kappa / (2.0 * order + kappa * ratio);
    if (order <= ratios.size()) ratios[order - 1] = ratio;
  }
  return ratios;
}

// f'(x) = 1 + sum over k of 2 (I_k / I_0) cos(2 pi k (x - ts)).
SeasonCoefficients von_mises_coefficients(double kappa, double fastest) {
  constexpr double kLeastAmplitude = 1e-9;
  const auto ratios = bessel_ratios(kappa);
  SeasonCoefficients coefficients{};
  Harmonic harmonic(fastest);
  double amplitude = 2;
  for (std::size_t k = 0; k < kHarmonics; ++k, harmonic.advance()) {
    amplitude *= ratios[k];
    if (amplitude < kLeastAmplitude) break;
    coefficients[2 * k] = amplitude * harmonic.cosine;
    coefficients[2 * k + 1] = amplitude * harmonic.sine;
  }
  return coefficients;
}

}  // namespace

std::size_t SeasonalClock::terms_in_use(const SeasonCoefficients& coefficients) const {
  std::size_t used = terms();
  while (form == kVonMises && used > 0 && coefficients[used - 1] == 0 && coefficients[used - 2] == 0) used -= 2;
  return used;
}

SeasonTerms season_terms(const SeasonalClock& clock, double time) {
  SeasonTerms result{0, clock.terms()};
  if (clock.is_smooth()) {
    result.fixed = time;
    Harmonic harmonic(time);
    for (std::size_t k = 0; 2 * k < result.size; ++k, harmonic.advance()) {
      result.terms[2 * k] = harmonic.sine / (kTwoPi * (k + 1));
      result.terms[2 * k + 1] = (1 - harmonic.cosine) / (kTwoPi * (k + 1));
    }
    return result;
  }
  const double years = std::floor(time);
  time -= years;
  const std::vector<double>& knots = clock.knots;
  const std::size_t next = std::upper_bound(knots.begin(), knots.end(), time) - knots.begin();
  const double from = next > 0 ? knots[next - 1] : 0;
  const double to = next < knots.size() ? knots[next] : 1;
  const double along = (time - from) / (to - from);
  if (next > 0) result.terms[next - 1] = 1 - along;
  (next < knots.size() ? result.terms[next] : result.fixed) = along;
  result.fixed += years;
  return result;
}

double share_by(const SeasonalClock& clock, const SeasonCoefficients& coefficients, double time) {
  return season_terms(clock, time).value(coefficients);
}

SeasonCoefficients season_coefficients(const SeasonalClock& clock, std::span<const double> parameters) {
  if (clock.form == SeasonalClock::kVonMises) return von_mises_coefficients(parameters[0], parameters[1]);
  if (clock.form == SeasonalClock::kSomers) {
    const Harmonic harmonic(parameters[1]);
    return {parameters[0] * harmonic.cosine, parameters[0] * harmonic.sine};
  }
  SeasonCoefficients shares{};
  std::copy(parameters.begin(), parameters.end(), shares.begin());
  return shares;
}

void chain_season(const SeasonalClock& clock, std::span<const double> parameters,
                  const SeasonCoefficients& coefficients, const SeasonCoefficients& by_coefficients,
                  std::span<double> by_parameters) {
  if (!clock.is_smooth()) {
    std::copy_n(by_coefficients.begin(), clock.knots.size(), by_parameters.begin());
    return;
  }
  // d log(I_k / I_0) / d kappa = k / kappa + I_(k+1) / I_k - I_1 / I_0. Somers's amplitude has the first term alone.
  const double strength = parameters[0];
  const auto ratios = clock.form == SeasonalClock::kVonMises ? bessel_ratios(strength) : decltype(bessel_ratios(0)){};
  by_parameters[0] = by_parameters[1] = 0;
  for (std::size_t k = 1; 2 * k <= clock.terms(); ++k) {
    const double* at = &coefficients[2 * k - 2];
    const double* by = &by_coefficients[2 * k - 2];
    const double by_log_amplitude = by[0] * at[0] + by[1] * at[1];
    by_parameters[0] += by_log_amplitude * k / strength + by_log_amplitude * (ratios[k] - ratios[0]);
    by_parameters[1] += kTwoPi * k * (by[1] * at[0] - by[0] * at[1]);
  }
}

}  // namespace annuli
