#include "api/posterior_report.hpp"

#include <cmath>

#include "api/priors.hpp"
#include "api/sampling.hpp"
#include "numerics/sampler/diagnostics.hpp"
#include "numerics/sampler/marginal.hpp"

namespace annuli {
namespace {

// The limits that Vehtari et al. (2021) advise.
constexpr double kHighestRhat = 1.01;
constexpr double kLeastEss = 400;
// The remedy for divergences: a much smaller step, at a few times the cost.
constexpr double kCarefulAcceptance = 0.99;
// Of the draws. Fewer trajectories at the maximum tree depth cost little.
constexpr double kMostMaxDepthShare = 0.01;

const std::string& column_of(const Quantity& quantity) {
  return quantity.column.empty() ? quantity.name : quantity.column;
}

// The worst diagnostics, and the quantities that fail each. An R-hat of NaN fails.
struct Convergence {
  Diagnostics worst{0, HUGE_VAL, HUGE_VAL};
  std::vector<std::string> high_rhat;
  std::vector<std::string> low_bulk_ess;
  std::vector<std::string> low_tail_ess;

  void add(const std::string& name, const Diagnostics& found) {
    worst = {std::fmax(worst.rhat, found.rhat), std::fmin(worst.bulk_ess, found.bulk_ess),
             std::fmin(worst.tail_ess, found.tail_ess)};
    if (!(found.rhat <= kHighestRhat)) {
      high_rhat.push_back(name + " (" + (std::isfinite(found.rhat) ? show(found.rhat) : "never moved") + ")");
    }
    if (found.bulk_ess < kLeastEss) low_bulk_ess.push_back(name + " (" + show(found.bulk_ess) + ")");
    if (found.tail_ess < kLeastEss) low_tail_ess.push_back(name + " (" + show(found.tail_ess) + ")");
  }
};

// Four times the draws halve the Monte Carlo error.
Remedy more_draws(const Draws& run) {
  const double present = static_cast<double>(run.size()) / run.chains;
  const double draws = std::min({4 * present, 1.0 * kMostDrawsInChain, std::floor(1.0 * kMostDraws / run.chains)});
  return draws > present ? Remedy{"Take " + show(draws) + " draws", {{"draws", draws}}} : Remedy();
}

void report_convergence(Result& result, const PosteriorLabel& label, const Convergence& convergence, const Draws& run) {
  const auto warn = [&](bool applies, const char* code, Severity severity, const std::string& message, Remedy remedy) {
    if (applies) result.warnings.push_back({code, severity, label.subject + message, std::move(remedy)});
  };
  warn(!convergence.high_rhat.empty(), "rhat-high", Severity::kSerious,
       "The chains disagree: R-hat is above 1.01 for " + listed(convergence.high_rhat) +
           ". Do not rely on these estimates yet. Try more draws, or priors that rule out implausible values.",
       more_draws(run));
  warn(!convergence.low_bulk_ess.empty(), "ess-low", Severity::kCaution,
       "The draws are worth fewer than 400 independent ones for " + listed(convergence.low_bulk_ess) +
           ", so the estimates would change from run to run. Try more draws.",
       more_draws(run));
  warn(!convergence.low_tail_ess.empty(), "tail-ess-low", Severity::kNote,
       "In the tails, the draws are worth fewer than 400 independent ones for " + listed(convergence.low_tail_ess) +
           ", so the limits of the intervals are rough. Try more draws.",
       more_draws(run));
  warn(run.divergences > 0, "divergences", Severity::kSerious,
       "The sampler lost its way (diverged) in " + show(run.divergences) + " of " + show(run.size()) +
           " draws. It may have missed part of the posterior, which makes intervals too narrow. Try smaller steps, or "
           "priors that rule out implausible values.",
       label.acceptance < kCarefulAcceptance ? Remedy{"Take smaller steps", {{"acceptance", kCarefulAcceptance}}}
                                             : Remedy());
  warn(run.max_depth_hits > kMostMaxDepthShare * run.size(), "paths-cut-short", Severity::kNote,
       "The sampler reached its limit of steps in " + show(run.max_depth_hits) + " of " + show(run.size()) +
           " draws. That is slow rather than wrong, and usually means that the data cannot tell some parameters "
           "apart. Try more informative priors.",
       {});

  const bool converged = convergence.high_rhat.empty() && run.divergences == 0;
  result.converged = result.converged && converged;
  result.table("convergence")
      .add(label.key + Row{{"converged", converged},
                           {"chains", run.chains},
                           {"draws", run.size()},
                           {"rhat", convergence.worst.rhat > 0 ? convergence.worst.rhat : kNone},
                           {"ess", convergence.worst.bulk_ess},
                           {"essTail", convergence.worst.tail_ess},
                           {"divergences", run.divergences},
                           {"cutShort", run.max_depth_hits},
                           {"steps", run.steps}});
}

// Returns the overlap with the prior.
double report_density(Result& result, const PosteriorLabel& label, const Row& key, const Quantity& quantity) {
  const Prior prior = quantity.prior.value_or(Prior());
  const DensityCurve curve = density_of(quantity.draws, prior.bounds);
  const std::vector<double> priors = prior_densities(curve, prior);
  Table& densities = result.table("densities");
  for (std::size_t i = 0; i < curve.values.size(); ++i) {
    densities.add(key + Row{{"value", curve.values[i]},
                            {"posterior", curve.densities[i]},
                            {"prior", std::isfinite(priors[i]) ? Cell(priors[i]) : Cell()}});
  }
  const double overlap = prior_overlap(curve, prior);
  if (overlap > quantity.overlap_of_prior_alone) return overlap;
  const auto check = [&](const char* side, double bound, const BoundAdvice& advice) {
    if (advice.text.empty() || !is_truncated_at(quantity.draws, prior, bound)) return;
    result.warnings.push_back({"on-bound", advice.severity,
                               label.subject + "The posterior of " + column_of(quantity) + " presses on its " + side +
                                   " bound, " + show(bound) + ". " + advice.text});
  };
  check("lower", prior.bounds.lower, quantity.at_lower);
  check("upper", prior.bounds.upper, quantity.at_upper);
  return overlap;
}

void report_draws(Table& table, const Row& key, std::span<const Quantity> quantities, const Draws& run) {
  Row row = key + Row{{"chain", 0}, {"draw", 0}};
  for (const Quantity& quantity : quantities) row.push_back({column_of(quantity), 0});
  const std::size_t length = run.size() / run.chains;
  for (std::size_t draw = 0; draw < run.size(); ++draw) {
    std::size_t field = key.size();
    row[field++].cell = draw / length + 1;
    row[field++].cell = draw % length + 1;
    for (const Quantity& quantity : quantities) row[field++].cell = quantity.draws[draw];
    table.add(row);
  }
}

}  // namespace

std::vector<double> report_posterior(Result& result, const PosteriorLabel& label, std::span<const Quantity> quantities,
                                     const Draws& run, double level) {
  Table& estimates = result.table("estimates");
  Convergence convergence;
  std::vector<double> overlaps;
  for (const Quantity& quantity : quantities) {
    const Row key = label.key + Row{{"name", quantity.name}} + quantity.key +
                    Row{{"column", quantity.column.empty() ? Cell() : Cell(quantity.column)}};
    Diagnostics found = diagnose(quantity.draws, run.chains);
    found = {found.rhat, std::floor(found.bulk_ess), std::floor(found.tail_ess)};
    convergence.add(column_of(quantity), found);
    overlaps.push_back(report_density(result, label, key, quantity));
    estimates.add(key + columns_of(estimate_of(quantity.draws, level)) +
                  Row{{"rhat", found.rhat},
                      {"ess", found.bulk_ess},
                      {"essTail", found.tail_ess},
                      {"priorOverlap", overlaps.back() > 0 ? Cell(overlaps.back()) : Cell()}});
    if (quantity.prior) result.table("priors").add(key + columns_of(*quantity.prior));
  }
  report_convergence(result, label, convergence, run);
  report_draws(result.table("draws"), label.key, quantities, run);
  return overlaps;
}

}  // namespace annuli
