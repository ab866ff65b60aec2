// Growth curves by least squares, after Ogle & Isermann (2017). docs/methods/curve.md describes the options.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "data/length_bins.hpp"
#include "methods/curve/selectivity.hpp"

namespace annuli::curve {

enum class Errors { kNormal, kLognormal, kCv };
enum class Interval { kProfile, kBootstrap, kWald };
enum class Resample { kResiduals, kCases };

struct AgeingError {
  std::vector<std::string> readings;  // Columns. With none, the role `age` is the one reading.
  std::optional<double> cv;           // Estimated when absent.
};

struct Assessment {
  std::optional<double> width;  // Of the length bins.
};

struct Options {
  std::string curve = "vonBertalanffy";
  std::string form = "typical";
  std::map<std::string, double> fixed;
  std::vector<double> reference_ages;  // Two, or none for the youngest and the oldest.
  Errors errors = Errors::kNormal;
  bool cv_linear = false;   // Under cv errors: the CV goes from one value to another between the reference ages.
  bool own_sigmas = false;  // Each group has its own scatter.
  std::optional<std::vector<std::string>> by_group;  // Chosen by tests when absent.
  std::vector<std::string> curves;
  Interval interval = Interval::kProfile;
  int replicates = 999;
  Resample resample = Resample::kResiduals;
  std::optional<Subsample> subsample;
  std::optional<Selectivity> selectivity;
  std::optional<AgeingError> ageing_error;
  std::vector<double> ages;
  std::vector<double> lengths;
  std::optional<Assessment> assessment;
  bool brief = false;  // Only what a small plot needs is drawn.
  double level = 0.95;
  std::uint64_t seed = 1;
};

}  // namespace annuli::curve
