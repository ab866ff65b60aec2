#include "numerics/scalar_search.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace annuli {

double find_root(const ScalarFunction& function, Point first, Point second, double tolerance) {
  if (first.x == second.x) return first.x;
  if (first.x > second.x) std::swap(first, second);
  boost::uintmax_t evaluations = 200;
  const auto close = [tolerance](double a, double b) { return std::abs(a - b) <= tolerance; };
  const auto [low, high] =
      boost::math::tools::toms748_solve(function, first.x, second.x, first.value, second.value, close, evaluations);
  if (std::isnan(low + high)) throw std::domain_error("A root was sought between points that do not bracket one.");
  return (low + high) / 2;
}

}  // namespace annuli
