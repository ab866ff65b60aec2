// A derived quantity: any smooth function of a model's unknowns that is to get an estimate and an interval.
#pragma once

#include <array>

#include "numerics/dual.hpp"
#include "numerics/trust_region.hpp"

namespace annuli::inference {

using Quantity = std::function<Expansion(const Eigen::VectorXd& point)>;

// The N unknowns on which a formula depends, by their places in the point. An unknown may stand in two of them.
template <std::size_t N>
using Places = std::array<int, N>;

template <class Scalar, std::size_t N>
std::array<Scalar, N> variables_at(const Eigen::VectorXd& point, const Places<N>& places) {
  std::array<Scalar, N> variables;
  for (std::size_t i = 0; i < N; ++i) variables[i] = Scalar(point[places[i]], static_cast<int>(i));
  return variables;
}

inline Expansion zero_at(const Eigen::VectorXd& point) {
  return {point, 0, Eigen::VectorXd::Zero(point.size()), Eigen::MatrixXd::Zero(point.size(), point.size())};
}

template <std::size_t N, class Scalar>
void add_to(Expansion& sum, const Scalar& part, const Places<N>& places) {
  sum.value += part.value;
  for (std::size_t i = 0; i < N; ++i) {
    sum.gradient[places[i]] += part.gradient[i];
    for (std::size_t j = 0; j < N; ++j) sum.hessian(places[i], places[j]) += part.second(i, j);
  }
}

// `formula` takes an array of those unknowns, and is differentiated automatically.
template <std::size_t N, class Formula>
Quantity quantity_of(const Places<N>& places, Formula formula) {
  return [=](const Eigen::VectorXd& point) {
    Expansion expansion = zero_at(point);
    add_to(expansion, formula(variables_at<SecondOrder<N>>(point, places)), places);
    return expansion;
  };
}

}  // namespace annuli::inference
