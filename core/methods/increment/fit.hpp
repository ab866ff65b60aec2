// One model at its estimates, and the intervals of its quantities.
#pragma once

#include "methods/increment/model.hpp"

namespace annuli::increment {

// Of all groups, or under Laslett's model of one.
class Fit {
 public:
  Fit(const Tags& tags, const Options& options, const Grouping& grouping);
  Fit(const Fit&) = delete;
  Fit& operator=(const Fit&) = delete;

  // The models tried, of which `most` is the fullest.
  std::vector<Peak> search(Terms most) const;
  void settle_on(Peak found);

  // The clusters to leave out in turn. There are none where the sandwich serves instead.
  std::size_t refit_count() const;
  inference::LocalMaximum refit(std::size_t cluster) const;
  void record_refits(std::span<const inference::LocalMaximum> refits);

  // A Wald interval is symmetric, but stays within the quantity's range.
  Estimate estimate_of(const Reported& reported, bool profile) const;
  Estimate estimate_of(const Derived& quantity) const { return estimate_of({"", {}, quantity}, false); }
  const inference::Covariance& covariance() const { return covariance_; }
  // Student's t with clusters or for least squares, and otherwise the normal quantile.
  double critical_value() const;
  double residual_df() const { return cells.pair_count - peak.parameters + 1; }

  const Options& options;
  const Cells cells;
  Peak peak{};
  std::unique_ptr<Model> model;
  inference::Maximum maximum{};
  bool jackknifed = false;

 private:
  bool is_least_squares() const { return options.model == ModelKind::kFabens; }

  inference::Covariance covariance_;  // Gives the standard errors.
};

}  // namespace annuli::increment
