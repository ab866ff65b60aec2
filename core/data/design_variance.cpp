// The three estimates of variance of a SamplingDesign (Wolter 2007).
#include <algorithm>
#include <cmath>

#include "data/sampling_design.hpp"

namespace annuli {

bool SamplingDesign::prefers_jackknife(double refit_cost) const {
  constexpr double kManyUnits = 2000;
  // One unit with this share of the weight makes linearisation run short, however many the others.
  constexpr double kUnevenShare = 0.02;
  constexpr double kMostWork = 1e8;
  const double refits =
      std::count_if(unit_list_.begin(), unit_list_.end(), [](const Unit& unit) { return unit.copies > 0; });
  if (refits * (refit_cost + entries_.size() + bins_.size()) > kMostWork) return false;
  return refits <= kManyUnits || heaviest_cluster().share > kUnevenShare;
}

void SamplingDesign::jackknife(Weighting weighting,
                               const std::function<void(const std::vector<double>&, double)>& visit) const {
  Totals left;
  for (std::size_t unit = 0; unit < kinds_of_unit(); ++unit) {
    const double copies = unit_list_[unit].copies;
    if (copies == 0) continue;
    // A raised count can be a fraction of one fish.
    const double removed = std::min(copies, 1.0);
    left = totals_;
    add(left, unit, -removed);
    visit(weights_from(left, weighting), copies / (removed * removed) * (units_ - 1) / units_);
  }
}

// An aged fish adds its weight times its score. Under a subsample, a measured fish adds its bin's mean score, and an
// aged one takes that away again for each fish that it stands for. With ages balanced, the scores are taken about their
// age's mean, which each aged fish adds once.
void SamplingDesign::linearise(Weighting weighting, std::size_t dimension,
                               const std::function<void(std::size_t, SparseVector&)>& score_of,
                               const std::function<void(const SparseVector&, double)>& visit) const {
  const Raising raising = bins_.raising(totals_);
  const std::vector<double> scales = scales_of(totals_, raising, weighting);
  SparseVector scores;
  std::vector<std::size_t> starts{0};
  for (std::size_t cell = 0; cell < age_classes_.size(); ++cell) {
    score_of(cell, scores);
    starts.push_back(scores.size());
  }
  const auto score = [&](std::size_t cell) {
    return std::span(scores).subspan(starts[cell], starts[cell + 1] - starts[cell]);
  };

  // The sum over the entries of each class, given an entry's class and how to add it.
  SparseSum sum(dimension);
  const auto sums_by = [&](std::size_t classes, const auto& class_of, const auto& add_entry) {
    std::vector<std::vector<std::size_t>> members(classes);
    for (std::size_t entry = 0; classes > 0 && entry < entries_.size(); ++entry)
      members[class_of(entry)].push_back(entry);
    std::vector<SparseVector> sums;
    for (const std::vector<std::size_t>& entries : members) {
      for (const std::size_t entry : entries) add_entry(entry);
      sums.push_back(sum.entries());
      sum.clear();
    }
    return sums;
  };
  const auto age_of = [&](std::size_t entry) { return age_classes_[entries_[entry].cell]; };
  std::vector<double> age_counts(age_class_count_);
  for (std::size_t entry = 0; entry < entries_.size(); ++entry) age_counts[age_of(entry)] += totals_.counts[entry];
  const std::vector<SparseVector> age_means =
      sums_by(balances(weighting) ? age_class_count_ : 0, age_of, [&](std::size_t entry) {
        sum.add(score(entries_[entry].cell),
                totals_.weights[entry] * factor_of(raising, entry) * scales[age_of(entry)] / age_counts[age_of(entry)]);
      });
  const auto add_score = [&](std::size_t entry, double weight) {
    sum.add(score(entries_[entry].cell), weight * scales[age_of(entry)]);
    if (!age_means.empty()) sum.add(age_means[age_of(entry)], -weight * scales[age_of(entry)]);
  };
  const std::vector<SparseVector> bin_means = sums_by(
      bins_.size(), [&](std::size_t entry) { return entries_[entry].bin; },
      [&](std::size_t entry) { add_score(entry, totals_.weights[entry] / totals_.aged[entries_[entry].bin]); });

  for (std::size_t unit = 0; unit < kinds_of_unit(); ++unit) {
    for (const AgedPart& part : aged_in(unit)) {
      add_score(part.entry, part.weight * factor_of(raising, part.entry));
      if (!age_means.empty()) sum.add(age_means[age_of(part.entry)], part.count);
    }
    for (const MeasuredPart& part : measured_in(unit)) {
      const std::size_t bin = raising.joins[part.bin];
      // A factor that is held at 1 does not move with the totals.
      if (bin == Raising::kNowhere || raising.measured[bin] < totals_.aged[bin]) continue;
      sum.add(bin_means[bin], part.measured - part.aged * raising.factors[bin]);
    }
    visit(sum.entries(), unit_list_[unit].copies * units_ / (units_ - 1));
    sum.clear();
  }
}

// A multinomial draw, as one binomial for each kind of unit in turn.
std::vector<double> SamplingDesign::resampled_weights(Random& random) const {
  constexpr double kMostTrials = 1e15;
  Totals drawn = no_totals();
  double unseen = units_;
  auto to_draw = static_cast<std::int64_t>(std::min(std::round(units_) - 1, kMostTrials));
  for (std::size_t unit = 0; unit < kinds_of_unit() && to_draw > 0; ++unit) {
    const double copies = unit_list_[unit].copies;
    if (copies == 0) continue;
    const std::int64_t times = random.binomial(to_draw, copies < unseen ? copies / unseen : 1);
    if (times > 0) add(drawn, unit, static_cast<double>(times));
    unseen -= copies;
    to_draw -= times;
  }
  return weights_from(drawn, kForFit);
}

}  // namespace annuli
