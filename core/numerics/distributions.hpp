// Quantiles and tails from Boost.Math, compiled once. An argument outside the domain gives NaN, never an exception.
#pragma once

namespace annuli {

double normal_cdf(double z);
double normal_quantile(double probability);
double student_quantile(double probability, double df);
double chi_squared_upper_tail(double statistic, double df);
double chi_squared_quantile(double probability, double df);
double f_upper_tail(double statistic, double df1, double df2);
double digamma(double x);

}  // namespace annuli
