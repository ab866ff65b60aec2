// Root finding in one dimension, from Boost.Math, compiled once.
#pragma once

#include <functional>

namespace annuli {

using ScalarFunction = std::function<double(double)>;

struct Point {
  double x;
  double value;
};

// A root between two points whose values differ in sign, to within `tolerance` in x (TOMS 748).
double find_root(const ScalarFunction& function, Point first, Point second, double tolerance);

}  // namespace annuli
