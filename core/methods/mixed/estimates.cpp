#include "methods/mixed/estimates.hpp"

#include <set>

#include "inference/wald.hpp"

namespace annuli::mixed {
namespace {

// Standard errors on the scale of the fit. Above these, a 95 % interval spans a factor of about 7 either way in Linf or
// K, or 8 standard deviations of age in the location.
constexpr std::array<double, 3> kUnsupported{1, 1, 2};
constexpr double kFlat = 5;  // Above this, the error reflects the ridge added to the Hessian more than the data.

bool diverges(const Solution& solution, DesignRow row, int parameter) {
  return range_violation(*solution.problem->tagged, typical(row, solution.unknowns))[parameter] != 0;
}

// One parameter held by the range penalty would make the other two look better known than they are.
bool any_diverges(const Solution& solution, DesignRow row) {
  return !range_violation(*solution.problem->tagged, typical(row, solution.unknowns)).isZero(0);
}

// The entry that adds most to the parameter's variance or, where it has diverged, to its distance from the baseline.
std::size_t largest_contributor(const Solution& solution, DesignRow row, int parameter, bool diverged) {
  // An intercept that diverges by itself outweighs every other entry.
  constexpr double kInterceptPriority = 1e6;
  std::size_t found = 0;
  double largest = -1;
  for (const Entry& entry : row) {
    if (entry.parameter != parameter) continue;
    const std::size_t k = entry.coefficient;
    const bool intercept = solution.problem->design->coefficients[k].term.empty();
    const double distance =
        intercept ? diverges(solution, {&entry, 1}, parameter) * kInterceptPriority : solution.unknowns[k];
    const double part = std::abs(entry.value * (diverged ? distance : std::sqrt(solution.covariance(k, k))));
    if (part > largest) std::tie(found, largest) = std::pair(k, part);
  }
  return found;
}

}  // namespace

Estimate natural_estimate(const Units& units, int parameter, double value, double se, double critical_value) {
  if (parameter == kLocation) return inference::wald(units.user_age(value), se * units.time, critical_value);
  const double natural = std::exp(value) * (parameter == kLinf ? units.length : 1 / units.time);
  return inference::wald_on_log_scale(natural, natural * se, critical_value);
}

std::array<CheckedEstimate, 3> typical_estimates(const Solution& solution, DesignRow row, double critical_value) {
  const Eigen::Vector3d values = typical(row, solution.unknowns);
  const Eigen::Vector3d errors = typical_covariance(solution, row).diagonal().cwiseSqrt();
  const bool diverged = any_diverges(solution, row);
  std::array<CheckedEstimate, 3> checked{};
  for (int k = 0; k < 3; ++k) {
    const double se = diverged || errors[k] > kFlat ? kNone : errors[k];
    checked[k] = {natural_estimate(solution.problem->tagged->units, k, values[k], se, critical_value),
                  se <= kUnsupported[k]};
  }
  return checked;
}

std::vector<std::size_t> unsupported_coefficients(const Solution& solution) {
  const Design& design = *solution.problem->design;
  std::set<std::size_t> unsupported;
  for (std::size_t pattern = 0; pattern < design.size(); ++pattern) {
    const DesignRow row = design.row(pattern);
    const Eigen::Vector3d errors = typical_covariance(solution, row).diagonal().cwiseSqrt();
    for (int k = 0; k < 3; ++k) {
      const bool diverged = diverges(solution, row, k);
      if (diverged || errors[k] > kUnsupported[k]) unsupported.insert(largest_contributor(solution, row, k, diverged));
    }
  }
  return {unsupported.begin(), unsupported.end()};
}

std::vector<CheckedEstimate> coefficient_estimates(const Solution& solution, double critical_value) {
  const Design& design = *solution.problem->design;
  const Units& units = solution.problem->tagged->units;
  // A coefficient is held by the range penalty when every pattern that it serves is.
  std::vector<bool> held(design.coefficients.size(), true);
  for (std::size_t pattern = 0; pattern < design.size(); ++pattern) {
    if (any_diverges(solution, design.row(pattern))) continue;
    for (const Entry& entry : design.row(pattern)) held[entry.coefficient] = false;
  }
  const std::vector<std::size_t> unsupported = unsupported_coefficients(solution);
  const std::array<double, 3> origins{std::log(units.length), -std::log(units.time), units.mean_age};
  std::vector<CheckedEstimate> checked;
  for (std::size_t k = 0; k < design.coefficients.size(); ++k) {
    const Coefficient& coefficient = design.coefficients[k];
    const double scale = (coefficient.parameter == kLocation ? units.time : 1) / coefficient.unit;
    const double value = solution.unknowns[k] * scale + (coefficient.term.empty() ? origins[coefficient.parameter] : 0);
    const bool supported =
        solution.converged && !held[k] && !std::binary_search(unsupported.begin(), unsupported.end(), k);
    const double se = supported ? std::sqrt(solution.covariance(k, k)) * scale : kNone;
    checked.push_back({inference::wald(value, se, critical_value), supported});
  }
  return checked;
}

}  // namespace annuli::mixed
