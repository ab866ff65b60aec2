// The declaration of the tables that report_posterior() fills.
#include "api/posterior_report.hpp"
#include "api/priors.hpp"

namespace annuli {

std::vector<schema::Table> posterior_tables(const schema::Columns& label, const schema::Columns& key, bool fixed) {
  using namespace schema;
  const Columns which = label + Columns{{"name", kText, "The parameter.", kKey}} + key +
                        Columns{{"column", kText, "Where several share a name, its column in `draws`.", kOptional}};
  const unsigned unless_fixed = fixed ? kOptional : 0U;
  Columns estimates =
      which +
      estimate_columns(kParameter,
                       "The posterior mean; `se` is the posterior's standard deviation, and the interval is central.",
                       unless_fixed) +
      Columns{
          {"rhat", kNumber, "The rank-normalised split R-hat.", kNullable | unless_fixed},
          {"ess", kCount, "The bulk effective sample size.", kNullable | unless_fixed},
          {"essTail", kCount, "The tail effective sample size.", kNullable | unless_fixed},
          {"priorOverlap", kNumber,
           "The area under both the posterior and a proper prior. Near 1, the data have added nothing.", kOptional}};
  if (fixed) estimates.push_back({"fixed", kFlag, "It was held at this value, and has no interval.", kOptional});
  return {{"estimates", "A parameter, or a quantity computed from the parameters in each draw.", estimates, kSummary},
          {"priors", "The prior that a parameter had, in the terms of the option `priors`.", which + prior_columns(),
           unless_fixed},
          {"densities", "A point of a parameter's density.",
           which + Columns{{"value", kParameter, "The parameter's value."},
                           {"posterior", kNumber, "The posterior density there."},
                           {"prior", kNumber, "The prior density, where the prior is proper.", kOptional}}},
          {"draws", "A draw from the posterior.",
           label + Columns{{"chain", kIndex, "Its chain.", kKey},
                           {"draw", kIndex, "Its place in the chain.", kKey},
                           {kOtherColumns, kParameter, "A column for each row of `estimates` that was sampled.",
                            kOptional}}},
          {"convergence", "A posterior.",
           label + Columns{{"converged", kFlag, "R-hat is at most 1.01, and no draw diverged."},
                           {"chains", kCount, "The chains run."},
                           {"draws", kCount, "The draws kept, over all chains."},
                           {"rhat", kNumber, "The highest R-hat.", kNullable},
                           {"ess", kCount, "The least bulk effective sample size.", kNullable},
                           {"essTail", kCount, "The least tail effective sample size.", kNullable},
                           {"divergences", kCount, "The draws that diverged."},
                           {"cutShort", kCount, "The draws that reached the sampler's greatest tree depth."},
                           {"steps", kCount, "The gradients computed for the draws kept."}}}};
}

}  // namespace annuli
