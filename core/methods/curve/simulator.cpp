#include "methods/curve/simulator.hpp"

#include "data/simulated.hpp"

namespace annuli::curve {
namespace {

void misread(double cv, std::vector<SimulatedFish>& fish, Random& random) {
  const auto read = [&](double age) {
    return std::max(0.0, std::round(age + cv * std::max(age, 1.0) * random.normal()));
  };
  for (SimulatedFish& one : fish) {
    one.second_reading = read(one.age);
    one.age = read(one.age);
  }
}

// To four significant digits.
void weigh(const Stock& stock, std::vector<SimulatedFish>& fish, Random& random) {
  for (SimulatedFish& one : fish) {
    if (random.uniform() >= stock.weighed) continue;
    const double error = stock.weight_scatter * (random.normal() - stock.weight_scatter / 2);
    const double weight = stock.weight_factor * std::pow(one.length, stock.weight_power) * std::exp(error);
    const double step = std::pow(10, std::floor(std::log10(weight)) - 3);
    one.weight = lower_edge(std::round(weight / step), step);
  }
}

// Selection sampling (Knuth 1997, algorithm 3.4.2 S), in each bin.
void age_by_length_bin(const Stock& stock, std::vector<SimulatedFish>& fish, Random& random) {
  struct Bin {
    int unseen = 0;
    int aged = 0;
  };
  std::map<double, Bin> bins;
  for (const SimulatedFish& one : fish) ++bins[bin_index(one.length, stock.bin_width)].unseen;
  for (SimulatedFish& one : fish) {
    Bin& bin = bins[bin_index(one.length, stock.bin_width)];
    if (random.uniform() * bin.unseen-- < stock.aged_per_bin - bin.aged) {
      ++bin.aged;
    } else {
      one.age = one.second_reading = NAN;
    }
  }
}

}  // namespace

TrueCurve::TrueCurve(const Stock& stock, int group) : stock_(stock), curve_(design_for({.curve = stock.curve}).curve) {
  for (std::size_t slot = 0; slot < curve_.parameters.size(); ++slot) {
    values_[slot] = CurveDual(stock.parameters.at(curve_.parameters[slot].name));
  }
  if (stock.groups == 1) return;
  values_[size_slot()].value *= 1 - stock.group_gap * group / (stock.groups - 1);
  scatter_factor_ = std::pow(stock.group_scatter, group / (stock.groups - 1.0));
}

double TrueCurve::sigma(double at) const {
  if (!stock_.cvs)
    return scatter_factor_ * stock_.scatter * (stock_.errors == Errors::kNormal ? stock_.parameters.at("Linf") : 1);
  const double first = length(stock_.youngest);
  const double share = std::clamp((at - first) / (length(stock_.oldest) - first), 0.0, 1.0);
  return scatter_factor_ * std::lerp(stock_.cvs->first, stock_.cvs->second, share);
}

int TrueCurve::size_slot() const { return curve_.slot_of(CurveParameter::kGrowthRate).value_or(0); }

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
  std::vector<double> haul_effects(stock.hauls);
  for (double& effect : haul_effects) effect = stock.haul_effect * random.normal();
  const auto next_fish = [&](int group, int haul) {
    const double years = stock.youngest + ages.draw(random);
    const double season = seasonal ? std::round(random.below(12) / 12.0 * 1000) / 1000 : 0;
    const double age = years + season;
    const double effect = stock.hauls > 0 ? haul_effects[haul] : 0;
    const double mean =
        curves[group].length(age) * (stock.errors == Errors::kLognormal ? std::exp(effect) : 1 + effect);
    const double error = curves[group].sigma(mean) * random.normal();
    const double length = stock.errors == Errors::kNormal      ? mean + error
                          : stock.errors == Errors::kLognormal ? mean * std::exp(error)
                                                               : mean * (1 + error);
    return SimulatedFish{group, age, length, haul};
  };

  // The gear must catch one fish in this many.
  constexpr double kMostTriesPerFish = 200;
  double tries_left = kMostTriesPerFish * stock.fish;
  std::vector<SimulatedFish> fish(stock.fish);
  for (int i = 0; i < stock.fish; ++i) {
    // A haul's fish follow one another, so each haul has all the groups.
    const auto haul = static_cast<int>(std::int64_t{i} * stock.hauls / stock.fish);
    fish[i] = next_fish(i % stock.groups, haul);
    while (stock.selectivity && std::log(random.uniform()) >= stock.selectivity->log_chance(fish[i].length)) {
      if (--tries_left < 0)
        throw Refusal("Nearly every fish escapes. Lower the minimum length, or the length at which half are caught.");
      fish[i] = next_fish(i % stock.groups, haul);
    }
    fish[i].length = recorded_length(fish[i].length);
  }
  if (stock.reading_cv > 0) misread(stock.reading_cv, fish, random);
  if (stock.aged_per_bin > 0) age_by_length_bin(stock, fish, random);
  if (stock.weighed > 0) weigh(stock, fish, random);
  return fish;
}

}  // namespace annuli::curve
