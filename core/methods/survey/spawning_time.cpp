#include "methods/survey/spawning_time.hpp"

#include <algorithm>
#include <numeric>

namespace annuli::survey {
namespace {

// The density is computed once on a fine grid of slices, and in each draw only on about kSpans runs of them. More of
// either is more accurate and slower.
constexpr int kSlices = 2048;
constexpr int kSpans = 120;

double log_kernel(const Model& model, const Growth& growth, double age, double log_length) {
  const double z = (log_length - std::log(model.length_at(growth, age))) / growth.sigma;
  return -z * z / 2;
}

// Replaces logs of weights by shares of their sum.
void normalise(std::vector<double>& log_weights) {
  const double top = *std::max_element(log_weights.begin(), log_weights.end());
  double sum = 0;
  for (double& weight : log_weights) sum += weight = std::exp(weight - top);
  for (double& weight : log_weights) weight /= sum;
}

// Linear interpolation through (xs, ys), constant beyond the ends. The xs must not decrease.
double interpolated(std::span<const double> xs, std::span<const double> ys, double x) {
  const std::size_t next = std::upper_bound(xs.begin(), xs.end(), x) - xs.begin();
  if (next == 0 || next == xs.size()) return next == 0 ? ys.front() : ys.back();
  return std::lerp(ys[next - 1], ys[next], (x - xs[next - 1]) / (xs[next] - xs[next - 1]));
}

struct Span {
  SeasonTerms age;    // At its centre of mass.
  double log_weight;  // Times the kernel at that age, this gives the span's mass: exactly so at the mode.
};

// Merges the slices into spans. A span ends when its probability at the mode plus its share of the slices reaches 2 /
// kSpans, so none is either very probable or very long. Sets the edges of `posterior`.
std::vector<Span> spans_at(const Model& model, const Growth& at_mode, SpawningPosterior& posterior) {
  // A span starts with a trace of mass, so that its centre always exists. One that gains next to none is empty.
  constexpr double kTraceMass = 1e-300;
  constexpr double kEmptyMass = 1e-290;
  const FishCell& fish = posterior.fish;
  const double log_length = std::log(fish.length);
  const double earliest = model.spawning.earliest();
  const double width = (model.spawning.latest(fish.winters, fish.time) - earliest) / kSlices;
  std::vector<double> masses(kSlices);
  for (int i = 0; i < kSlices; ++i) {
    const double time = earliest + (i + 0.5) * width;
    masses[i] = log_spawning_density(model.spawning, time) +
                log_kernel(model, at_mode, effective_age(model, at_mode, fish.winters, fish.time, time), log_length);
  }
  normalise(masses);

  std::vector<Span> spans;
  posterior.edges = {earliest};
  for (int first = 0, end = 0; first < kSlices; first = end) {
    double mass = kTraceMass;
    double moment = mass * (first + 0.5);
    for (; end < kSlices && mass + static_cast<double>(end - first) / kSlices < 2.0 / kSpans; ++end) {
      mass += masses[end];
      moment += masses[end] * (end + 0.5);
    }
    Span span{age_terms(model, fish.winters, fish.time, earliest + moment / mass * width)};
    span.log_weight = mass > kEmptyMass
                          ? std::log(mass) - log_kernel(model, at_mode, span.age.value(at_mode.season), log_length)
                          : -HUGE_VAL;
    spans.push_back(span);
    posterior.edges.push_back(earliest + end * width);
  }
  return spans;
}

}  // namespace

SpawningPosterior spawning_posterior(const Model& model, const FishCell& fish, const Growth& at_mode,
                                     std::span<const Growth> draws) {
  SpawningPosterior posterior{fish};
  const std::vector<Span> spans = spans_at(model, at_mode, posterior);
  const double log_length = std::log(fish.length);
  posterior.cdf.resize(posterior.edges.size());
  std::vector<double> masses(spans.size());
  for (const Growth& growth : draws) {
    for (std::size_t i = 0; i < spans.size(); ++i)
      masses[i] = spans[i].log_weight + log_kernel(model, growth, spans[i].age.value(growth.season), log_length);
    normalise(masses);
    std::vector<double>& cdf = posterior.cdf_by_draw.emplace_back(posterior.edges.size());
    std::partial_sum(masses.begin(), masses.end(), cdf.begin() + 1);
    for (std::size_t i = 0; i < cdf.size(); ++i) posterior.cdf[i] += cdf[i] / draws.size();
  }
  return posterior;
}

Marginal spawning_time(const SpawningPosterior& posterior, double level) {
  const std::vector<double>& edges = posterior.edges;
  double mean = 0;
  double square = 0;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    const double mass = posterior.cdf[i] - posterior.cdf[i - 1];
    mean += mass * (edges[i - 1] + edges[i]) / 2;
    square += mass * (edges[i - 1] * edges[i - 1] + edges[i - 1] * edges[i] + edges[i] * edges[i]) / 3;
  }
  return {mean, std::sqrt(std::max(square - mean * mean, 0.0)), interpolated(posterior.cdf, edges, (1 - level) / 2),
          interpolated(posterior.cdf, edges, (1 + level) / 2)};
}

Marginal true_age(const SpawningPosterior& posterior, double level) {
  const Marginal spawned = spawning_time(posterior, level);
  const double caught = posterior.fish.winters + posterior.fish.time;
  return {caught - spawned.mean, spawned.sd, caught - spawned.upper, caught - spawned.lower};
}

double chance_older(const SpawningPosterior& first, const SpawningPosterior& second) {
  // The first is older when it was spawned before the second's spawning time plus this.
  const double lead = first.fish.winters + first.fish.time - second.fish.winters - second.fish.time;
  double chance = 0;
  for (std::size_t draw = 0; draw < first.cdf_by_draw.size(); ++draw) {
    const std::vector<double>& cdf = second.cdf_by_draw[draw];
    for (std::size_t i = 1; i < cdf.size(); ++i) {
      const double spawned = (second.edges[i - 1] + second.edges[i]) / 2;
      chance += (cdf[i] - cdf[i - 1]) * interpolated(first.edges, first.cdf_by_draw[draw], spawned + lead);
    }
  }
  return std::min(chance / first.cdf_by_draw.size(), 1.0);
}

std::vector<FishCell> example_fish(const CellSample& sample) {
  const auto fish_in = [](std::span<const FishCell> cells) {
    return std::accumulate(cells.begin(), cells.end(), 0.0,
                           [](double sum, const FishCell& cell) { return sum + cell.count; });
  };
  const auto groups = runs_of<FishCell>(sample.cells, [&](const FishCell& cell) {
    return std::pair(cell.winters, sample.times.size() <= kFewTimes ? cell.time : std::floor(12 * cell.time));
  });
  const auto found = std::find_if(groups.begin(), groups.end(), [&](std::span<const FishCell> group) {
    return group.size() > 1 && fish_in(group) >= sample.fish / groups.size();
  });
  const std::span<const FishCell> cells = found == groups.end() ? sample.cells : *found;
  const auto [shortest, longest] = std::minmax_element(
      cells.begin(), cells.end(), [](const FishCell& a, const FishCell& b) { return a.length < b.length; });
  return {*shortest, *longest};
}

}  // namespace annuli::survey
