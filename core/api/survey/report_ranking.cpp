#include <algorithm>

#include "api/survey/report.hpp"

namespace annuli::survey {

const Fitted& best_of(std::span<const Fitted> fits) {
  return *std::min_element(fits.begin(), fits.end(),
                           [](const Fitted& a, const Fitted& b) { return a.waic.value < b.waic.value; });
}

void report_ranking(Result& result, std::span<const Fitted> fits) {
  std::vector<const Fitted*> ranked;
  for (const Fitted& fit : fits) ranked.push_back(&fit);
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const Fitted* a, const Fitted* b) { return a->waic.value < b->waic.value; });
  const Waic& best = ranked.front()->waic;
  result.statistics.push_back({"best", ranked.front()->model.kind.name});

  Table& table = result.table("models");
  std::vector<std::string> unsteady;
  for (const Fitted* fit : ranked) {
    const Waic& waic = fit->waic;
    table.add(fit->key() + Row{{"meaning", fit->model.kind.meaning},
                               {"rank", table.size() + 1},
                               {"waic", waic.value},
                               {"difference", waic.value - best.value},
                               {"differenceSe", standard_error_between(waic, best)},
                               {"penalty", waic.penalty},
                               {"waicPublished", waic.published},
                               {"likelihoodError", waic.likelihood_error}});
    // It matters only when such fish could change the order.
    const double doubtful = waic.unsteady + best.unsteady;
    if (&waic != &best && doubtful > 0 && waic.value - best.value < 2 * (waic.penalty + best.penalty)) {
      unsteady.emplace_back(fit->model.kind.name);
    }
    constexpr double kLargestError = 0.1;
    if (!(waic.likelihood_error <= kLargestError)) {
      result.warnings.push_back(
          {"likelihood-rough", Severity::kCaution,
           fit->subject() + "The likelihood could be computed only to about " + show(waic.likelihood_error, 2) +
               " on the log scale, which can move an estimate by as many standard errors. Look for "
               "wild lengths in the residuals, and check the spawning season."});
    }
  }
  if (!unsteady.empty()) {
    result.warnings.push_back({"waic-unsteady", Severity::kCaution,
                               std::string("A few fish weigh so heavily that WAIC cannot safely rank model ") +
                                   ranked.front()->model.kind.name + " above " + listed(unsteady) +
                                   ". Look for wild lengths in the residuals, and treat these models as tied."});
  }
}

}  // namespace annuli::survey
