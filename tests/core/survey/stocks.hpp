// Simulated samples and a brute-force likelihood, for the tests of the survey method.
#pragma once

#include <nlohmann/json.hpp>

#include "methods/survey/fit.hpp"
#include "methods/survey/simulator.hpp"
#include "support.hpp"

namespace annuli::survey {

// The two stocks of the simulation in Spence & Turtle (2017).
inline const Stock kHerring{{{293.3, 0.6, -0.713}, 0.057, {0.75}}, {0.868, 0.404}, 0.4};
inline const Stock kCod{{{1143, 0.24, -0.179}, 0.139, {0.75}}, {0.312, 5.473}, 0.4};

inline Survey survey_of(const Stock& stock, std::size_t fish) {
  Survey survey{cell_sample(simulate_fish(stock, fish, 1), true)};
  survey.blocks = blocks_of(survey.sample);
  return survey;
}

// Calls visit(s, prior weight, normal density of log length) at evenly spaced spawning times.
template <class Visit>
void over_spawning_times(const Model& model, const Growth& growth, const FishCell& cell, int steps, Visit visit) {
  const double from = model.spawning.year_class == YearClass::kSeason ? model.spawning.mu - 0.5 : 0;
  const double to = std::min(from + 1, cell.winters + cell.time);
  const auto clock = [&](double x) { return std::floor(x) + share_by(model.clock, growth.season, x - std::floor(x)); };
  for (int i = 0; i < (model.kind.spawned ? steps : 1); ++i) {
    const double s = model.kind.spawned ? from + (i + 0.5) / steps * (to - from) : 0;
    const double age = cell.winters + (model.kind.timed ? clock(cell.time) : 0) - clock(s);
    const double z = std::log(cell.length / model.curve.length_at(growth.curve, age)) / growth.sigma;
    visit(s, std::exp(model.spawning.tau * (std::cos(2 * M_PI * (s - model.spawning.mu)) - 1)),
          std::exp(-z * z / 2) / (growth.sigma * std::sqrt(2 * M_PI)));
  }
}

inline double plain_log_likelihood(const Model& model, const Growth& growth, std::span<const FishCell> cells,
                                   int steps) {
  double total = 0;
  for (const FishCell& cell : cells) {
    double mass = 0;
    double density = 0;
    over_spawning_times(model, growth, cell, steps, [&](double, double weight, double normal) {
      mass += weight;
      density += weight * normal;
    });
    total += cell.count * std::log(density / mass);
  }
  return total;
}

inline Draws draws_from(const Posterior& posterior, const FitSetup& setup, int count) {
  Random random(1);
  const Chain chain = run_chain(posterior, setup.mode, {.draws = count, .warmup = 40}, random);
  return pooled({&chain, 1}, posterior.priors.size());
}

// Holds the gradient at a point in free coordinates to central differences.
inline void check_gradient(const Posterior& posterior, const std::vector<double>& point, double step = 1e-5) {
  const LogDensity density = free_density(posterior);
  std::vector<double> gradient(point.size());
  std::vector<double> unused(point.size());
  REQUIRE(std::isfinite(density(point, gradient)));
  for (std::size_t i = 0; i < point.size(); ++i) {
    std::vector<double> above = point;
    std::vector<double> below = point;
    above[i] += step;
    below[i] -= step;
    CAPTURE(i);
    CHECK(gradient[i] ==
          Approx((density(above, unused) - density(below, unused)) / (2 * step)).epsilon(1e-6).margin(1e-9 / step));
  }
}

inline Sample simulated(const std::string& settings) {
  return testing::sample_of(simulate(survey_method(), settings).simulation.fish);
}

// With the simulator's default season and two short chains, unless `spec` says otherwise.
inline Result quick_fit(const Sample& sample, const std::string& spec) {
  Json merged = Json::parse(R"({"spawning": {"mu": 0.35, "weeks": 26}, "chains": 2, "draws": 300, "warmup": 150})");
  merged.update(Json::parse(spec));
  return fit(survey_method(), merged.dump(), sample);
}

inline double estimate(Result& result, const char* model, const char* name, const char* field = "estimate") {
  return testing::number_in(result, "estimates", {{"model", model}, {"name", name}}, field);
}

}  // namespace annuli::survey
