#include "methods/cohort/cell_errors.hpp"

#include <cmath>

namespace annuli::cohort {
namespace {

// Gathers each unit's effect on the summaries.
class ErrorSums {
 public:
  ErrorSums(const Design& design, const Grid& grid)
      : design_(design), grid_(grid), width_(kSummaries * grid.ages), lengths_(grid.size()), year_weights_(grid.years) {
    errors_.within_years.assign(grid.years, std::vector<double>(width_ * width_));
    errors_.units_by_cell = design.units_by_cell;
    errors_.units_by_year = design.units_by_year;
    errors_.of_means.resize(grid.size());
    const std::vector<double> weights = design.sampling.weights(SamplingDesign::kAsCaught);
    for (std::size_t group = 0; group < weights.size(); ++group) {
      const auto [cell, length] = design.groups[group];
      lengths_[cell].add(length / grid.unit, weights[group]);
      year_weights_[grid.year_index(cell)] += weights[group];
    }
  }

  CellErrors by_jackknife() && {
    std::vector<double> sums(kSummaries * grid_.size());
    design_.sampling.jackknife(SamplingDesign::kAsCaught, [&](const std::vector<double>& weights, double factor) {
      std::fill(sums.begin(), sums.end(), 0);
      for (std::size_t group = 0; group < weights.size(); ++group) {
        for (const auto [index, value] : terms_of(group)) sums[index] += weights[group] * value;
      }
      for (int year = 0; year < grid_.years; ++year) {
        const double year_weight = weight_in(sums, year);
        for (int cell = year * grid_.ages; year_weight > 0 && cell < (year + 1) * grid_.ages; ++cell) {
          const double* sum = &sums[kSummaries * cell];
          if (!(sum[kShare] > 0)) continue;
          const double share = sum[kShare] / year_weight * year_weights_[year] / lengths_[cell].weight;
          note(cell, {sum[kMean] / sum[kShare], sum[kSquare] / sum[kShare], share - 1}, std::sqrt(kept_share(cell)));
        }
      }
      end_unit(factor / kept_share_of_all());
    });
    return std::move(errors_);
  }

  CellErrors by_linearisation() && {
    std::vector<double> sums(kSummaries * grid_.size());
    const auto score_of = [&](std::size_t group, SparseVector& score) {
      for (const SparseEntry& term : terms_of(group)) score.push_back(term);
    };
    const auto visit = [&](const SparseVector& influence, double factor) {
      std::vector<bool> touched(grid_.years);
      for (const auto [index, value] : influence) {
        sums[index] = value;
        touched[index / width_] = true;
      }
      for (int year = 0; year < grid_.years; ++year) {
        if (!touched[year]) continue;
        const double of_year = weight_in(sums, year) / year_weights_[year];
        for (int cell = year * grid_.ages; cell < (year + 1) * grid_.ages; ++cell) {
          const double* sum = &sums[kSummaries * cell];
          const double weight = lengths_[cell].weight;
          note(cell, {sum[kMean] / weight, sum[kSquare] / weight, sum[kShare] / weight - of_year},
               1 / std::sqrt(kept_share(cell)));
        }
      }
      for (const SparseEntry& entry : influence) sums[entry.index] = 0;
      end_unit(factor * kept_share_of_all());
    };
    design_.sampling.linearise(SamplingDesign::kAsCaught, sums.size(), score_of, visit);
    return std::move(errors_);
  }

 private:
  // What a fish of the group adds to its cell's sums.
  std::array<SparseEntry, kSummaries> terms_of(std::size_t group) const {
    const auto [cell, length] = design_.groups[group];
    const std::size_t first = kSummaries * cell;
    const double distance = length / grid_.unit - lengths_[cell].mean;
    return {{{first + kMean, distance},
             {first + kSquare, distance * distance - lengths_[cell].squares / lengths_[cell].weight},
             {first + kShare, 1}}};
  }

  double weight_in(const std::vector<double>& sums, int year) const {
    double weight = 0;
    for (int cell = year * grid_.ages; cell < (year + 1) * grid_.ages; ++cell)
      weight += sums[kSummaries * cell + kShare];
    return weight;
  }

  // The factor (n - 1) / n. The design applies it with all the units, and a cell's mean needs it with the cell's own.
  double kept_share(int cell) const { return 1 - 1 / design_.units_by_cell[cell]; }
  double kept_share_of_all() const { return 1 - 1 / design_.sampling.units(); }

  void note(int cell, const std::array<double, kSummaries>& changes, double scale) {
    // Less is what rounding leaves in the years that a unit does not touch.
    constexpr double kLeastChange = 1e-11;
    for (const Summary summary : {kMean, kSquare, kShare}) {
      if (!shows_error(errors_, grid_, cell, summary) || std::abs(changes[summary]) < kLeastChange) continue;
      effect_.push_back({static_cast<std::size_t>(kSummaries * cell + summary), scale * changes[summary]});
    }
  }

