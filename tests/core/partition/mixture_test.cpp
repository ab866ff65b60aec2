// The mixture's density against a plain, very fine sum and against grown fish; its gradient; and its condensed lengths.
#include "methods/partition/likelihood.hpp"
#include "methods/partition/mixture_likelihood.hpp"
#include "methods/partition/moments.hpp"
#include "methods/partition/simulator.hpp"
#include "numerics/summaries.hpp"
#include "support.hpp"

using namespace annuli;
using namespace annuli::partition;

namespace {

double gamma_log_density(double x, double mean, double variance) {
  const double rate = mean / variance;
  return mean * rate * std::log(rate * x) - rate * x - std::lgamma(mean * rate) - std::log(x);
}

// The growth equation step by step, at 20,000 values of log k.
std::vector<double> fine_log_densities(const Parameters& p, const Life& life, const std::vector<double>& lengths) {
  const std::vector<double> logs = evenly_spaced(-p[kCvK] * (12 + 20 * p[kCvK]), 12 * p[kCvK], 20000);
  std::vector<double> sums(lengths.size());
  for (const double u : logs) {
    const double k = p[kK] * std::exp(u);
    double mean = p[kX0];
    double variance = p[kSdX0] * p[kSdX0];
    for (int l = life.age - 1; l >= 0; --l) {
      const double environment = life.environment.empty() ? 1 : life.environment[l];
      const double gain = -environment * gamma_of(p) * std::pow(k, p[kPsi] - 1) * std::expm1(-k);
      mean = mean * std::exp(-k) + gain;
      variance = variance * std::exp(-2 * k) + std::pow(gain * p[kCvW], 2);
    }
    variance += p[kSdMeasurement] * p[kSdMeasurement];
    const double log_weight = gamma_log_density(k, p[kK], std::pow(p[kK] * p[kCvK], 2)) + std::log(k);
    for (std::size_t i = 0; i < sums.size(); ++i)
      sums[i] += (logs[1] - logs[0]) * std::exp(log_weight + gamma_log_density(lengths[i], mean, variance));
  }
  for (double& sum : sums) sum = std::log(sum);
  return sums;
}

std::vector<double> mixture_log_densities(const Parameters& p, const Life& life, const std::vector<double>& lengths) {
  Mixture mixture(1e-5);
  mixture.set(p);
  mixture.log_likelihood(life, {lengths, std::vector<double>(lengths.size(), 1)});
  return mixture.log_densities();
}

std::vector<double> grown_in_order(const Parameters& p, int age, int fish) {
  const std::vector<double> usual(age, 1);
  Random random(3);
  std::vector<double> lengths(fish);
  for (double& length : lengths) length = grow_fish(p, usual.data(), age, random);
  std::sort(lengths.begin(), lengths.end());
  return lengths;
}

void check_against_fine_sum(const Parameters& p, const Life& life, const std::vector<double>& lengths, double margin) {
  const std::vector<double> found = mixture_log_densities(p, life, lengths);
  const std::vector<double> wanted = fine_log_densities(p, life, lengths);
  for (std::size_t i = 0; i < lengths.size(); ++i) CHECK(found[i] == Approx(wanted[i]).epsilon(0).margin(margin));
}

Cells mixture_cells(const std::string& settings, bool yearly = false) {
  return cells_of(testing::sample_of(simulate(partition_method(), settings).simulation.fish),
                  {.yearly = yearly, .likelihood = Likelihood::kMixture});
}

}  // namespace

TEST_CASE("the mixture's quadrature holds however narrow the gamma given k is") {
  const double cv_k = GENERATE(0.05, 0.3, 0.65);
  const double cv_w = GENERATE(0.004, 0.05, 0.4);
  const double psi = GENERATE(0, 0.6, 1);  // At 0.6, mean length peaks at a middling k.
  const int age = GENERATE(1, 6);
  CAPTURE(cv_k, cv_w, psi, age);
  const Parameters p{{0.3, 500, cv_k, cv_w, psi, 5}};
  const std::vector<double> all = grown_in_order(p, age, 2001);
  check_against_fine_sum(p, {age}, {all[0], all[100], all[1000], all[1900], all[2000]}, 2e-4);
}

TEST_CASE("the mixture's density holds in a yearly environment, with both terms, and for outlying fish") {
  const std::vector<double> environment{1.2, 0.7, 1, 1.4};
  check_against_fine_sum({{0.4, 500, 0.25, 0.03, 0.2, 60, 0, 3, 12}}, {4, environment}, {330, 420, 450, 520}, 1e-4);
  // The mean is 350 and the standard deviation 19.
  check_against_fine_sum({{0.3, 500, 0.1, 0.02, 1, 0}}, {4}, {200, 350, 470}, 1e-3);
  // A tiny k, at which 1 - exp(-k) cancels.
  check_against_fine_sum({{1e-5, 1e7, 0.2, 0.05, 1, 5}}, {3}, {200, 300, 400}, 1e-4);
}

