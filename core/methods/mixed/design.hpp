// The design matrices of the three parameters, kept sparse and with one row for each distinct set of predictor values.
//
// The terms span what R's model.matrix() gives them. A category's baseline is its level with the most lengths.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <functional>
#include <span>
#include <string>

#include "methods/mixed/model.hpp"
#include "methods/mixed/tagged.hpp"

namespace annuli::mixed {

inline constexpr std::size_t kMostCoefficients = 300;

// The fish that agree in some columns form a class. Classes are numbered in the order of their values.
struct Classes {
  std::vector<std::uint32_t> of_fish;
  std::vector<std::uint32_t> example;  // A fish of each class.
};
Classes classes_by(const Tagged& tagged, const std::vector<std::size_t>& columns);

// Every column that the terms use, once.
std::vector<std::size_t> columns_in(const std::array<Terms, 3>& terms);

struct Coefficient {
  int parameter;
  std::string term;        // "Pop:Cohort"; empty for the intercept.
  std::string level;       // "Upper:2008"; for the intercept, the baseline; empty without a category.
  double unit = 1;         // The size, in the user's units, of one unit of the design's column.
  std::string centre{};    // "temp = 14.2": the values of centred numeric predictors at which it holds.
  std::string baseline{};  // Of a single category: the level with which this one is compared.
  bool is_slope = false;   // The term has a number in it.
};

struct Entry {
  std::uint16_t coefficient;
  std::uint16_t parameter;
  double value;
};
using DesignRow = std::span<const Entry>;

struct Design {
  Classes patterns;
  std::vector<Coefficient> coefficients;
  std::vector<Coefficient> aliased;  // Dropped, for the earlier columns already say the same.
  std::vector<std::uint32_t> starts;
  std::vector<Entry> entries;
  Eigen::MatrixXd gram;  // The mean of x x' over the patterns; the three parameters' blocks do not mix.

  std::size_t size() const { return patterns.example.size(); }
  double coefficients_of(int parameter) const {
    return static_cast<double>(std::count_if(coefficients.begin(), coefficients.end(),
                                             [&](const Coefficient& one) { return one.parameter == parameter; }));
  }
  DesignRow row(std::size_t pattern) const {
    return {entries.data() + starts[pattern], starts[pattern + 1] - starts[pattern]};
  }
};

Design make_design(const Tagged& tagged, const std::array<Terms, 3>& terms);

// The three parameters of a typical fish with this row. `coefficients` may have more values at its end.
inline Eigen::Vector3d typical(DesignRow row, const Eigen::VectorXd& coefficients) {
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  for (const Entry& entry : row) sum[entry.parameter] += entry.value * coefficients[entry.coefficient];
  return sum;
}

// The coefficients that come closest to giving each fish the parameters `wanted` for it.
Eigen::VectorXd closest_coefficients(const Design& design, const std::function<Eigen::Vector3d(std::size_t)>& wanted);

// Whether `larger` can give every fish whatever parameters `smaller` can, as Pop can for Species.
bool spans(const Design& larger, const Design& smaller);

}  // namespace annuli::mixed
