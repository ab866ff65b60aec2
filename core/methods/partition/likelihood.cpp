#include "methods/partition/likelihood.hpp"

#include <algorithm>

#include "methods/partition/cell_density.hpp"
#include "numerics/simd.hpp"

namespace annuli::partition {

LogLikelihood::LogLikelihood(const Cells& cells, Likelihood likelihood)
    : cells_(&cells),
      likelihood_(likelihood),
      lags_(2 * cells.oldest + 1),
      environment_(std::max(cells.years, cells.oldest), 1) {}

double LogLikelihood::operator()(const Parameters& parameters, Parameters& gradient) {
  set_individuals(parameters, individuals_);
  integrate();
  const int years = cells_->years;
  for (int year = 0; year < years; ++year) environment_[years - 1 - year] = std::exp(parameters.effects[year]);
  by_lags_.assign(lags_.size(), {});
  by_environment_.assign(environment_.size(), 0);
  gradient.named = {};

  double total = 0;
  for (const Survey& survey : cells_->surveys) {
    total += add_survey(survey, parameters, gradient);
    backpropagate_survey(survey, parameters, gradient);
  }
  backpropagate_individuals(parameters, gradient);
  gradient.effects.resize(years);
  for (int back = 0; back < years; ++back)
    gradient.effects[years - 1 - back] = by_environment_[back] * environment_[back];
  return total;
}

void LogLikelihood::integrate() {
  constexpr double kNegligibleTerm = 1e-60;  // Stops well before subnormal numbers, which are slow.
  std::fill(lags_.begin(), lags_.end(), Lag{});
  for (const Individual& individual : individuals_) {
    const double gain = individual.gain;
    const double decay = individual.decay;
    double term = individual.weight;
    for (Lag& lag : lags_) {
      lag.p += term;
      lag.a += term * gain;
      lag.b += term * (gain * gain);
      term *= decay;
      if (term < kNegligibleTerm) break;
    }
  }
}

// Also takes the derivatives through the terms with x0 and the two standard deviations, which belong to one age alone.
double LogLikelihood::add_survey(const Survey& survey, const Parameters& parameters, Parameters& gradient) {
  const double* environment = &environment_[cells_->years - survey.year];
  double* by_environment = &by_environment_[cells_->years - survey.year];
  const double x0 = parameters[kX0];
  const double sd_x0 = parameters[kSdX0];
  const double sd_measurement = parameters[kSdMeasurement];
  const double cv_w_squared = parameters[kCvW] * parameters[kCvW];
  by_moments_.assign(survey.cells.back().age + 1, {});
  double total = 0;
  double grown = 0;
  double grown_square = 0;
  int steps = 0;
  for (const AgeCell& cell : survey.cells) {
    const int age = cell.age;
    for (; steps < age; ++steps) {
      double cross = 0;
      for (int l = 0; l < steps; ++l) cross += environment[l] * lags_[steps + l].b;
      grown += environment[steps] * lags_[steps].a;
      grown_square += environment[steps] * (2 * cross + (1 + cv_w_squared) * environment[steps] * lags_[2 * steps].b);
    }
    double with_x0 = 0;
    for (int l = 0; l < age && x0 != 0; ++l) with_x0 += environment[l] * lags_[age + l].a;
    const double mean = x0 * lags_[age].p + grown;
    const double variance = x0 * (x0 * lags_[2 * age].p + 2 * with_x0) + grown_square - mean * mean +
                            sd_x0 * sd_x0 * lags_[2 * age].p + sd_measurement * sd_measurement;
    const CellDensity density = cell_density(likelihood_, cell, mean, variance);
    total += variance > 0 ? density.log_density : -HUGE_VAL;

    const MomentGradient by_moment =
        by_moments_[age] = {density.by_mean - 2 * mean * density.by_variance, density.by_variance};
    gradient[kSdMeasurement] += by_moment.square * 2 * sd_measurement;
    gradient[kSdX0] += by_moment.square * 2 * sd_x0 * lags_[2 * age].p;
    by_lags_[2 * age].p += by_moment.square * sd_x0 * sd_x0;
    if (x0 == 0) continue;
    gradient[kX0] += by_moment.mean * lags_[age].p + by_moment.square * 2 * (x0 * lags_[2 * age].p + with_x0);
    by_lags_[age].p += by_moment.mean * x0;
    by_lags_[2 * age].p += by_moment.square * x0 * x0;
    for (int l = 0; l < age; ++l) {
      by_lags_[age + l].a += by_moment.square * 2 * x0 * environment[l];
      by_environment[l] += by_moment.square * 2 * x0 * lags_[age + l].a;
    }
  }
  return total;
}

// A step's terms enter the moments of every older age, so the derivatives accumulate from the oldest age down.
void LogLikelihood::backpropagate_survey(const Survey& survey, const Parameters& parameters, Parameters& gradient) {
  const double* environment = &environment_[cells_->years - survey.year];
  double* by_environment = &by_environment_[cells_->years - survey.year];
  const double cv_w_squared = parameters[kCvW] * parameters[kCvW];
  MomentGradient older;
  for (int step = survey.cells.back().age - 1; step >= 0; --step) {
    older = {older.mean + by_moments_[step + 1].mean, older.square + by_moments_[step + 1].square};
    const double own = environment[step];
    const double by_cross = 2 * older.square * own;
    double cross = 0;
    for (int l = 0; l < step; ++l) {
      cross += environment[l] * lags_[step + l].b;
      by_environment[l] += by_cross * lags_[step + l].b;
      by_lags_[step + l].b += by_cross * environment[l];
    }
    by_lags_[step].a += older.mean * own;
    by_lags_[2 * step].b += older.square * (1 + cv_w_squared) * own * own;
    by_environment[step] +=
        older.mean * lags_[step].a + 2 * older.square * (cross + (1 + cv_w_squared) * own * lags_[2 * step].b);
    gradient[kCvW] += by_cross * own * lags_[2 * step].b * parameters[kCvW];
  }
}

void LogLikelihood::backpropagate_individuals(const Parameters& parameters, Parameters& gradient) const {
  const double psi = parameters[kPsi];
  const auto add = [&](const Individual& individual, double by_weight, double by_decay, double by_gain) {
    const double gain = individual.gain;
    const double by_log_asymptote = individual.weight * by_gain * gain;
    const double growth_share = std::max(1 - individual.decay, individual.k * individual.decay);  // Not 0 for a tiny k.
    const double by_log_k =
        individual.k * individual.decay * (by_log_asymptote / growth_share - individual.weight * by_decay);
    gradient[kK] += by_log_k;
    gradient[kLinf] += by_log_asymptote;
    gradient[kPsi] += by_log_asymptote * parameters[kCvK] * individual.z;
    gradient[kCvK] += individual.z * (by_log_k + by_log_asymptote * (psi - 1)) +
                      individual.weight * individual.log_weight_slope * by_weight;
  };
  // Polynomials in exp(-k), by Horner's rule, for two individuals at a time.
  for (std::size_t first = 0; first < individuals_.size(); first += 2) {
    const std::size_t second = std::min(first + 1, individuals_.size() - 1);
    const simd::Pair gain{individuals_[first].gain, individuals_[second].gain};
    const simd::Pair decay{individuals_[first].decay, individuals_[second].decay};
    simd::Pair by_weight{};
    simd::Pair by_decay{};
    simd::Pair by_gain{};
    for (std::size_t power = by_lags_.size(); power-- > 0;) {
      const Lag& lag = by_lags_[power];
      const simd::Pair square = lag.b * gain;
      const simd::Pair linear = lag.a + square;
      by_decay = by_decay * decay + by_weight;
      by_weight = by_weight * decay + (lag.p + linear * gain);
      by_gain = by_gain * decay + (linear + square);
    }
    add(individuals_[first], by_weight[0], by_decay[0], by_gain[0]);
    if (second > first) add(individuals_[second], by_weight[1], by_decay[1], by_gain[1]);
  }
  gradient[kK] /= parameters[kK];
  gradient[kLinf] /= parameters[kLinf];
}

}  // namespace annuli::partition
