// How the fish were sampled: in clusters, with weights, or aged by length bin (two-phase sampling; Cochran 1977,
// chapter 12).
//
// A method sorts its fish into cells whose members it cannot tell apart. The design gives each cell a weight, and the
// variance of anything estimated from those weights: by the jackknife, by linearisation or by the bootstrap. Each
// treats the primary sampling units as independent. They are the clusters, or without any the single fish.
#pragma once

#include <functional>
#include <optional>

#include "data/length_bins.hpp"
#include "numerics/random.hpp"
#include "numerics/sparse_vector.hpp"

namespace annuli {

// Fish of one row of the sample that are in one cell.
struct CellMember {
  std::uint32_t row;
  std::uint32_t cell;
  double count;
};

struct CellMembers {
  std::vector<CellMember> members;
  std::vector<std::uint32_t> age_classes;  // By cell, from 0: the classes that Subsample::balance_ages evens out.
};

inline bool has_design(const Sample& sample, const std::optional<Subsample>& subsample) {
  return subsample || sample.has("cluster") || sample.has("samplingWeight");
}

class SamplingDesign {
 public:
  // Whether each age counts as its aged fish, where the subsample asks for that, or always as its part of the catch.
  enum Weighting { kForFit, kAsCaught };

  // The aged fish of one cell and length bin.
  struct Entry {
    std::uint32_t cell;
    std::uint32_t bin;
  };

  struct Totals : BinTotals {
    std::vector<double> counts;   // By entry.
    std::vector<double> weights;  // By entry: the sampling weights, before raising.
  };

  SamplingDesign(const Sample& sample, const CellMembers& cells, const std::optional<Subsample>& subsample);

  // By cell. They sum to the number of fish.
  std::vector<double> weights(Weighting weighting = kForFit) const { return weights_from(totals_, weighting); }

  bool is_clustered() const { return clustered_; }
  // Those with measured fish alone count too.
  double units() const { return units_; }
  // For each class of cells, the units that have fish in it.
  std::vector<double> units_by_class(const std::vector<std::uint32_t>& class_of_cell, std::size_t classes) const;

  struct Heaviest {
    std::size_t cluster;  // Its code.
    double share;         // Of the weight, or of the measured fish if that is more.
  };
  Heaviest heaviest_cluster() const;

  // The jackknife is the more accurate, and is used unless the units are many and even, or it would take seconds.
  // `refit_cost` is in units of about 10 ns.
  bool prefers_jackknife(double refit_cost) const;

  // Gives the weights without each unit in turn, made afresh. The variance of a statistic is the sum of `factor` times
  // the square of its change.
  void jackknife(Weighting weighting,
                 const std::function<void(const std::vector<double>& weights, double factor)>& visit) const;

  // For a weighted sum of vectors, one for each fish of a cell, that is 0 in all. Gives each unit's influence on the
  // sum; its variance is the sum of `factor` times the influence's outer product. `score_of` appends to `score`,
  // which already holds the vectors of other cells.
  void linearise(Weighting weighting, std::size_t dimension,
                 const std::function<void(std::size_t cell, SparseVector& score)>& score_of,
                 const std::function<void(const SparseVector& influence, double factor)>& visit) const;

  // The weights of a sample of one unit fewer, drawn with replacement (Rao & Wu 1988).
  std::vector<double> resampled_weights(Random& random) const;

  const std::optional<Subsample>& subsample() const { return subsample_; }
  const LengthBins& bins() const { return bins_; }
  const std::vector<Entry>& entries() const { return entries_; }
  const Totals& totals() const { return totals_; }

 private:
  struct AgedPart {
    std::uint32_t entry;
    double count;
    double weight;
  };
  struct MeasuredPart {
    std::uint32_t bin;
    double measured;
    double aged;
  };
  // A cluster; or one fish, standing for `copies` just like it. Its parts run up to the next unit's first.
  struct Unit {
    std::uint32_t first_aged;
    std::uint32_t first_measured;
    double copies;
  };

  std::vector<std::uint32_t> make_entries(const Sample& sample, const CellMembers& cells);
  void make_clusters(const Sample& sample, const CellMembers& cells, const std::vector<std::uint32_t>& entries);
  void make_single_fish(const Sample& sample, const CellMembers& cells, const std::vector<std::uint32_t>& entries);
  std::size_t kinds_of_unit() const { return unit_list_.size() - 1; }
  std::span<const AgedPart> aged_in(std::size_t unit) const;
  std::span<const MeasuredPart> measured_in(std::size_t unit) const;
  Totals no_totals() const;
  void add(Totals& totals, std::size_t unit, double copies) const;
  // By age class: what turns a raised weight into the final one.
  std::vector<double> scales_of(const Totals& totals, const Raising& raising, Weighting weighting) const;
  std::vector<double> weights_from(const Totals& totals, Weighting weighting) const;
  bool balances(Weighting weighting) const { return weighting == kForFit && subsample_ && subsample_->balance_ages; }
  double factor_of(const Raising& raising, std::size_t entry) const {
    return subsample_ ? raising.factors[entries_[entry].bin] : 1;
  }

  std::optional<Subsample> subsample_;
  bool clustered_;
  std::vector<std::uint32_t> age_classes_;
  std::size_t age_class_count_;
  LengthBins bins_;
  std::vector<Entry> entries_;
  std::vector<AgedPart> aged_parts_;
  std::vector<MeasuredPart> measured_parts_;
  std::vector<Unit>
      unit_list_;  // With one more, which marks the end of the parts. A cluster without fish has no copies.
  double units_ = 0;
  double fish_ = 0;
  Totals totals_;
};

}  // namespace annuli