// Kolmogorov's test at the 0.1 % level.
TEST_CASE("the mixture is the distribution of grown fish, where a gamma with their moments is not") {
  constexpr int kFish = 100000;
  const auto [age, p] = GENERATE(std::pair(1, Parameters{{0.3, 500, 0.3, 0.01, 1, 0}}),
                                 std::pair(4, Parameters{{0.3, 500, 0.3, 0.02, 0.6, 5}}),
                                 std::pair(7, Parameters{{0.3, 500, 0.3, 0.05, 0.9, 50, 0, 4, 15}}));
  const std::vector<double> fish = grown_in_order(p, age, kFish);
  const std::vector<double> grid = evenly_spaced(fish.front(), fish.back(), 2000);
  const std::vector<double> logs = mixture_log_densities(p, {age}, grid);
  const LengthMoments moments = moments_by_age(p, age)[age];
  const auto distance = [&](auto log_density) {
    double largest = 0;
    double below = 0;
    for (std::size_t i = 1; i < grid.size(); ++i) {
      below += (grid[1] - grid[0]) * (std::exp(log_density(i - 1)) + std::exp(log_density(i))) / 2;
      const double count = std::upper_bound(fish.begin(), fish.end(), grid[i]) - fish.begin();
      largest = std::max(largest, std::abs(below - count / kFish));
    }
    return largest * std::sqrt(kFish);
  };
  CHECK(distance([&](std::size_t i) { return logs[i]; }) < 1.95);
  CHECK(distance([&](std::size_t i) { return gamma_log_density(grid[i], moments.mean, moments.variance()); }) > 1.95);
}

TEST_CASE("without differences in k, the mixture is the gamma likelihood") {
  const Cells cells = mixture_cells(R"({"fish":600,"ages":4,"years":3,"sdYear":0.1})", true);
  const Parameters p{{0.3, 500, 0, 0.2, 0.3, 20, 0, 4, 9}, {0.1, -0.1, 0.05, 0, 0.2, -0.15}};
  Parameters found;
  Parameters wanted;
  CHECK(MixtureLikelihood(cells, lowest_orders(cells))(p, found) ==
        Approx(LogLikelihood(cells, Likelihood::kGamma)(p, wanted)).epsilon(1e-5));
  for (const Name name : {kK, kLinf, kCvW, kX0, kSdMeasurement, kSdX0}) CHECK(found[name] == Approx(wanted[name]));
  for (int year = 0; year < cells.years; ++year) CHECK(found.effects[year] == Approx(wanted.effects[year]));
}

TEST_CASE("the mixture's gradient agrees with finite differences where the gamma given k is narrow, or widened") {
  const Cells cells = mixture_cells(R"({"fish":140,"cvK":0.3,"cvW":0.01,"psi":0.6})");
  const double cv_w = GENERATE(0.01, 0.0006);
  const Parameters p{{0.3, 505, 0.3, cv_w, 0.6, 5, 0, 5 * cv_w, 10 * cv_w}};
  MixtureLikelihood likelihood(cells, lowest_orders(cells));
  Parameters gradient;
  Parameters unused;
  likelihood(p, gradient);
  for (const Name name : {kK, kLinf, kCvK, kCvW, kPsi, kX0, kSdMeasurement, kSdX0}) {
    CAPTURE(cv_w, kNames[name]);
    Parameters up = p;
    Parameters down = p;
    up[name] *= 1 + 1e-5;
    down[name] *= 1 - 1e-5;
    CHECK(p[name] * gradient[name] ==
          Approx((likelihood(up, unused) - likelihood(down, unused)) / 2e-5).epsilon(1e-4).margin(2e-3));
  }
}

TEST_CASE("condensed lengths are refined until they give the likelihood of the fish") {
  const bool has_edge = GENERATE(false, true);
  const Cells cells =
      mixture_cells(has_edge ? R"({"cvK":0.3,"cvW":0.01,"psi":0.6,"rounding":0.01})" : R"({"rounding":0.01})");
  const Parameters truth{{0.3, 500, has_edge ? 0.3 : 0.18, has_edge ? 0.01 : 0.08, has_edge ? 0.6 : 0.2, 5}};
  Random random(1);
  std::vector<Parameters> draws(20, truth);
  for (Parameters& draw : draws) {
    for (const Name name : {kK, kLinf, kCvK, kCvW, kPsi}) draw[name] *= 1 + 0.002 * random.normal();
  }
  const Orders orders = refined_orders(cells, lowest_orders(cells), draws, 0.02);
  CHECK((orders != lowest_orders(cells)) == has_edge);

  MixtureLikelihood condensed(cells, orders);
  std::vector<double> errors;
  for (const Parameters& draw : draws) {
    Parameters unused;
    errors.push_back(condensed(draw, unused));
    for (const AgeCell& cell : cells.surveys[0].cells) {
      const std::vector<double> logs = mixture_log_densities(draw, {cell.age}, cell.distinct.nodes);
      errors.back() -= std::inner_product(logs.begin(), logs.end(), cell.distinct.weights.begin(), 0.0);
    }
  }
  CHECK(sd_of(errors) < 0.021);
}
