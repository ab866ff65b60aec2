// The SIMD kernel and its hand-written gradient, against automatic differentiation of the plain recursion.
#include "growth/von_bertalanffy.hpp"
#include "inference/likelihood.hpp"
#include "methods/partition/likelihood.hpp"
#include "support.hpp"

using namespace annuli;
using namespace annuli::partition;

TEST_CASE("the kernel's value and gradient agree with the general inference layer") {
  const Sample sample = testing::sample_of(simulate(partition_method(), R"({"fish":60,"ages":4})").simulation.fish);
  const Parameters parameters{{0.3, 500, 0.2, 0.1, 0.3, 20}};
  std::vector<Individual> individuals;
  set_individuals(parameters, individuals);

  // The nodes of the quadrature depend on cvK, so that is held.
  constexpr std::array kVaried{kK, kLinf, kCvW, kPsi, kX0};
  inference::Likelihood general(std::vector<inference::Link>(kVaried.size()));
  general.add(inference::Places<5>{0, 1, 2, 3, 4}, {sample.values("count")},
              [&]<class T>(const std::array<T, 5>& p, std::size_t row) {
                T mean;
                T square;
                for (const Individual& individual : individuals) {
                  const double ratio = individual.k / parameters[kK];
                  const T asymptote = p[1] * exp((p[3] - 1.0) * std::log(ratio));
                  const T luck = p[2] * length_after(asymptote, p[0] * ratio, 0.0, 1.0);
                  T length = p[4];
                  T variance;
                  for (int step = 0; step < sample.values("age")[row]; ++step) {
                    length = length_after(asymptote, p[0] * ratio, length, 1.0);
                    variance = variance * exp(-2 * ratio * p[0]) + luck * luck;
                  }
                  mean += individual.weight * length;
                  square += individual.weight * (variance + length * length);
                }
                return normal_log_density(sample.values("length")[row], mean, sqrt(square - mean * mean));
              });
  Eigen::VectorXd values(kVaried.size());
  for (std::size_t k = 0; k < kVaried.size(); ++k) values[k] = parameters[kVaried[k]];
  const Expansion loss = general.objective().expand(values);

  const Cells cells = cells_of(sample, {});
  Parameters gradient;
  CHECK(LogLikelihood(cells, Likelihood::kNormal)(parameters, gradient) == Approx(-loss.value).epsilon(1e-9));
  for (std::size_t k = 0; k < kVaried.size(); ++k)
    CHECK(gradient[kVaried[k]] == Approx(-loss.gradient[k]).epsilon(1e-7));
}
