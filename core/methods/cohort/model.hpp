// The model's parameters, and the mean m and variance v of length that they give each cell.
//
// It is fitted as m' = r m + g and v' = r^2 v + q, with the retention r = exp(-K), the gain g = (1 - r) A and the
// added variance q = (K / 2)(1 - r^2) B. That is linear but for r, and stays regular as K nears 0.
#pragma once

#include <memory>

#include "methods/cohort/grid.hpp"

namespace annuli::cohort {

// Of the typical variance for an age: a quarter of its standard deviation. A few fish cannot show a smaller spread.
inline constexpr double kLeastShareOfVariance = 1.0 / 16;

inline constexpr double kLeastK = 0.001;
inline constexpr double kMostK = 4;

struct Form {
  bool yearly = false;
  int classes = 1;
};

// Where each parameter stands. They come in pairs, a mean at p and its variance at p + 1, in order of time and with r
// last. A cohort then touches only neighbours and r, so the information matrix is a band with a border.
struct Layout {
  Form form;
  int size = 0;
  std::vector<int> starts;  // By cohort: m and v in its first cell.
  std::vector<int> steps;   // By the year that a step leaves: g and q of the first class, which the others follow.

  int retention() const { return size - 1; }
  int step(int year_index, int in_class) const { return steps[year_index] + 2 * in_class; }
  // The number of separate asymptotes that a class has.
  int periods() const { return form.yearly ? static_cast<int>(steps.size()) : 1; }
};
Layout layout_of(const Grid& grid, Form form);

// An inequality constraint that keeps a cell's mean within its length class. See length_classes.cpp.
struct ClassConstraint {
  int cell;
  double limit;
  double side;       // 1 keeps the mean below the limit, -1 above.
  double shift = 0;  // The Lagrange multiplier over the penalty weight.
};

struct Model {
  const Grid* grid;
  Layout layout;
  bool shrink;
  std::vector<int> classes;  // By cell: the class of the step that leaves it.
  std::vector<double> values;
  std::vector<double> lower;  // A parameter is fixed where its bounds meet.
  std::vector<double> upper;
  double smoothing = 0;  // Without shrinking, the kink of max(0, growth) is smoothed over this half-width.
  std::vector<ClassConstraint> constraints;
  double penalty_weight = 0;  // Of the constraints.
  bool converged = false;
  // The factorisations left to this model and its copies together. Counting them bounds a search without a clock.
  std::shared_ptr<int> factorisations_left;

  double retention() const { return values.back(); }
  // The pair of parameters that directly sets a cohort's cell: its start, or the step that leads there.
  int source(int cohort, int step) const;
  bool is_fixed(int parameter) const { return lower[parameter] == upper[parameter]; }
};

// With starting values from the data, and every cell in the first class.
Model model_of(const Grid& grid, Form form, bool shrink);
// A model of another form or grid that starts where `fitted` ended. It has the same classes, or `fitted` has one.
Model warm_started(const Model& fitted, const Grid& grid, Form form);

// One cell's m and v. `x_by_y` is the derivative of x by y; the source is as in Model::source().
struct State {
  double mean = 0;
  double variance = 0;
  double mean_by_retention = 0;
  double variance_by_retention = 0;
  double mean_by_source = 1;
  double mean_by_previous = 0;
  double kink_curvature = 0;  // The second derivative of the mean by its gain, inside a smoothed kink.
};
std::vector<State> states_of(const Model& model, const std::vector<double>& values);

}  // namespace annuli::cohort
