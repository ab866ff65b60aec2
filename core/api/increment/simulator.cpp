#include <nlohmann/json.hpp>

#include "api/increment/method.hpp"
#include "data/simulated.hpp"
#include "growth/von_bertalanffy.hpp"
#include "methods/increment/simulator.hpp"
#include "numerics/summaries.hpp"

namespace annuli::increment {
namespace {

// The parameters that the model estimates and the fish have.
void add_truth(const Tagging& t, ModelKind model, Simulation& simulation, Json& spec) {
  const auto add = [&](const char* name, double value) { simulation.truth.add({{"name", name}, {"value", value}}); };
  add("Linf", t.asymptote);
  add("K", t.rate);
  if (model == ModelKind::kLaslett && t.aged > 0) add("t0", t.t0);
  if (model == ModelKind::kLaslett && t.process == Tagging::kAsymptotes) {
    add("cvLinf", t.cv);
    add("sigma", t.sigma);
    add("meanLogAge", std::log(t.release_age));
    add("sdLogAge", t.sd_log_age);
  }
  if (model != ModelKind::kFrancis || t.process != Tagging::kIncrements) return;
  const auto length_at = [&](double score) {
    return std::round(10 * length_after(t.asymptote, t.rate, 0.0, t.release_age * std::exp(score * t.sd_log_age))) / 10;
  };
  const std::array references{length_at(-1), std::max(length_at(1), length_at(-1) + 1)};
  spec["referenceLengths"] = references;
  add("gAlpha", length_after(t.asymptote, t.rate, references[0], 1.0) - references[0]);
  add("gBeta", length_after(t.asymptote, t.rate, references[1], 1.0) - references[1]);
  add("s", t.sigma);
  spec["terms"] = Json::array();
  const std::array values{t.nu, t.bias, t.outliers, t.amplitude};
  for (int term = 0; term < kTermCount; ++term) {
    if (values[term] == 0) continue;
    spec["terms"].push_back(kTermNames[term]);
    add(term == kSeason ? "u" : kTermNames[term], values[term]);
  }
  if (t.amplitude > 0) add("w", t.phase);
}

Simulation simulation_of(const Tagging& t, ModelKind model) {
  constexpr int kCurvePoints = 61;
  const Tags tags = simulate_tags(t);
  Simulation simulation;
  double shortest = HUGE_VAL;
  for (const TagPair& pair : tags.pairs) {
    shortest = std::min(shortest, pair.release);
    Row row{{"releaseLength", pair.release},
            {"recaptureLength", pair.recapture},
            {"releaseDate", pair.date},
            {"recaptureDate", recorded_length(pair.date + pair.liberty, 0.001)}};
    simulation.fish.add(row);
  }
  for (const AgedFish& fish : tags.aged) simulation.fish.add({{"age", fish.age}, {"length", fish.length}});
  // On the axis of the fit's own curve.
  const bool by_age = model == ModelKind::kLaslett && t.aged > 0;
  for (const double age : evenly_spaced(0, 2 * (t.release_age + t.liberty), kCurvePoints)) {
    simulation.curve.add({{"age", age},
                          {"length", by_age ? von_bertalanffy(t.asymptote, t.rate, t.t0, age)
                                            : length_after(t.asymptote, t.rate, shortest, age)}});
  }
  Json spec{{"model", kModelNames[static_cast<int>(model)]}};
  add_truth(t, model, simulation, spec);
  simulation.fit_spec = spec.dump();
  return simulation;
}

}  // namespace

std::function<Simulation()> read_simulator(Spec& settings) {
  Tagging t;
  t.fish = settings.integer("fish", t.fish, {10, 1e6}, "The tagged fish that are caught again.");
  t.asymptote = settings.number("Linf", t.asymptote, {20, 500}, "The mean asymptotic length, in cm.");
  t.rate = settings.number("K", t.rate, {0.02, 2}, "How fast the asymptote is approached, per year.");
  t.cv = settings.number("cvLinf", t.cv, {0, 0.25}, "How much fish differ in Linf, as a share of it.");
  t.sigma = settings.number("sigma", t.sigma, {0.1, 10}, "The error of measurement, in cm.");
  const auto model =
      settings.enumerated<std::size_t>("model", {"laslett", "francis", "fabens"}, "The model that is fitted.");
  t.aged = settings.integer("aged", t.aged, {0, 1e5}, "Further fish that are aged and not tagged.");
  t.t0 = settings.number("t0", t.t0, {-3, 0.5}, "The age at length 0.");
  t.release_age =
      settings.number("releaseAge", t.release_age, {0.5, 20}, "The median age at release, counted from t0.");
  t.sd_log_age = settings.number("sdLogAge", t.sd_log_age, {0.05, 1}, "The standard deviation of its logarithm.");
  t.liberty = settings.number("liberty", t.liberty, {0.1, 10}, "The mean time at liberty, in years.");
  t.process = settings.enumerated<Tagging::Process>(
      "process", {"asymptotes", "increments"},
      "Each fish has its own Linf, as in Laslett's model; or increments scatter about one curve, as in the other two.");
  t.nu = settings.number("nu", t.nu, {0, 1}, "For increments: their standard deviation, as a share of the growth.");
  t.bias = settings.number("m", t.bias, {-5, 5}, "For increments: the mean error of measurement, in cm.");
  t.outliers = settings.number("p", t.outliers, {0, 0.3}, "For increments: the share that are outliers.");
  t.amplitude = settings.number("u", t.amplitude, {0, 1}, "For increments: the strength of the season.");
  t.phase =
      settings.number("w", t.phase, {0, 1}, "For increments: the time of fastest growth, as a share of the year.");
  t.seed = read_seed(settings);
  constexpr std::array kKinds{ModelKind::kLaslett, ModelKind::kFrancis, ModelKind::kFabens};
  return [t, kind = kKinds[model]] { return simulation_of(t, kind); };
}

}  // namespace annuli::increment
