// A whole analysis: the fit, then intervals in pieces that workers can share.
//
//   Analysis analysis(sample, options);
//   for each target:    analysis.record_profile(i, analysis.profile(i));
//   for each batch:     analysis.record_replicates(batch, analysis.replicates(batch));
//   for each block:     analysis.record_percentiles(block, analysis.percentiles(block));
//   analysis.conclude();
#pragma once

#include "growth/length_weight.hpp"
#include "methods/curve/bootstrap.hpp"
#include "methods/curve/catch_at_age.hpp"
#include "methods/curve/diagnostics.hpp"
#include "methods/curve/groups.hpp"
#include "methods/curve/profile.hpp"
#include "methods/curve/ranking.hpp"
#include "methods/curve/readers.hpp"

namespace annuli::curve {

// Limits are infinite where there are none.
struct Profiled {
  double lower = kNone;
  double upper = kNone;
  std::vector<Profile::Step> trace;
};

struct Target {
  // A kIngredient goes into weights or the tables for assessments.
  enum Use { kParameter, kAsymptoteCheck, kPrediction, kIngredient, kBand };
  Use use;
  Quantity quantity;
  bool is_common = false;
  double value = kNone;  // As computed: perhaps infinite, or one of many that fit equally well.
  Estimate estimate;
  double design_effect = kNone;  // Its variance over that in a simple random sample of as many fish.
  // Found for parameters whatever the kind of interval, for they show what the data cannot determine.
  Profiled profile;
  // Its value at another local optimum within the critical increase, if that lies outside the profile limits.
  double value_at_other_optimum = kNone;
  // Of a band: where a new fish falls.
  double prediction_lower = kNone;
  double prediction_upper = kNone;
};

// The same curves by plain least squares, to show what a correction changed.
struct PlainFit {
  PlainFit(const Data& corrected, const Design& design)
      : data(as_plain(corrected, design.errors)), fit(best_fit(design, data)) {}

  Data data;
  Fit fit;
};

class Analysis {
 public:
  Analysis(const Sample& sample, Options options);
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;

  // The first this many targets need a profile.
  std::size_t profile_count() const;
  Profiled profile(std::size_t target) const;
  void record_profile(std::size_t target, Profiled found) { targets[target].profile = std::move(found); }

  std::size_t batch_count() const;
  std::vector<Coordinates> replicates(std::size_t batch) const;
  void record_replicates(std::size_t batch, std::vector<Coordinates> fitted);

  // Bootstrap limits, for a block of targets at a time.
  std::size_t block_count() const;
  std::vector<Estimate> percentiles(std::size_t block) const;
  void record_percentiles(std::size_t block, std::vector<Estimate> limits);

  void conclude();

  // One of ingredients_of(), after conclude().
  const Estimate& ingredient(const Quantity& quantity) const { return targets[ingredients_.at(quantity)].estimate; }
  // The ages at which one group's curve is drawn.
  std::vector<double> drawing_ages(std::size_t group, bool seasonal) const;

  const Sample& sample;
  const Options options;
  const Data data;
  std::optional<GroupComparison> comparison;
  const Fit fit;
  const Goodness goodness;
  const Covariance covariance;
  const Scatter scatter;
  const std::vector<std::optional<LengthWeight>> length_weight;  // By Group::code. Empty without the role `weight`.
  std::vector<Target> targets;
  std::vector<Coordinates> bootstrap;  // The replicates that could be fitted.
  // Filled by conclude().
  std::size_t replicates_without_asymptote = 0;
  Ranking ranking;
  Diagnostics diagnostics;
  std::vector<MeanLength> mean_lengths;
  Readers readers;
  std::optional<PlainFit> plain;
  std::vector<GroupScatter> unequal;

 private:
  Fit choose_fit();
  void add_targets();
  void find_other_optima();
  bool is_profiled(const Target& target) const;
  void set_interval(Target& target, double t_critical) const;

  std::optional<Bootstrap> resampler_;
  std::map<Quantity, std::size_t> ingredients_;  // Their places among the targets.
};

// Whether the asymptote is infinite or above ten times the longest fish.
bool has_no_asymptote(const Model& model, std::size_t group, const Slots& coordinates);

}  // namespace annuli::curve