  void end_unit(double factor) {
    if (effect_.empty()) return;
    for (auto& [index, value] : effect_) {
      value *= std::sqrt(factor);
      if (index % kSummaries == kMean) errors_.of_means[index / kSummaries] += value * value;
    }
    const std::size_t year = effect_.front().index / width_;
    if (effect_.back().index / width_ != year) {
      errors_.across_years.push_back(effect_);
    } else {
      const std::size_t first = year * width_;
      for (const auto [row, one] : effect_) {
        for (const auto [column, other] : effect_)
          errors_.within_years[year][(row - first) * width_ + column - first] += one * other;
      }
    }
    effect_.clear();
  }

  const Design& design_;
  const Grid& grid_;
  std::size_t width_;  // The summaries of one year.
  std::vector<Moments> lengths_;
  std::vector<double> year_weights_;
  SparseVector effect_;  // Of the present unit, in order of index.
  CellErrors errors_;
};

// The design effect of a mean is 1 + (fish a cluster - 1) * correlation (Kish 1965).
double correlation_in_clusters(const CellErrors& errors, const Grid& grid) {
  const std::vector<Typical> typical = typical_by_age(grid);
  double excess = 0;
  double companions = 0;
  for (int cell = 0; cell < grid.size(); ++cell) {
    if (!shows_error(errors, grid, cell, kMean)) continue;
    const double units = errors.units_by_cell[cell];
    const double independent = typical[grid.age_index(cell)].variance / effective_fish(grid, cell);
    excess += (units - 1) * (errors.of_means[cell] / independent - 1);
    companions += (units - 1) * (grid.cells[cell].fish / units - 1);
  }
  return companions > 0 ? std::clamp(excess / companions, 0.0, 1.0) : 0;
}

// The mean over the cells of the sum of their squared correlations with the cells of their year.
double redundancy_of(const CellErrors& errors, const Grid& grid) {
  std::vector<double> covariances(grid.size() * grid.ages);  // By cell, then by the other cell's age.
  for (const SparseVector& effect : errors.across_years) {
    std::vector<double> means(grid.size());
    for (const auto [index, value] : effect) means[index / kSummaries] += index % kSummaries == kMean ? value : 0;
    for (int cell = 0; cell < grid.size(); ++cell) {
      for (int age = 0; means[cell] != 0 && age < grid.ages; ++age)
        covariances[cell * grid.ages + age] += means[cell] * means[cell - grid.age_index(cell) + age];
    }
  }
  Moments sums;
  for (int cell = 0; cell < grid.size(); ++cell) {
    if (errors.of_means[cell] == 0) continue;
    const int own_age = grid.age_index(cell);
    const double* row = &errors.within_years[grid.year_index(cell)][kSummaries * own_age * kSummaries * grid.ages];
    double sum = 0;
    for (int age = 0; age < grid.ages; ++age) {
      const double covariance = covariances[cell * grid.ages + age] + row[kSummaries * age];
      const double other = errors.of_means[cell - own_age + age];
      if (other > 0) sum += covariance * covariance / (errors.of_means[cell] * other);
    }
    sums.add(sum);
  }
  return std::max(1.0, sums.mean);
}

}  // namespace

CellErrors cell_errors_of(const Design& design, const Grid& grid) {
  const double cost = design.groups.size() + grid.size();
  CellErrors errors = design.sampling.prefers_jackknife(cost) ? ErrorSums(design, grid).by_jackknife()
                                                              : ErrorSums(design, grid).by_linearisation();
  const double years = errors.across_years.empty() ? sampled_years(grid).size() : 1;
  errors.df = std::max(1.0, design.aged_units - years);
  errors.correlation = correlation_in_clusters(errors, grid);
  errors.redundancy = redundancy_of(errors, grid);
  return errors;
}

bool shows_error(const CellErrors& errors, const Grid& grid, int cell, Summary summary) {
  return errors.units_by_cell[cell] > 1 && (summary != kSquare || grid.cells[cell].fish >= kFewestFishForSquares);
}

// A cell's own estimate is too erratic to divide by when its units are few, so it is shrunk to the one that the
// correlation predicts.
double variance_of_mean(const CellErrors& errors, const Grid& grid, int cell, double variance) {
  // The prediction counts as this many degrees of freedom, which gives the residuals a finite fourth moment.
  constexpr double kPriorDf = 5;
  const double units = errors.units_by_cell[cell];
  const double design_effect = 1 + (grid.cells[cell].fish / units - 1) * errors.correlation;
  const double predicted = variance * design_effect / effective_fish(grid, cell);
  return ((units - 1) * errors.of_means[cell] + kPriorDf * predicted) / (units - 1 + kPriorDf);
}

}  // namespace annuli::cohort
