// Surveys by haul from a known stock, made without the method's own simulator.
#pragma once

#include "cohort/fixtures.hpp"
#include "numerics/random.hpp"

namespace annuli::testing {

struct Hauls {
  static constexpr double kK = 0.3;
  static constexpr double kAsymptote = 420;
  static constexpr double kSpread = 30;  // In the long run; recruits have half of it.
  static constexpr int kAges = 6;
  static constexpr int kFirstYear = 2001;
  static constexpr double kBinWidth = 20;

  int years = 6;
  int hauls = 15;                // A year.
  double fish = 60;              // A haul, at the median.
  double correlation = 0.2;      // Between the fish of a haul.
  int quota = 0;                 // Aged in each bin and year; 0 for all.
  double swing = 0;              // The asymptote is this much higher in every other year.
  bool stations = false;         // The same hauls, with the same effects, in every year.
  std::map<int, double> shifts;  // Added to the asymptote, by year from 0.

  double asymptote(int year) const {
    return kAsymptote + (year % 2 == 1 ? swing : 0) + (shifts.contains(year) ? shifts.at(year) : 0);
  }

  // Hauls differ in size and in their mix of ages, and the catch of every third year is four times as large.
  Sample draw(int seed) const {
    Random random(seed);
    Sample aged;
    Sample measured;
    std::vector<double> effects(hauls);
    for (int year = 0; year < years; ++year) {
      std::vector<std::array<double, 3>> caught;
      for (int haul = 0; haul < hauls; ++haul) {
        if (year == 0 || !stations) effects[haul] = random.normal();
        const double mortality = 0.45 + 0.15 * random.normal();
        std::vector<double> shares(kAges);
        for (int age = 0; age < kAges; ++age) shares[age] = std::exp(-mortality * age);
        const Categorical ages(shares);
        const double size = fish * std::exp(0.5 * random.normal()) * (year % 3 == 2 ? 4 : 1);
        for (int i = 0; i < size; ++i) {
          const int age = static_cast<int>(ages.draw(random));
          const double z = std::sqrt(correlation) * effects[haul] + std::sqrt(1 - correlation) * random.normal();
          caught.push_back({1.0 * (stations ? haul : year * hauls + haul), age + 1.0, length_at(year, age, z)});
        }
      }
      std::map<double, int> taken;
      for (std::size_t left = caught.size(); left > 0; --left) {
        std::swap(caught[random.below(left)], caught[left - 1]);
        const auto [haul, age, length] = caught[left - 1];
        const bool is_aged = quota == 0 || ++taken[std::floor(length / kBinWidth)] <= quota;
        const auto line = static_cast<std::uint32_t>(measured.size() + 2);
        const auto add = [&, haul = haul, length = length](Sample& to, const char* role, double value) {
          to.lines.push_back(line);
          to.roles["cluster"].values.push_back(haul);
          to.roles["stratum"].values.push_back(year);
          to.roles["length"].values.push_back(length);
          to.roles[role].values.push_back(value);
        };
        add(measured, "phase", is_aged ? kMeasuredAndAged : kMeasuredOnly);
        if (!is_aged) continue;
        add(aged, "age", age);
        aged.roles["year"].values.push_back(kFirstYear + year);
      }
    }
    aged.roles["cluster"].name = "Haul";
    for (int code = 0; code < years * hauls; ++code) aged.roles["cluster"].labels.push_back(show(code));
    for (int year = 0; year < years; ++year) aged.roles["stratum"].labels.push_back(show(kFirstYear + year));
    if (quota > 0) aged.measured = std::make_shared<Sample>(std::move(measured));
    return aged;
  }

 private:
  double length_at(int year, int age, double z) const {
    const double r = std::exp(-kK);
    double mean = 140;
    double variance = kSpread * kSpread / 4;
    for (int left = year - age; left < year; ++left) {
      mean = r * mean + (1 - r) * asymptote(left);
      variance = r * r * variance + (1 - r * r) * kSpread * kSpread;
    }
    return std::round(mean + std::sqrt(variance) * z);
  }
};

}  // namespace annuli::testing
