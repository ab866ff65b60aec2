// The scatter of one group's lengths about its curve.
#pragma once

#include "methods/curve/model.hpp"

namespace annuli::curve {

// A group's unknowns are the coordinates of its curve, and then these. With two CVs, sigma is cvYoung.
enum LocalPlace { kLogSigmaPlace = kMostParameters, kLogOldCvPlace, kLogReadingCvPlace, kFirstSharePlace };

// Derivatives by the unknowns that the lengths at an age depend on.
inline constexpr int kLengthUnknowns = kLogReadingCvPlace;
using LengthSlopes = std::array<double, kLengthUnknowns>;

struct LogSigma {
  double value;
  LengthSlopes slopes{};
};

// One group's sigma along its curve. With two CVs it is linear in length between the reference ages, and level outside.
class GroupSigma {
 public:
  GroupSigma(const Model& model, const GroupCurve& curve, double log_sigma, double log_old_cv);
  LogSigma at(const CurveDual& length) const;

 private:
  double log_sigma_;
  double log_old_cv_;
  std::optional<std::pair<CurveDual, CurveDual>> reference_lengths_;
};

// The lengths at an age at which the curve has this centre. Under normal errors, sigma is a share of the longest fish.
LengthsAtAge lengths_at(const Model& model, double centre, double log_sigma);

}  // namespace annuli::curve
