#include "methods/mixed/scatter.hpp"

#include "inference/outliers.hpp"

namespace annuli::mixed {
namespace {

constexpr double kScatterFalseAlarms = 1e-3;

struct FittedCell {
  std::size_t index;  // Into Tagged::cells.
  std::size_t stock;
  double fitted;
  double misfit;  // Its fish times the squared residual of their mean.
};

// From the youngest.
std::vector<FittedCell> fitted_cells(const Solution& solution) {
  const Tagged& tagged = *solution.problem->tagged;
  std::vector<FittedCell> cells;
  for (std::size_t stock = 0; stock < tagged.fish.size(); ++stock) {
    const Fish& one = tagged.fish[stock];
    for (std::size_t index = one.first; index < one.first + one.count; ++index) {
      const Capture& mean = tagged.captures[index];
      const double fitted = length_at(solution.curve(), solution.mode(stock), mean.age);
      cells.push_back({index, stock, fitted, tagged.cells[index].fish * std::pow(mean.length - fitted, 2)});
    }
  }
  std::stable_sort(cells.begin(), cells.end(), [&](const FittedCell& a, const FittedCell& b) {
    return tagged.captures[a.index].age < tagged.captures[b.index].age;
  });
  return cells;
}

// Of the cells from `next` on, until they hold so many fish and an age is complete. Moves `next` past them.
template <class Iterator>
MeanSquare run_of_ages(const Tagged& tagged, Iterator& next, Iterator end, double fish) {
  MeanSquare sum;
  for (double age = kNone; next != end && (sum.df < fish || tagged.captures[next->index].age == age); ++next) {
    age = tagged.captures[next->index].age;
    sum.squares += tagged.cells[next->index].squares + next->misfit;
    sum.df += tagged.cells[next->index].fish;
  }
  return sum;
}

}  // namespace

double clear_ratio(const MeanSquare& larger, const MeanSquare& smaller, double least, double tests) {
  if (!(larger.df >= 1 && smaller.df >= 1 && smaller.squares > 0)) return 0;
  const double ratio = larger.value() / smaller.value();
  const bool is_clear =
      ratio > least * least && f_upper_tail(ratio, larger.df, smaller.df) < kScatterFalseAlarms / tests;
  return is_clear ? std::sqrt(ratio) : 0;
}

Scatter scatter_of(const Solution& solution, const Pooling& pooling) {
  constexpr double kEndShare = 0.2;
  const Tagged& tagged = *solution.problem->tagged;
  const std::vector<FittedCell> cells = fitted_cells(solution);
  auto youngest = cells.begin();
  auto oldest = cells.rbegin();
  Scatter scatter{run_of_ages(tagged, youngest, cells.end(), kEndShare * tagged.lengths()),
                  run_of_ages(tagged, oldest, cells.rend(), kEndShare * tagged.lengths())};
  scatter.of_means.df = static_cast<double>(cells.size());
  for (const PooledStock& stock : pooling) {
    scatter.of_stocks.push_back({0, -stock.parameters_used});
    scatter.of_means.df -= stock.parameters_used;
  }
  for (const FittedCell& fitted : cells) {
    const AgeCell& cell = tagged.cells[fitted.index];
    scatter.of_stocks[fitted.stock].squares += cell.squares + fitted.misfit;
    scatter.of_stocks[fitted.stock].df += cell.fish;
    scatter.of_means.squares += fitted.misfit;
    scatter.within.squares += cell.squares;
    scatter.within.df += cell.fish - 1;
  }
  return scatter;
}

std::vector<OutlyingFish> outlying_fish(const Sample& sample, const Solution& solution) {
  // So many that one wild length does not hide behind the scatter that it adds.
  constexpr double kFishOfRun = 100;
  const Tagged& tagged = *solution.problem->tagged;
  const std::vector<double>& lengths = sample.values("length");
  const std::vector<FittedCell> cells = fitted_cells(solution);
  const double variance = spread_of(*solution.problem, solution.unknowns).variance;
  const double threshold = inference::outlier_threshold(tagged.lengths(), kScatterFalseAlarms);
  std::vector<OutlyingFish> found;
  std::vector<double> residuals;
  for (auto next = cells.begin(); next != cells.end();) {
    const auto first = next;
    const MeanSquare run = run_of_ages(tagged, next, cells.end(), kFishOfRun);
    const double sd = std::sqrt(std::max(variance, run.value())) * tagged.units.length;
    for (const FittedCell& fitted : std::span(&*first, static_cast<std::size_t>(next - first))) {
      const AgeCell& cell = tagged.cells[fitted.index];
      for (const std::uint32_t row : std::span(tagged.members).subspan(cell.first, cell.rows)) {
        const double residual = (lengths[row] - fitted.fitted * tagged.units.length) / sd;
        if (!(std::abs(residual) > threshold)) continue;
        found.push_back({row, fitted.stock, fitted.fitted * tagged.units.length});
        residuals.push_back(residual);
      }
    }
  }
  std::vector<OutlyingFish> sorted;
  for (const auto [index, residual] :
       inference::outliers_beyond(threshold, found.size(), [&](std::size_t k) { return residuals[k]; })) {
    sorted.push_back(found[index]);
  }
  return sorted;
}

}  // namespace annuli::mixed
