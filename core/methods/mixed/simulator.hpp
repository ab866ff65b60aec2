// A tagging study: each fish is tagged at some age, and in each later year survives and is recaught by chance.
#pragma once

#include <cstdint>
#include <vector>

#include "methods/mixed/model.hpp"

namespace annuli::mixed {

struct Stock {
  const StandardCurve* curve;
  std::size_t fish;
  double asymptote;
  double rate;
  double location;
  std::array<double, 3> deviations;  // Of log Linf, log K and the location.
  double correlation;                // Of log Linf and log K.
  double sigma;
  double survival;
  double recapture;
  int oldest;
  int groups;
  double group_difference;  // Each group's Linf exceeds that of the one before by this share.
  std::uint64_t seed;
  double shape = 0;  // Of Richards's curve.

  double share(double x) const { return ShapedCurve{curve, shape}.share(x); }
  double asymptote_of(int group) const { return asymptote * std::pow(1 + group_difference, group); }
  // Linf, K and the location, for these independent standard normal deviates.
  std::array<double, 3> parameters_at(double typical_asymptote, const std::array<double, 3>& z) const;
};

struct SimulatedCapture {
  std::uint32_t fish;
  int group;
  int age;
  double length;  // Rounded to a whole number, and at least 1.
};

std::vector<SimulatedCapture> simulate_captures(const Stock& stock);

}  // namespace annuli::mixed
