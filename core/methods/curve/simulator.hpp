// Fish scattered about a known curve.
#pragma once

#include "methods/curve/design.hpp"

namespace annuli::curve {

struct Stock {
  std::string curve = "vonBertalanffy";
  std::map<std::string, double> parameters;  // By name; those that the curve lacks are ignored.
  Errors errors = Errors::kNormal;
  double scatter = 0.045;  // The standard deviation, as a share of Linf under normal errors and of the mean otherwise.
  std::optional<std::pair<double, double>> cvs;  // In place of the scatter: at the youngest and at the oldest age.
  int youngest = 1;
  int oldest = 14;
  double mortality = 0.15;  // Each age has e^(-mortality) times the fish of the one before.
  int groups = 1;
  double group_gap = 0.12;   // The last group's Linf is this share below the first's.
  double group_scatter = 1;  // The last group's scatter is this many times the first's.
  int fish = 300;
  int hauls = 0;              // With none, the fish are independent.
  double haul_effect = 0.04;  // The standard deviation of a haul's lengths about the curve, as a share of it.
  int aged_per_bin = 0;       // With none, all are aged.
  double bin_width = 10;
  std::optional<Selectivity> selectivity;
  double reading_cv = 0;
  double weighed = 0;           // The share of fish that have a weight.
  double weight_factor = 5e-6;  // a and b.
  double weight_power = 3.1;
  double weight_scatter = 0.1;  // Of log weight.
  std::uint64_t seed = 1;
};

struct SimulatedFish {
  int group;
  double age;  // As first read; NaN for a fish that was only measured.
  double length;
  int haul = 0;
  double second_reading = NAN;
  double weight = NAN;
};

class TrueCurve {
 public:
  TrueCurve(const Stock& stock, int group);
  double length(double age) const;
  double age_at(double length) const;
  // On the scale of the errors, where the curve has this length.
  double sigma(double length) const;
  std::vector<std::pair<std::string, double>> parameters() const;
  // Of the parameter in which groups differ: Linf, or the rate of growth of a curve without one.
  int size_slot() const;

 private:
  const Stock& stock_;
  double scatter_factor_ = 1;
  Curve curve_;
  CurveValues<CurveDual> values_;
};

// Ages are whole years, or whole months for a seasonal curve. Lengths are rounded to whole units, and at least 1.
std::vector<SimulatedFish> simulate_fish(const Stock& stock);

}  // namespace annuli::curve
