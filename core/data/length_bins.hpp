// The length bins of a stratified subsample, and the factors that raise its aged fish to all that were measured.
#pragma once

#include <utility>

#include "data/sample.hpp"

namespace annuli {

struct Subsample {
  double width;
  bool balance_ages = false;
};

// By bin, the sums of count times sampling weight.
struct BinTotals {
  std::vector<double> measured;
  std::vector<double> aged;
};

struct Raising {
  static constexpr std::size_t kNowhere = -1;

  // By bin: the bin that takes its measured fish. That is itself if it has aged fish; else the nearest of its stratum
  // that has some, the lower of two; else nowhere.
  std::vector<std::size_t> joins;
  std::vector<double> measured;  // After the joining.
  std::vector<double> factors;   // Measured over aged, and at least 1.
};

class LengthBins {
 public:
  struct Bin {
    double stratum;
    double index;  // floor(length / width)

    bool operator<(const Bin& other) const { return std::pair(stratum, index) < std::pair(other.stratum, other.index); }
  };

  LengthBins() = default;
  // The bins that hold any of the measured fish, in order. Refuses a width that makes too many.
  LengthBins(const Sample& measured, double width);

  std::size_t size() const { return bins_.size(); }
  const Bin& operator[](std::size_t bin) const { return bins_[bin]; }

  // By row of the measured fish, or of the aged ones among them.
  std::vector<std::uint32_t> of_rows(const Sample& rows) const;

  Raising raising(const BinTotals& totals) const;

 private:
  std::vector<Bin> keys_of(const Sample& rows) const;

  double width_ = 1;
  std::vector<Bin> bins_;
};

// floor(length / width), but 0.3 is in the bin that starts at 3 times 0.1.
double bin_index(double length, double width);

// Dividing by 10 gives the nearest double to a length in tenths, where multiplying by 0.1 may not.
inline double lower_edge(double index, double width) { return width < 1 ? index / (1 / width) : index * width; }

}  // namespace annuli
