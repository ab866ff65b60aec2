// The cohort model's negative log likelihood, fish by fish. With r = exp(-K), a cohort steps to the next year by
//   m' = r m + (1 - r) A,   v' = r^2 v + (K / 2)(1 - r^2) B.
#include <TMB.hpp>

template <class Type>
Type objective_function<Type>::operator()() {
  DATA_VECTOR(lengths);
  DATA_IVECTOR(cohort);      // Each fish's index into the starting values.
  DATA_IVECTOR(steps);       // The years that its cohort has grown since its start.
  DATA_IVECTOR(start_year);  // For each cohort, from 0.
  DATA_IVECTOR(regime);      // For each year that a step leaves, its index into A and B.
  PARAMETER(K);
  PARAMETER_VECTOR(asymptote);
  PARAMETER_VECTOR(asymptoteVariance);
  PARAMETER_VECTOR(startMean);
  PARAMETER_VECTOR(startVariance);

  const Type r = exp(-K);
  vector<Type> means(lengths.size());
  vector<Type> variances(lengths.size());
  for (int fish = 0; fish < lengths.size(); ++fish) {
    Type m = startMean(cohort(fish));
    Type v = startVariance(cohort(fish));
    for (int step = 0; step < steps(fish); ++step) {
      const int at = regime(start_year(cohort(fish)) + step);
      m = r * m + (1 - r) * asymptote(at);
      v = r * r * v + K / 2 * (1 - r * r) * asymptoteVariance(at);
    }
    means(fish) = m;
    variances(fish) = v;
  }
  REPORT(means);
  REPORT(variances);
  const vector<Type> spreads = sqrt(variances);
  return -dnorm(lengths, means, spreads, true).sum();
}
