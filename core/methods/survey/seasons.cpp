#include "methods/survey/seasons.hpp"

#include <algorithm>
#include <array>

namespace annuli::survey {

int month_of(double time) {
  constexpr std::array kDaysBefore{31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};  // February, and so on.
  constexpr double kRoundingInDays = 1e-3;
  return std::upper_bound(kDaysBefore.begin(), kDaysBefore.end(), 365 * time + kRoundingInDays) - kDaysBefore.begin();
}

std::vector<SurveySeason> seasons_of(std::span<const double> times) {
  constexpr double kLeastGap = 6 * 7 / 365.0;  // Neighbouring months are closer.
  constexpr double kLongestSeason = 4 / 12.0;
  std::vector<SurveySeason> seasons;
  for (std::size_t first = 0, end = 1; first < times.size(); first = end++) {
    while (end < times.size() && times[end] - times[end - 1] < kLeastGap) ++end;
    const bool is_long = times[end - 1] - times[first] > kLongestSeason;
    const auto part_of = [&](double time) { return is_long ? month_of(time) / 3 : 0; };
    for (const auto part : runs_of(times.subspan(first, end - first), part_of))
      seasons.push_back({part.front(), part.back()});
  }
  return seasons;
}

CellSample fish_in(const CellSample& sample, SurveySeason season) {
  std::vector<FishCell> cells;
  std::copy_if(sample.cells.begin(), sample.cells.end(), std::back_inserter(cells),
               [&](const FishCell& cell) { return cell.time >= season.first && cell.time <= season.last; });
  return cell_sample(std::move(cells), true);
}

}  // namespace annuli::survey
