// Growth from tags, after Fabens (1965), Francis (1988) and Laslett, Eveson & Polacheck (2002).
// docs/methods/increment.md describes the options.
#pragma once

#include <array>
#include <bitset>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "growth/increments.hpp"

namespace annuli::increment {

enum class ModelKind { kFrancis, kFabens, kLaslett };
inline constexpr std::array kModelNames{"francis", "fabens", "laslett"};

// In the order of LengthScale.
inline constexpr std::array kCurveNames{"vonBertalanffy", "gompertz", "logistic"};

// The optional parts of Francis's model.
enum Term { kVariability, kBias, kOutliers, kSeason, kTermCount };
inline constexpr std::array kTermNames{"nu", "m", "p", "season"};
using Terms = std::bitset<kTermCount>;

inline constexpr std::array kUnitNames{"years", "months", "weeks", "days"};
inline constexpr std::array kUnitsInYear{1.0, 12.0, 365.25 / 7, 365.25};

// Those that are optional are settled from the data before the fit.
struct Options {
  std::optional<ModelKind> model;
  LengthScale curve = LengthScale::kPlain;
  std::vector<double> reference_lengths;
  std::optional<Terms> terms;  // Chosen by AIC when absent.
  std::optional<std::size_t> liberty_unit;
  bool successive = false;
  std::map<std::string, double> fixed;
  std::vector<double> lengths;
  std::vector<double> ages;
  bool profile = true;
  double level = 0.95;
};

}  // namespace annuli::increment
