// The partition method's roles and stages.
#include "api/partition/options.hpp"
#include "api/partition/tables.hpp"
#include "api/sampling.hpp"

namespace annuli {
namespace partition {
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

Plan plan(Spec& spec) {
  const Options options = read_options(spec);
  Plan planned{[options](const Sample& sample) { return std::make_unique<PartitionJob>(sample, options); }};
  if (!options.yearly) planned.idle_roles = {"year"};
  return planned;
}

}  // namespace
}  // namespace partition

Method partition_method() {
  return {"partition",
          {{"age", Role::kNumber, Role::kRequired, "The age in whole steps, such as years, since the length x0."},
           {"length", Role::kNumber, Role::kRequired, "The length of the fish."},
           count_role(),
           {"year", Role::kNumber, Role::kRecognised, "The year of capture. Only a yearly environment uses it."},
           fish_id_role()},
          partition::plan,
          partition::read_simulator};
}

}  // namespace annuli
