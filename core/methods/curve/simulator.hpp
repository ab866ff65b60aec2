// Fish scattered about a known curve.
#pragma once

#include "methods/curve/design.hpp"

namespace annuli::curve {

struct Stock {
  std::string curve = "vonBertalanffy";
  std::map<std::string, double> parameters;  // By name; those that the curve lacks are ignored.
  Errors errors = Errors::kNormal;
  double scatter = 0.045;  // The standard deviation, as a share of Linf under normal errors and of the mean otherwise.
  int youngest = 1;
  int oldest = 14;
  double mortality = 0.15;  // Each age has e^(-mortality) times the fish of the one before.
  int groups = 1;
  double group_gap = 0.12;  // The last group's Linf is this share below the first's.
  int fish = 300;
  std::uint64_t seed = 1;
};

struct SimulatedFish {
  int group;
  double age;
  double length;
};

class TrueCurve {
 public:
  TrueCurve(const Stock& stock, int group);
  double length(double age) const;
  double age_at(double length) const;
  std::vector<std::pair<std::string, double>> parameters() const;

 private:
  Curve curve_;
  CurveValues<CurveDual> values_;
};

// Ages are whole years, or whole months for a seasonal curve. Lengths are rounded to whole units, and at least 1.
std::vector<SimulatedFish> simulate_fish(const Stock& stock);

}  // namespace annuli::curve
