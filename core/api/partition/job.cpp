// The stages of a fit: the posterior's mode, and then the chains. The mixture chooses how far to condense the lengths
// from a short pilot chain, checks that at the chains' own draws, and runs them again if it fell short.
#include "api/partition/method.hpp"
#include "api/partition/report.hpp"
#include "api/sampling.hpp"
#include "numerics/summaries.hpp"

namespace annuli::partition {
namespace {

constexpr int kCheckedDraws = 100;
// Of refined_orders. The first is the Monte Carlo error of 400 independent draws, the least that pass without a
// warning. The second leaves a margin, so that chains seldom run twice.
constexpr double kTolerance = 0.05;
constexpr double kAim = 0.015;

class PartitionJob : public Job {
 public:
  PartitionJob(const Sample& sample, const Options& options)
      : sample_(sample),
        options_(options),
        cells_(cells_of(sample, options)),
        model_(model_of(cells_, options)),
        sampling_{posterior_of(model_)} {}

  std::optional<Stage> stage(std::size_t index) override {
    if (index == 0) return mode_stage(sampling_, guesses_for(model_));
    if (options_.likelihood != Likelihood::kMixture) return index == 1 ? std::optional(chains()) : std::nullopt;
    if (index == 1) return pilot();
    if (index % 2 == 1) return check();
    return index == 2 || was_refined_ ? std::optional(chains()) : std::nullopt;
  }

  Result finish() override { return result_of(sample_, model_, sampling_.draws, options_); }

 private:
  Stage chains() { return chain_stage({&sampling_, 1}, options_.sampler, options_.seed); }

  Stage pilot() {
    return refining_stage("Tuning the likelihood", [this] {
      Random random(options_.seed, kStreamsPerPosterior);
      const Chain chain =
          run_chain(sampling_.posterior, sampling_.mode, {.draws = kCheckedDraws, .warmup = kCheckedDraws}, random);
      return refined_orders(cells_, model_.orders, checked(pooled({&chain, 1}, sampling_.posterior.priors.size())),
                            kAim);
    });
  }

  Stage check() {
    return refining_stage("Checking the likelihood", [this] {
      const std::vector<Parameters> draws = checked(sampling_.draws);
      const bool serves = refined_orders(cells_, model_.orders, draws, kTolerance) == model_.orders;
      return serves ? model_.orders : refined_orders(cells_, model_.orders, draws, kAim);
    });
  }

  Stage refining_stage(const char* label, const std::function<Orders()>& refine) {
    return stage_of(
        label, 1, [refine](std::size_t) { return refine(); },
        [this](const std::vector<Orders>& refined) {
          was_refined_ = refined.front() != model_.orders;
          model_.orders = refined.front();
          sampling_.posterior = posterior_of(model_);
        });
  }

  std::vector<Parameters> checked(const Draws& run) const {
    std::vector<Parameters> draws;
    for (const std::size_t draw : thinned(run.size(), kCheckedDraws))
      draws.push_back(parameters_at(model_, run.at(draw)));
    return draws;
  }

  const Sample& sample_;
  Options options_;
  Cells cells_;
  Model model_;
  Sampling sampling_;
  bool was_refined_ = false;
};

}  // namespace

std::unique_ptr<Job> start_job(const Sample& sample, const Options& options) {
  return std::make_unique<PartitionJob>(sample, options);
}

}  // namespace annuli::partition
