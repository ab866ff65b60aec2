#include "methods/survey/birthday.hpp"

#include <algorithm>
#include <numeric>

namespace annuli::survey {
namespace {

constexpr int kSlices = 2048;
constexpr int kSpans = 120;

double log_kernel(const Growth& growth, double age, double log_length) {
  const double z = (log_length - std::log(std::max(growth.length_at(age), 1e-100))) / growth.sigma;
  return -z * z / 2;
}

// Replaces logs of weights by shares of their sum.
void normalise(std::vector<double>& log_weights) {
  const double top = *std::max_element(log_weights.begin(), log_weights.end());
  double sum = 0;
  for (double& weight : log_weights) sum += weight = std::exp(weight - top);
  for (double& weight : log_weights) weight /= sum;
}

// The broken line through (xs, ys), level beyond its ends. The xs must not fall.
double interpolated(std::span<const double> xs, std::span<const double> ys, double x) {
  const std::size_t next = std::upper_bound(xs.begin(), xs.end(), x) - xs.begin();
  if (next == 0 || next == xs.size()) return next == 0 ? ys.front() : ys.back();
  return std::lerp(ys[next - 1], ys[next], (x - xs[next - 1]) / (xs[next] - xs[next - 1]));
}

struct Span {
  SeasonTerms age;    // At its centre of mass.
  double log_weight;  // Times the kernel at that age, this gives the span's mass: exactly at the peak.
};

// Fine slices of the year at the peak, gathered into spans that share out both the year and the chance.
std::vector<Span> spans_at(const Model& model, const Growth& peak, Birthday& birthday) {
  const FishCell& fish = birthday.fish;
  const double log_length = std::log(fish.length);
  const double earliest = model.spawning.earliest();
  const double width = (model.spawning.latest(fish.winters, fish.time) - earliest) / kSlices;
  std::vector<double> masses(kSlices);
  for (int i = 0; i < kSlices; ++i) {
    const double time = earliest + (i + 0.5) * width;
    masses[i] = log_spawning_density(model.spawning, time) +
                log_kernel(peak, effective_age(model, peak, fish.winters, fish.time, time), log_length);
  }
  normalise(masses);

  std::vector<Span> spans;
  birthday.edges = {earliest};
  for (int first = 0, end = 0; first < kSlices; first = end) {
    double mass = 1e-300;
    double moment = mass * (first + 0.5);
    for (; end < kSlices && mass + static_cast<double>(end - first) / kSlices < 2.0 / kSpans; ++end) {
      mass += masses[end];
      moment += masses[end] * (end + 0.5);
    }
    Span span{age_terms(model, fish.winters, fish.time, earliest + moment / mass * width)};
    span.log_weight =
        mass > 1e-290 ? std::log(mass) - log_kernel(peak, span.age.value(peak.season), log_length) : -HUGE_VAL;
    spans.push_back(span);
    birthday.edges.push_back(earliest + end * width);
  }
  return spans;
}

}  // namespace

Birthday birthday_of(const Model& model, const FishCell& fish, const Growth& peak, std::span<const Growth> draws) {
  Birthday birthday{fish};
  const std::vector<Span> spans = spans_at(model, peak, birthday);
  const double log_length = std::log(fish.length);
  birthday.before.resize(birthday.edges.size());
  std::vector<double> masses(spans.size());
  for (const Growth& growth : draws) {
    for (std::size_t i = 0; i < spans.size(); ++i)
      masses[i] = spans[i].log_weight + log_kernel(growth, spans[i].age.value(growth.season), log_length);
    normalise(masses);
    std::vector<double>& before = birthday.before_by_draw.emplace_back(birthday.edges.size());
    std::partial_sum(masses.begin(), masses.end(), before.begin() + 1);
    for (std::size_t i = 0; i < before.size(); ++i) birthday.before[i] += before[i] / draws.size();
  }
  return birthday;
}

Marginal spawning_time(const Birthday& birthday, double level) {
  const std::vector<double>& edges = birthday.edges;
  double mean = 0;
  double square = 0;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    const double mass = birthday.before[i] - birthday.before[i - 1];
    mean += mass * (edges[i - 1] + edges[i]) / 2;
    square += mass * (edges[i - 1] * edges[i - 1] + edges[i - 1] * edges[i] + edges[i] * edges[i]) / 3;
  }
  return {mean, std::sqrt(std::max(square - mean * mean, 0.0)), interpolated(birthday.before, edges, (1 - level) / 2),
          interpolated(birthday.before, edges, (1 + level) / 2)};
}

Marginal true_age(const Birthday& birthday, double level) {
  const Marginal spawned = spawning_time(birthday, level);
  const double caught = birthday.fish.winters + birthday.fish.time;
  return {caught - spawned.mean, spawned.sd, caught - spawned.upper, caught - spawned.lower};
}

double chance_older(const Birthday& first, const Birthday& second) {
  // The first is older when it was spawned before the second's spawning time plus this.
  const double lead = first.fish.winters + first.fish.time - second.fish.winters - second.fish.time;
  double chance = 0;
  for (std::size_t draw = 0; draw < first.before_by_draw.size(); ++draw) {
    const std::vector<double>& before = second.before_by_draw[draw];
    for (std::size_t i = 1; i < before.size(); ++i) {
      const double spawned = (second.edges[i - 1] + second.edges[i]) / 2;
      chance += (before[i] - before[i - 1]) * interpolated(first.edges, first.before_by_draw[draw], spawned + lead);
    }
  }
  return std::min(chance / first.before_by_draw.size(), 1.0);
}

std::vector<FishCell> telling_fish(const CellSample& sample) {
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
