#include "methods/survey/replica.hpp"

#include <algorithm>

#include "numerics/summaries.hpp"

namespace annuli::survey {
namespace {

// The lengths that can be recorded: `least`, and whole steps above it. A step of 0 allows any.
struct LengthGrid {
  double least = 0;
  double step = 0;

  double nearest(double length) const {
    return step > 0 ? least + step * std::max(std::round((length - least) / step), 0.0) : length;
  }
};

// The step is the least gap between lengths, if they all lie whole steps apart.
LengthGrid grid_of(const CellSample& sample) {
  constexpr std::size_t kCellsSeen = 2000;
  constexpr double kOffGrid = 0.01;  // Of a step.
  std::vector<double> lengths;
  for (const std::size_t cell : thinned(sample.cells.size(), kCellsSeen)) lengths.push_back(sample.cells[cell].length);
  std::sort(lengths.begin(), lengths.end());
  lengths.erase(std::unique(lengths.begin(), lengths.end()), lengths.end());
  if (lengths.size() < 2) return {};
  double step = HUGE_VAL;
  for (std::size_t i = 1; i < lengths.size(); ++i) step = std::min(step, lengths[i] - lengths[i - 1]);
  const double offset = std::fmod(lengths.front(), step);
  const LengthGrid grid{offset < kOffGrid * step ? offset + step : offset, step};
  const auto is_on_grid = [&](double length) { return std::abs(grid.nearest(length) - length) < kOffGrid * step; };
  return std::all_of(lengths.begin(), lengths.end(), is_on_grid) ? grid : LengthGrid();
}

// Draws spawning times by inverting the distribution function of a step density.
class SpawningTimes {
 public:
  explicit SpawningTimes(Spawning spawning) : earliest_(spawning.earliest()), log_masses_(kSteps) {
    // Logs, because a fish of age 0 can be caught when almost none have been spawned.
    double log_mass = -HUGE_VAL;
    for (std::size_t i = 0; i < kSteps; ++i) {
      const double log_density = log_spawning_density(spawning, earliest_ + (i + 0.5) / kSteps);
      log_masses_[i] = log_mass = i == 0 ? log_density : log_mass + softplus(log_density - log_mass);
    }
  }

  double before(double latest, Random& random) const {
    const std::size_t last = std::min(static_cast<std::size_t>((latest - earliest_) * kSteps), kSteps - 1);
    const double goal = log_masses_[last] + std::log(random.uniform());
    const double step = std::lower_bound(log_masses_.begin(), log_masses_.begin() + last, goal) - log_masses_.begin();
    return std::min(earliest_ + (step + random.uniform()) / kSteps, latest);
  }

 private:
  static constexpr std::size_t kSteps = 2048;  // Each is about four hours.
  double earliest_;
  std::vector<double> log_masses_;
};

}  // namespace

CellSample replica_of(const CellSample& sample, const Model& model, const Growth& growth, Random& random) {
  constexpr double kMostReplicaFish = 30000;  // More would hardly change a plot.
  const double share = std::min(kMostReplicaFish / sample.fish, 1.0);
  const LengthGrid grid = grid_of(sample);
  const auto spawning = model.kind.spawned ? std::optional(SpawningTimes(model.spawning)) : std::nullopt;
  std::vector<FishCell> fish;
  double due = 0.5;
  for (const FishCell& cell : sample.cells) {
    due += share * cell.count;
    while (fish.size() + 1 <= due) {
      const double spawned = spawning ? spawning->before(model.spawning.latest(cell.winters, cell.time), random) : 0;
      const double median = model.length_at(growth, effective_age(model, growth, cell.winters, cell.time, spawned));
      fish.push_back({cell.winters, cell.time, grid.nearest(median * std::exp(growth.sigma * random.normal())), 1});
    }
  }
  return cell_sample(std::move(fish), sample.timed);
}

}  // namespace annuli::survey
