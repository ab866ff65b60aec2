// The stages of a fit: the posterior's mode, and then the chains.
#include "api/partition/method.hpp"
#include "api/partition/report.hpp"
#include "api/sampling.hpp"

namespace annuli::partition {
namespace {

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
    if (index == 1) return chain_stage({&sampling_, 1}, options_.sampler, options_.seed);
    return std::nullopt;
  }

  Result finish() override { return result_of(sample_, model_, sampling_.draws, options_); }

 private:
  const Sample& sample_;
  Options options_;
  Cells cells_;
  Model model_;
  Sampling sampling_;
};

}  // namespace

std::unique_ptr<Job> start_job(const Sample& sample, const Options& options) {
  return std::make_unique<PartitionJob>(sample, options);
}

}  // namespace annuli::partition
