#include "numerics/distributions.hpp"

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <cmath>
#include <numbers>

#include "numerics/scalar_search.hpp"

namespace annuli {
namespace {

namespace math = boost::math;

template <class Distribution>
double upper_tail(const Distribution& distribution, double statistic) {
  if (statistic <= 0) return 1;
  return std::isinf(statistic) ? 0 : math::cdf(math::complement(distribution, statistic));
}

}  // namespace

double normal_cdf(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

double normal_quantile(double probability) { return math::quantile(math::normal_distribution<double>(), probability); }

double student_quantile(double probability, double df) {
  return math::quantile(math::students_t_distribution<double>(df), probability);
}

double chi_squared_upper_tail(double statistic, double df) {
  return upper_tail(math::chi_squared_distribution<double>(df), statistic);
}

// From the tail, since Boost's own inverse would add much to the download.
double chi_squared_quantile(double probability, double df) {
  // In the log of the statistic, around that of df.
  constexpr double kReach = 60;
  constexpr double kTolerance = 1e-10;
  const auto excess = [&](double log_ratio) {
    return 1 - chi_squared_upper_tail(df * std::exp(log_ratio), df) - probability;
  };
  const double reach = kReach / std::sqrt(df);
  return df * std::exp(find_root(excess, {-reach, excess(-reach)}, {reach, excess(reach)}, kTolerance));
}

double f_upper_tail(double statistic, double df1, double df2) {
  return upper_tail(math::fisher_f_distribution<double>(df1, df2), statistic);
}

double digamma(double x) { return math::digamma(x); }

}  // namespace annuli
