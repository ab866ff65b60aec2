// Forward-mode automatic differentiation by dual numbers (Griewank & Walther 2008, chapters 3 and 13).
//
// A formula is written once, templated on its scalar. With double it gives the value; with FirstOrder<N>, also the
// gradient in N variables; with SecondOrder<N>, also the Hessian.
//
//   const SecondOrder<2> x(3.0, 0);
//   const SecondOrder<2> y(0.5, 1);
//   const auto f = x * exp(y);  // f.value, f.gradient[i], f.second(i, j)
//
// Call exp, log and the rest without `std::`, so that they suit every scalar.
#pragma once

#include <array>
#include <cmath>
#include <type_traits>
#include <variant>

namespace annuli {

using std::asinh;
using std::cos;
using std::exp;
using std::expm1;
using std::log;
using std::log1p;
using std::sin;
using std::sinh;
using std::sqrt;

template <int N, int Order>
struct Dual {
  double value = 0;
  std::array<double, N> gradient{};
  // The lower triangle, by rows.
  [[no_unique_address]] std::conditional_t<Order == 2, std::array<double, N*(N + 1) / 2>, std::monostate> hessian{};

  Dual() = default;
  explicit Dual(double constant) : value(constant) {}
  // The independent variable of this index.
  Dual(double at, int index) : value(at) { gradient[index] = 1; }
  // `by_one(i)` gives gradient[i], and `by_two(k, i, j)` gives hessian[k], which is the derivative by i and j.
  template <class ByOne, class ByTwo>
  [[gnu::always_inline]] Dual(double result, ByOne by_one, [[maybe_unused]] ByTwo by_two) : value(result) {
#pragma GCC unroll 8
    for (int i = 0; i < N; ++i) gradient[i] = by_one(i);
    if constexpr (Order == 2) {
#pragma GCC unroll 8
      for (int i = 0; i < N; ++i) {
#pragma GCC unroll 8
        for (int j = 0; j < N; ++j) {
          if (j <= i) hessian[place(i, j)] = by_two(place(i, j), i, j);
        }
      }
    }
  }

  static constexpr int place(int i, int j) { return i * (i + 1) / 2 + j; }
  double second(int i, int j) const { return hessian[i < j ? place(j, i) : place(i, j)]; }

  friend Dual operator+(const Dual& f, const Dual& g) {
    return {f.value + g.value, [&](int i) { return f.gradient[i] + g.gradient[i]; },
            [&](auto k, int, int) { return f.hessian[k] + g.hessian[k]; }};
  }
  friend Dual operator-(const Dual& f, const Dual& g) {
    return {f.value - g.value, [&](int i) { return f.gradient[i] - g.gradient[i]; },
            [&](auto k, int, int) { return f.hessian[k] - g.hessian[k]; }};
  }
  friend Dual operator*(const Dual& f, const Dual& g) {
    return {f.value * g.value, [&](int i) { return f.value * g.gradient[i] + f.gradient[i] * g.value; },
            [&](auto k, int i, int j) {
              return f.value * g.hessian[k] + f.hessian[k] * g.value + f.gradient[i] * g.gradient[j] +
                     f.gradient[j] * g.gradient[i];
            }};
  }
  // From the derivatives of ratio * g = f.
  friend Dual operator/(const Dual& f, const Dual& g) {
    const double reciprocal = 1 / g.value;
    const double ratio = f.value * reciprocal;
    const auto slope = [&](int i) { return (f.gradient[i] - ratio * g.gradient[i]) * reciprocal; };
    return {ratio, slope, [&](auto k, int i, int j) {
              return (f.hessian[k] - ratio * g.hessian[k] - slope(i) * g.gradient[j] - slope(j) * g.gradient[i]) *
                     reciprocal;
            }};
  }

