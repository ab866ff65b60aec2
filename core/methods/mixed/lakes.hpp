// A survey of many lakes, each with its own curve. Their samples are uneven, and Linf changes with depth.
#pragma once

#include "methods/mixed/simulator.hpp"

namespace annuli::mixed {

struct LakeSurvey {
  int lakes;
  double scatter;       // Of fish about their lake's curve.
  double depth_effect;  // On log Linf, for each metre.
};

struct SimulatedLake {
  int group;
  double depth;
  std::array<double, 3> parameters;          // Linf, K and the location.
  std::vector<std::pair<int, double>> fish;  // Age and length.
};

// The Linf of a typical lake of this group and depth.
double typical_asymptote(const Stock& stock, const LakeSurvey& survey, int group, double depth);

// `stock` gives the typical curve, how much lakes differ, the survival, and how many fish there are in all.
std::vector<SimulatedLake> simulate_lakes(const Stock& stock, const LakeSurvey& survey);

}  // namespace annuli::mixed
