#include "methods/partition/moments.hpp"

#include "methods/partition/individuals.hpp"

namespace annuli::partition {

// Given k, length is a sum of independent gamma terms, one a step, so its cumulants are sums too. The laws of total
// variance and of total cumulance then average them over k.
std::vector<LengthMoments> moments_by_age(const Parameters& parameters, int oldest, std::optional<int> year) {
  std::vector<Individual> individuals;
  set_individuals(parameters, individuals);
  // For one k.
  struct Given {
    double decay = 1;  // exp(-k age).
    double grown = 0;
    double variance = 0;
    double third = 0;
  };
  std::vector<Given> given(individuals.size());
  const double cv_w_squared = parameters[kCvW] * parameters[kCvW];
  const auto mean_given = [&](const Given& fish) { return parameters[kX0] * fish.decay + fish.grown; };

  std::vector<LengthMoments> by_age(oldest + 1);
  by_age[0].mean = parameters[kX0];
  for (int age = 1; age <= oldest; ++age) {
    LengthMoments& moments = by_age[age];
    // A fish one step older has one more step, the earliest.
    const double environment = year ? std::exp(parameters.effects[*year - age]) : 1;
    for (std::size_t i = 0; i < individuals.size(); ++i) {
      Given& fish = given[i];
      const double term = environment * individuals[i].gain * fish.decay;
      fish = {fish.decay * individuals[i].decay, fish.grown + term, fish.variance + cv_w_squared * term * term,
              fish.third + 2 * cv_w_squared * cv_w_squared * term * term * term};
      moments.mean += individuals[i].weight * mean_given(fish);
    }
    for (std::size_t i = 0; i < individuals.size(); ++i) {
      const double weight = individuals[i].weight;
      const double offset = mean_given(given[i]) - moments.mean;
      moments.individual += weight * offset * offset;
      moments.luck += weight * given[i].variance;
      const double start = parameters[kSdX0] * parameters[kSdX0] * given[i].decay * given[i].decay;
      moments.start += weight * start;
      moments.third += weight * (given[i].third + offset * (3 * (given[i].variance + start) + offset * offset));
    }
    moments.measurement = parameters[kSdMeasurement] * parameters[kSdMeasurement];
  }
  return by_age;
}

}  // namespace annuli::partition