  friend Dual operator+(Dual f, double c) {
    f.value += c;
    return f;
  }
  friend Dual operator*(const Dual& f, double c) {
    return {f.value * c, [&](int i) { return f.gradient[i] * c; }, [&](auto k, int, int) { return f.hessian[k] * c; }};
  }
  friend Dual operator/(double c, const Dual& f) {
    const double slope = -c / (f.value * f.value);
    return chain(f, c / f.value, slope, -2 * slope / f.value);
  }
  friend Dual operator-(const Dual& f) { return f * -1.0; }
  friend Dual operator+(double c, const Dual& f) { return f + c; }
  friend Dual operator-(const Dual& f, double c) { return f + -c; }
  friend Dual operator-(double c, const Dual& f) { return -f + c; }
  friend Dual operator*(double c, const Dual& f) { return f * c; }
  friend Dual operator/(const Dual& f, double c) { return f * (1 / c); }
  Dual& operator+=(const Dual& other) { return *this = *this + other; }

  // The chain rule: g(x), given g and its first two derivatives at x.value.
  friend Dual chain(const Dual& x, double g, double slope, double curvature) {
    return {g, [&](int i) { return slope * x.gradient[i]; },
            [&](auto k, int i, int j) { return slope * x.hessian[k] + curvature * x.gradient[i] * x.gradient[j]; }};
  }

  friend Dual exp(const Dual& x) {
    const double g = std::exp(x.value);
    return chain(x, g, g, g);
  }
  friend Dual expm1(const Dual& x) {
    const double g = std::expm1(x.value);
    return chain(x, g, g + 1, g + 1);
  }
  friend Dual log(const Dual& x) {
    const double slope = 1 / x.value;
    return chain(x, std::log(x.value), slope, -slope * slope);
  }
  friend Dual log1p(const Dual& x) {
    const double slope = 1 / (1 + x.value);
    return chain(x, std::log1p(x.value), slope, -slope * slope);
  }
  friend Dual sqrt(const Dual& x) {
    const double g = std::sqrt(x.value);
    return chain(x, g, 0.5 / g, -0.25 / (g * x.value));
  }
  friend Dual sin(const Dual& x) {
    const double g = std::sin(x.value);
    return chain(x, g, std::cos(x.value), -g);
  }
  friend Dual cos(const Dual& x) {
    const double g = std::cos(x.value);
    return chain(x, g, -std::sin(x.value), -g);
  }
  friend Dual sinh(const Dual& x) {
    const double g = std::sinh(x.value);
    return chain(x, g, std::cosh(x.value), g);
  }
  friend Dual asinh(const Dual& x) {
    const double slope = 1 / std::hypot(1.0, x.value);
    return chain(x, std::asinh(x.value), slope, -x.value * slope * slope * slope);
  }

  // The plain number, for a formula's branches.
  friend double primal(const Dual& x) { return x.value; }
};

inline double primal(double x) { return x; }
inline double chain(double /*x*/, double g, double /*slope*/, double /*curvature*/) { return g; }

template <int N>
using FirstOrder = Dual<N, 1>;
template <int N>
using SecondOrder = Dual<N, 2>;

// The chain rule in several variables: `outer` has its derivatives by the M values of `inner`.
template <int M, int N>
SecondOrder<N> composed(const SecondOrder<M>& outer, const std::array<SecondOrder<N>, std::size_t{M}>& inner) {
  SecondOrder<N> sum;
  for (int a = 0; a < M; ++a) {
    std::array<double, N> row{};
    for (int b = 0; b < M; ++b) {
      for (int j = 0; j < N; ++j) row[j] += outer.second(a, b) * inner[b].gradient[j];
    }
    sum += inner[a] * outer.gradient[a];
    for (int i = 0; i < N; ++i) {
      for (int j = 0; inner[a].gradient[i] != 0 && j <= i; ++j)
        sum.hessian[sum.place(i, j)] += inner[a].gradient[i] * row[j];
    }
  }
  sum.value = outer.value;
  return sum;
}

}  // namespace annuli
