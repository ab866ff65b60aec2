#include "methods/curve/simulator.hpp"

#include "data/simulated.hpp"

namespace annuli::curve {

TrueCurve::TrueCurve(const Stock& stock, int group) : curve_(design_for({.curve = stock.curve}).curve) {
  for (std::size_t slot = 0; slot < curve_.parameters.size(); ++slot) {
    values_[slot] = CurveDual(stock.parameters.at(curve_.parameters[slot].name));
  }
  if (stock.groups > 1) values_[0].value *= 1 - stock.group_gap * group / (stock.groups - 1);
}

double TrueCurve::length(double age) const { return curve_.length(values_, {}, CurveDual(age)).value; }

double TrueCurve::age_at(double length) const {
  return age_at_length([this](const CurveDual& age) { return curve_.length(values_, {}, age); }, length, 0, 10, 0)
      .value;
}

std::vector<std::pair<std::string, double>> TrueCurve::parameters() const {
  std::vector<std::pair<std::string, double>> named;
  for (const CurveParameter& parameter : curve_.parameters)
    named.emplace_back(parameter.name, values_[named.size()].value);
  return named;
}

std::vector<SimulatedFish> simulate_fish(const Stock& stock) {
  std::vector<TrueCurve> curves;
  curves.reserve(stock.groups);
  for (int group = 0; group < stock.groups; ++group) curves.emplace_back(stock, group);
  const Categorical ages(survivors(stock.oldest - stock.youngest + 1, stock.mortality));
  const bool seasonal = design_for({.curve = stock.curve}).curve.family.seasonal;

  Random random(stock.seed);
  std::vector<SimulatedFish> fish(stock.fish);
  for (int i = 0; i < stock.fish; ++i) {
    const double years = stock.youngest + ages.draw(random);
    const double season = seasonal ? std::round(random.below(12) / 12.0 * 1000) / 1000 : 0;
    const double age = years + season;
    const int group = i % stock.groups;
    const double mean = curves[group].length(age);
    const double error = stock.scatter * random.normal();
    const double length = stock.errors == Errors::kNormal      ? mean + stock.parameters.at("Linf") * error
                          : stock.errors == Errors::kLognormal ? mean * std::exp(error)
                                                               : mean * (1 + error);
    fish[i] = {group, age, recorded_length(length)};
  }
  return fish;
}

}  // namespace annuli::curve
