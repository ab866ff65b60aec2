#include "api/survey/report.hpp"

namespace annuli::survey {

void report_ranking(Result& result, std::span<const Fitted> fits, std::span<const inference::Rank> ranks) {
  const Waic& best = fits[ranks.front().model].waic;
  Table& table = result.table("models");
  for (const inference::Rank& rank : ranks) {
    const Fitted& fit = fits[rank.model];
    table.add(fit.key() + Row{{"meaning", fit.model.kind.meaning},
                              {"rank", table.size() + 1},
                              {"waic", fit.waic.value},
                              {"difference", rank.delta},
                              {"differenceSe", standard_error_between(fit.waic, best)},
                              {"penalty", fit.waic.penalty},
                              {"loo", fit.waic.loo.value},
                              {"looPenalty", fit.waic.loo.penalty},
                              {"paretoK", fit.waic.loo.pareto_k},
                              {"highParetoK", fit.waic.loo.high_k_count},
                              {"waicPublished", fit.waic.published},
                              {"likelihoodError", fit.waic.likelihood_error}});
  }
}

}  // namespace annuli::survey
