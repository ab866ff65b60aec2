// Yield per recruit (Thompson & Bell 1934), from Baranov's catch equation:
//
//   yield(F) = sum over year classes x of N_x (s_x F / Z_x) (1 - e^(-Z_x)) weight_x
//
// where Z_x = s_x F + M_x, N_0 = 1 and N_(x+1) = N_x e^(-Z_x).
//
//   const YieldPerRecruit fishery(mortality, selectivity);
//   const YieldCurve curve = fishery.curve(weight_at_age);
#pragma once

#include <span>
#include <vector>

namespace annuli {

// The largest F searched. It leaves under 2 % of a fully selected age alive after a year.
inline constexpr double kHighestFishing = 4;

// The mean of Linf (1 - e^(-K (a - t0))) over a from `age` to `age` + 1, and never below 0.
double length_in_year_class(double asymptote, double rate, double t0, double age);

// Both are NaN when the point does not lie below kHighestFishing.
struct ReferencePoint {
  double fishing;
  double yield;
};

struct YieldCurve {
  std::vector<double> yields;  // At each of YieldPerRecruit::fishing().
  ReferencePoint f_max;        // The F of the highest yield.
  ReferencePoint f_01;         // F0.1 (Gulland & Boerema 1973): the first F at which the slope is a tenth of that at 0.
};

// Works out the catches once, for they do not depend on growth, and then serves any number of weights at age.
class YieldPerRecruit {
 public:
  // By age from 0, of one length, and not negative.
  YieldPerRecruit(std::vector<double> mortality, std::vector<double> selectivity);

  // From 0 to kHighestFishing, closer together near 0.
  const std::vector<double>& fishing() const { return fishing_; }
  YieldCurve curve(std::span<const double> weights) const;

 private:
  struct Catches {
    std::vector<double> numbers;  // By age.
    std::vector<double> slopes;   // Their derivatives by F.
  };
  Catches catches_at(double fishing) const;

  std::vector<double> mortality_;
  std::vector<double> selectivity_;
  std::vector<double> fishing_;
  std::vector<Catches> catches_;
};

}  // namespace annuli
