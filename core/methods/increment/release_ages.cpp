#include "methods/increment/release_ages.hpp"

namespace annuli::increment {
namespace {

// On each side of the peak. Only parameters far from any fit need as many.
constexpr std::size_t kMostNodesASide = 150;

template <class Derivatives>
struct Integrand {
  Derivatives derivatives;
  const Population& population;
  const Lengths& fish;

  struct Point {
    ShareDerivatives release;
    ShareDerivatives recapture;
    std::array<double, 2> means;
    std::array<double, 2> residuals;
    double along;    // The residuals times the means.
    double divisor;  // The variance of the lengths in the direction of the means.
  };

  [[gnu::always_inline]] Point at(double age) const {
    const double x = population.rate * (age - population.offset);
    Point point{derivatives(x), derivatives(x + population.rate * fish.liberty)};
    point.means = {population.asymptote * point.release[0],
                   fish.release_alone ? 0 : population.asymptote * point.recapture[0]};
    point.residuals = {fish.release - point.means[0], fish.release_alone ? 0 : fish.recapture - point.means[1]};
    point.along = dot(point.residuals, point.means);
    point.divisor = population.noise + population.spread * dot(point.means, point.means);
    return point;
  }

  double height(const Point& point, double score) const {
    const double distance =
        dot(point.residuals, point.residuals) - population.spread * point.along * point.along / point.divisor;
    return -(distance / population.noise + score * score) / 2;
  }

  // The peak's log age by Fisher's scoring, and the standard deviation there.
  std::pair<double, double> peak(const StandardForm& form) const {
    constexpr int kMostSteps = 40;
    constexpr double kLongestStep = 0.5;
    constexpr double kFurthestScore = 4;
    const double by_length =
        form.inverse(std::clamp(fish.release / population.asymptote, 0.01, 0.95)) / population.rate + population.offset;
    const double reach = kFurthestScore * population.sd_log_age;
    double log_age = std::clamp(by_length > 0 ? std::log(by_length) : -HUGE_VAL, population.mean_log_age - reach,
                                population.mean_log_age + reach);
    const double prior = 1 / (population.sd_log_age * population.sd_log_age);
    double information = prior;
    for (int round = 0; round < kMostSteps; ++round) {
      const double age = std::exp(log_age);
      const Point point = at(age);
      const double factor = population.asymptote * population.rate * age;
      const std::array slopes{factor * point.release[1], fish.release_alone ? 0 : factor * point.recapture[1]};
      const double shared = population.spread * dot(slopes, point.means) / point.divisor;
      const double stretch = 1 + population.spread * point.along / point.divisor;
      information = prior + (dot(slopes, slopes) - shared * dot(slopes, point.means)) / population.noise;
      const double step = (stretch * (dot(slopes, point.residuals) - shared * point.along) / population.noise -
                           prior * (log_age - population.mean_log_age)) /
                          information;
      // Shorter and shorter steps end an oscillation.
      log_age += std::clamp(step, -kLongestStep, kLongestStep) * (round < kMostSteps / 4 ? 1 : 0.3);
      if (!(step * step * information > 1)) break;
    }
    return {log_age, 1 / std::sqrt(information)};
  }

  static double dot(const std::array<double, 2>& a, const std::array<double, 2>& b) {
    return a[0] * b[0] + a[1] * b[1];
  }
};

// A normal integrand needs a step of about its standard deviation, for an error of 1e-6. A fish near its asymptote has
// a cliff on the young side, whose width in log age is the inverse of K times the age there.
double step_for(double sd, const Population& population) {
  constexpr double kStepInSd = 1.1;
  constexpr double kStepInCliffs = 0.55;
  constexpr double kStepsInDoubling = 4;
  const double cliff = std::max(2.0, std::log(population.asymptote / std::sqrt(population.noise))) +
                       std::max(0.0, population.rate * population.offset);
  return std::exp2(std::round(kStepsInDoubling * std::log2(std::min(kStepInSd * sd, kStepInCliffs / cliff))) /
                   kStepsInDoubling);
}

template <class Function>
void walk(const Function& integrand, const StandardForm& form, double fall, AgeNodes& nodes) {
  const Population& population = integrand.population;
  for (auto* column : {&nodes.score, &nodes.age, &nodes.height}) column->resize(2 * kMostNodesASide + 2);
  for (std::size_t order = 0; order < nodes.at_release.size(); ++order) {
    nodes.at_release[order].resize(nodes.age.size());
    nodes.at_recapture[order].resize(nodes.age.size());
  }
  const auto [peak, sd] = integrand.peak(form);
  nodes.step = step_for(sd, population);
  nodes.size = 0;
  nodes.highest = -HUGE_VAL;
  const double centre = std::round(peak / nodes.step) * nodes.step;
  for (const double step : {-nodes.step, nodes.step}) {
    const double ratio = std::exp(step);
    const double first = step < 0 ? centre : centre + step;
    double age = std::exp(first);
    double score = (first - population.mean_log_age) / population.sd_log_age;
    for (std::size_t taken = 0;; ++taken, age *= ratio, score += step / population.sd_log_age) {
      const auto point = integrand.at(age);
      const double height = integrand.height(point, score);
      if (!std::isfinite(height)) {
        nodes.size = 0;
        return;
      }
      const bool is_over = height < nodes.highest - fall || taken >= kMostNodesASide;
      if (is_over && (step < 0 || nodes.size % 2 == 0)) break;
      const std::size_t i = nodes.size++;
      nodes.highest = std::max(nodes.highest, height);
      nodes.score[i] = score;
      nodes.age[i] = age;
      nodes.height[i] = height;
      for (std::size_t order = 0; order < nodes.at_release.size(); ++order) {
        nodes.at_release[order][i] = point.release[order];
        nodes.at_recapture[order][i] = point.recapture[order];
      }
    }
  }
}

}  // namespace

void place_nodes(const StandardForm& form, const Population& population, const Lengths& fish, double pairs,
                 AgeNodes& nodes) {
  // In the log of the integrand. What lies beyond a fall of 13 is a millionth of the whole.
  constexpr double kLeastFall = 13;
  constexpr double kPairsAtLeastFall = 500;
  const double fall = kLeastFall + (pairs > kPairsAtLeastFall ? std::log(pairs / kPairsAtLeastFall) : 0);
  form.with_derivatives([&](auto derivatives) {
    walk(Integrand<decltype(derivatives)>{derivatives, population, fish}, form, fall, nodes);
  });
}

}  // namespace annuli::increment
