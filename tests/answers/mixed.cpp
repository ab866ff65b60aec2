// The joint negative log density of the lengths and random effects of tagged fish, or of lakes. TMB integrates the
// effects out.
#include <TMB.hpp>

template <class Type>
Type objective_function<Type>::operator()() {
  DATA_VECTOR(lengths);
  DATA_VECTOR(age);
  DATA_IVECTOR(fish);
  DATA_IVECTOR(group);    // Each fish's index into log_asymptote.
  DATA_VECTOR(depth);     // Of each lake, less the mean.
  DATA_INTEGER(sigmoid);  // 0 for von Bertalanffy's curve, 1 for Gompertz's and 2 for Richards's.
  PARAMETER_VECTOR(log_asymptote);
  PARAMETER(log_rate);
  PARAMETER(location);
  PARAMETER_VECTOR(log_sd);
  PARAMETER(log_sigma);
  PARAMETER(slope);
  PARAMETER(shape);
  PARAMETER_MATRIX(effects);  // Standard normal: a row a fish, and a column each for log Linf, log K and the location.

  const vector<Type> sd = exp(log_sd);
  const vector<Type> standard = effects.vec();
  Type log_density = dnorm(standard, Type(0), Type(1), true).sum();
  for (int row = 0; row < lengths.size(); ++row) {
    const int i = fish(row);
    const Type asymptote = exp(log_asymptote(group(i)) + slope * depth(i) + sd(0) * effects(i, 0));
    const Type rate = exp(log_rate + sd(1) * effects(i, 1));
    const Type decay = exp(-rate * (age(row) - location - sd(2) * effects(i, 2)));
    Type expected = asymptote * (sigmoid == 1 ? exp(-decay) : 1 - decay);
    if (sigmoid == 2) expected = asymptote * exp(-log(1 + shape * decay) / shape);
    log_density += dnorm(lengths(row), expected, exp(log_sigma), true);
  }
  return -log_density;
}
