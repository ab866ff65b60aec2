#include "methods/cohort/grid.hpp"

#include "data/messages.hpp"

namespace annuli::cohort {
namespace {

Grid grid_from(const Sample& sample, const Screened& screened, std::vector<double> weight, bool weighted) {
  // Within these, squares and their sums stay in the range of a double, and counts stay exact.
  constexpr double kTiny = 1e-100;
  constexpr double kHuge = 1e100;
  constexpr double kMostFish = 1e15;
  const std::vector<double>& year = sample.values("year");
  const std::vector<double>& age = sample.values("age");
  const std::vector<double>& length = sample.values("length");
  const std::vector<double> count = sample.values_or("count", 1);

  double heaviest = 0;
  for (const std::size_t row : screened.rows) heaviest = std::max(heaviest, weight[row]);
  Moments all;
  double total_weight = 0;
  for (const std::size_t row : screened.rows) {
    weight[row] = std::max(weight[row] / heaviest, kTiny);
    all.add(length[row], count[row]);
    total_weight += count[row] * weight[row];
  }
  if (!(all.mean > kTiny && all.mean < kHuge && all.weight < kMostFish)) {
    throw Refusal("The lengths or counts are too extreme to be those of fish. Check their columns and units.");
  }

  Grid grid{screened.first_year, screened.first_age, screened.years, screened.ages, all.mean, weighted};
  grid.cells.resize(grid.size());
  for (const std::size_t row : screened.rows) {
    weight[row] *= all.weight / total_weight;
    Observed& cell = grid.cells[grid.cell_at(year[row], age[row])];
    cell.fish += count[row];
    cell.lengths.add(length[row] / grid.unit, count[row] * weight[row]);
  }
  if (grid.weighted) {
    for (const std::size_t row : screened.rows) {
      Observed& cell = grid.cells[grid.cell_at(year[row], age[row])];
      double term = count[row] * weight[row] * weight[row];
      for (double& sum : cell.powers) {
        sum += term;
        term *= length[row] / grid.unit - cell.lengths.mean;
      }
    }
  }
  if (std::none_of(grid.cells.begin(), grid.cells.end(), [](const Observed& cell) { return cell.has_spread(); })) {
    throw Refusal(
        "No year has two different lengths at one age, so the spread between fish cannot be estimated. The cohort "
        "method needs the lengths of single fish, not means. For a small sample, use the curve method.");
  }

  const int stride = grid.ages + 1;
  for (int a = grid.ages - 1; a > 0; --a) grid.cohorts.push_back({a, stride, std::min(grid.years, grid.ages - a)});
  for (int y = 0; y < grid.years; ++y) {
    grid.cohorts.push_back({y * grid.ages, stride, std::min(grid.years - y, grid.ages)});
  }
  return grid;
}

}  // namespace

Grid grid_of(const Sample& sample, const Screened& screened) {
  return grid_from(sample, screened, sample.values_or("samplingWeight", 1), sample.has("samplingWeight"));
}

Grid weighted_grid_of(const Sample& sample, const Screened& screened, std::vector<double> weights) {
  return grid_from(sample, screened, std::move(weights), true);
}

Grid without_year(Grid grid, int year_index) {
  std::fill_n(grid.cells.begin() + year_index * grid.ages, grid.ages, Observed{});
  return grid;
}

double fish_in(const Grid& grid) {
  double fish = 0;
  for (const Observed& cell : grid.cells) fish += cell.fish;
  return fish;
}

double fish_in(const Grid& grid, const Cohort& cohort) {
  double fish = 0;
  for (int step = 0; step < cohort.cells; ++step) fish += grid.cells[cohort.cell(step)].fish;
  return fish;
}

double effective_fish(const Grid& grid, int cell) {
  const Observed& observed = grid.cells[cell];
  return grid.weighted ? observed.lengths.weight * observed.lengths.weight / observed.powers[0] : observed.fish;
}

int first_sampled(const Grid& grid, const Cohort& cohort) {
  int step = 0;
  while (step < cohort.cells && grid.cells[cohort.cell(step)].fish == 0) ++step;
  return step;
}

std::vector<int> sampled_years(const Grid& grid) {
  std::vector<int> years;
  for (int cell = 0; cell < grid.size(); ++cell) {
    const int year = grid.year_index(cell);
    if (grid.cells[cell].fish > 0 && (years.empty() || years.back() != year)) years.push_back(year);
  }
  return years;
}

std::vector<Typical> typical_by_age(const Grid& grid) {
  // Each age's variance is shrunk towards the pooled one, which counts as this many degrees of freedom.
  constexpr int kPriorDf = 2;
  std::vector<Moments> means(grid.ages);
  std::vector<Moments> variances(grid.ages);
  Moments pooled;
  for (int i = 0; i < grid.size(); ++i) {
    const Observed& cell = grid.cells[i];
    if (cell.fish > 0) means[grid.age_index(i)].add(cell.lengths.mean, cell.fish);
    if (cell.fish < 2) continue;
    const double variance = cell.lengths.squares / cell.lengths.weight * cell.fish / (cell.fish - 1);
    variances[grid.age_index(i)].add(variance, cell.fish - 1);
    pooled.add(variance, cell.fish - 1);
  }
  std::vector<Typical> typical(grid.ages);
  for (int a = 0; a < grid.ages; ++a) {
    variances[a].add(std::max(pooled.mean, kLeastRelativeVariance), kPriorDf);
    const double younger = a > 0 ? typical[a - 1].mean : 1;
    typical[a] = {means[a].weight, means[a].weight > 0 ? means[a].mean : younger, variances[a].mean};
  }
  return typical;
}

}  // namespace annuli::cohort
