// The sample, reduced to what a fit needs: for each group and age, the count, mean and sum of squares.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "data/messages.hpp"
#include "data/sample.hpp"
#include "data/sampling_design.hpp"
#include "methods/curve/readings.hpp"
#include "methods/curve/records.hpp"

namespace annuli::curve {

// The data's own units, in which fits work so that those of the file do not matter.
struct Scales {
  double youngest;
  double oldest;
  double span;
  double longest;
  double fastest_rate;  // A K at which growth is over between any two ages.
};

// What least squares cannot allow for: selectivity, misread ages, or a CV that changes with length.
struct Observation {
  std::optional<Selectivity> selectivity;
  double log_chance_sum = 0;  // Of the fish being caught.
  std::optional<Readings> readings;
  std::optional<std::pair<double, double>> cv_ages;  // Those of cvYoung and cvOld.
};

struct Data {
  bool grouped = false;
  bool of_means = false;
  bool own_sigmas = false;
  std::vector<Group> groups;
  double fish = 0;
  double log_length_sum = 0;  // Under lognormal errors.
  Scales scales{};
  std::vector<SkippedRows> skipped;
  std::size_t least_ages = 1;       // That a group needs.
  std::size_t least_records = 0;    // With fewer, a curve could pass through them all and leave its sigma 0.
  std::vector<Group> small_groups;  // Left out for having fewer.
  std::shared_ptr<const Observation> observation;  // None where least squares is the fit.
  std::shared_ptr<const SamplingDesign> sampling;  // Its cells are the records of all groups, in order.

  bool is_plain() const { return !observation && !sampling; }
  // For how the fish were sampled, caught or aged.
  bool is_corrected() const { return sampling || (observation && (observation->selectivity || observation->readings)); }
};

// Those of the options, or else the youngest and the oldest.
std::pair<double, double> reference_ages(const Options& options, const Data& data);

// Groups with fewer than `least_ages` distinct ages are left out.
Data summarise(const Sample& sample, const Options& options, std::size_t least_ages);

// The same fish, taken as a simple random sample that was aged without error.
Data as_plain(Data data, Errors errors);

// The records that each row of the sample went into, numbered over all groups.
CellMembers members_of(const Sample& sample, const Options& options, const Data& data);

std::size_t distinct_ages(const Data& data);

// "Lake A (2 ages) and Lake B (1 age)", and "at least 3 distinct ages".
std::string small_groups_in_words(const Data& data);
std::string least_ages_in_words(const Data& data);

}  // namespace annuli::curve
