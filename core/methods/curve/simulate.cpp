#include "methods/curve/simulate.hpp"

#include <algorithm>

#include "numerics/random.hpp"

namespace annuli::curve {

TrueCurve::TrueCurve(const Stock& stock, int group) : curve_(design_for({.curve = stock.curve}).curve) {
  for (std::size_t slot = 0; slot < curve_.parameters.size(); ++slot) {
    values_[slot] = Dual(stock.parameters.at(curve_.parameters[slot].name));
  }
  if (stock.groups > 1) values_[0] *= 1 - stock.group_gap * group / (stock.groups - 1);
}

double TrueCurve::length(double age) const { return curve_.length(values_, {}, Dual(age)).a; }

double TrueCurve::age_at(double length) const {
  return crossing_age([this](const Dual& age) { return curve_.length(values_, {}, age); }, length, 0, 10, 0).a;
}

std::vector<std::pair<std::string, double>> TrueCurve::parameters() const {
  std::vector<std::pair<std::string, double>> named;
  for (const CurveParameter& parameter : curve_.parameters) named.emplace_back(parameter.name, values_[named.size()].a);
  return named;
}

std::vector<SimulatedFish> simulate_fish(const Stock& stock) {
  std::vector<TrueCurve> curves;
  curves.reserve(stock.groups);
  for (int group = 0; group < stock.groups; ++group) curves.emplace_back(stock, group);
  std::vector<double> cumulative;
  for (int age = stock.youngest; age <= stock.oldest; ++age) {
    cumulative.push_back((cumulative.empty() ? 0 : cumulative.back()) +
                         std::exp(-stock.mortality * (age - stock.youngest)));
  }
  const bool seasonal = design_for({.curve = stock.curve}).curve.family.seasonal;

  Random random(stock.seed);
  std::vector<SimulatedFish> fish(stock.fish);
  for (int i = 0; i < stock.fish; ++i) {
    const auto drawn = std::lower_bound(cumulative.begin(), cumulative.end(), random.uniform() * cumulative.back());
    const double season = seasonal ? std::round(random.below(12) / 12.0 * 1000) / 1000 : 0;
    const double age = stock.youngest + (drawn - cumulative.begin()) + season;
    const int group = i % stock.groups;
    const double mean = curves[group].length(age);
    const double error = stock.scatter * random.normal();
    const double length = stock.errors == Errors::kNormal      ? mean + stock.parameters.at("Linf") * error
                          : stock.errors == Errors::kLognormal ? mean * std::exp(error)
                                                               : mean * (1 + error);
    fish[i] = {group, age, std::max(std::round(length), 1.0)};
  }
  return fish;
}

}  // namespace annuli::curve
