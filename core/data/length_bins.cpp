#include "data/length_bins.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "data/messages.hpp"

namespace annuli {

double bin_index(double length, double width) {
  constexpr double kRounding = 1e-9;
  return std::floor(length / width + kRounding);
}

std::vector<LengthBins::Bin> LengthBins::keys_of(const Sample& rows) const {
  const std::vector<double>& lengths = rows.values("length");
  const std::vector<double> strata = rows.values_or("stratum", 0);
  std::vector<Bin> keys(rows.size());
  for (std::size_t row = 0; row < keys.size(); ++row) keys[row] = {strata[row], bin_index(lengths[row], width_)};
  return keys;
}

LengthBins::LengthBins(const Sample& measured, double width) : width_(width) {
  constexpr std::size_t kMostBins = 200'000;
  std::set<Bin> distinct;
  for (const Bin& key : keys_of(measured)) {
    distinct.insert(key);
    if (distinct.size() <= kMostBins) continue;
    throw Refusal(
        "The option \"subsample.width\" makes more than " + show(kMostBins) +
        " length bins. Give the width of the bins in which fish were chosen for ageing, in the unit of the lengths.");
  }
  bins_.assign(distinct.begin(), distinct.end());
}

std::vector<std::uint32_t> LengthBins::of_rows(const Sample& rows) const {
  std::vector<std::uint32_t> bins;
  bins.reserve(rows.size());
  for (const Bin& key : keys_of(rows)) {
    const auto found = std::lower_bound(bins_.begin(), bins_.end(), key);
    if (found == bins_.end() || key < *found) throw std::logic_error("An aged fish is not among the measured fish.");
    bins.push_back(found - bins_.begin());
  }
  return bins;
}

Raising LengthBins::raising(const BinTotals& totals) const {
  Raising raising{std::vector(size(), Raising::kNowhere), std::vector<double>(size()), std::vector<double>(size(), 1)};
  // Upwards, each bin joins the nearest at or below it; downwards, one above it if that is nearer.
  for (const bool upwards : {true, false}) {
    std::size_t nearest = Raising::kNowhere;
    for (std::size_t step = 0; step < size(); ++step) {
      const std::size_t bin = upwards ? step : size() - 1 - step;
      if (totals.aged[bin] > 0) nearest = bin;
      if (nearest == Raising::kNowhere || bins_[nearest].stratum != bins_[bin].stratum) continue;
      const auto distance = [&](std::size_t other) { return std::abs(bins_[other].index - bins_[bin].index); };
      std::size_t& joined = raising.joins[bin];
      if (joined == Raising::kNowhere || distance(nearest) < distance(joined)) joined = nearest;
    }
  }
  for (std::size_t bin = 0; bin < size(); ++bin) {
    if (raising.joins[bin] != Raising::kNowhere) raising.measured[raising.joins[bin]] += totals.measured[bin];
  }
  for (std::size_t bin = 0; bin < size(); ++bin) {
    if (totals.aged[bin] > 0) raising.factors[bin] = std::max(1.0, raising.measured[bin] / totals.aged[bin]);
  }
  return raising;
}

}  // namespace annuli
