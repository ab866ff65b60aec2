#include <nlohmann/json.hpp>

#include "api/curve/curve.hpp"
#include "methods/curve/analysis.hpp"

namespace annuli {
namespace curve {
namespace {

class CurveJob : public Job {
 public:
  CurveJob(const Sample& sample, const Options& options, Spec spec) : analysis_(sample, options) {
    const CurveConstants& constants = analysis_.fit.model.design.constants;
    if (uses_reference_ages(options)) spec.fill("referenceAges", {constants.first_age, constants.last_age});
  }

  std::optional<Stage> stage(std::size_t index) override {
    if (index == 0) {
      return Stage{"Profiles", analysis_.profile_count(), [this](std::size_t task) { return analysis_.profile(task); },
                   [this](const std::vector<Numbers>& outputs) {
                     for (std::size_t task = 0; task < outputs.size(); ++task)
                       analysis_.record_profile(task, outputs[task]);
                   }};
    }
    if (index > 2 || analysis_.batch_count() == 0) return std::nullopt;
    if (index == 2) {
      return Stage{"Percentiles", analysis_.block_count(),
                   [this](std::size_t task) { return analysis_.percentiles(task); },
                   [this](const std::vector<Numbers>& outputs) {
                     for (std::size_t task = 0; task < outputs.size(); ++task)
                       analysis_.record_percentiles(task, outputs[task]);
                   }};
    }
    return Stage{"Bootstrap", analysis_.batch_count(), [this](std::size_t task) { return analysis_.replicates(task); },
                 [this](const std::vector<Numbers>& outputs) {
                   for (const Numbers& output : outputs) analysis_.record_replicates(output);
                 }};
  }

  Result finish() override {
    analysis_.conclude();
    return result_of(analysis_);
  }

 private:
  Analysis analysis_;
};

Plan plan(Spec& spec) {
  const Options options = read_options(spec);
  return {[options, spec](const Sample& sample) { return std::make_unique<CurveJob>(sample, options, spec); }};
}

}  // namespace
}  // namespace curve

Method curve_method() {
  return {"curve",
          {{"age", Role::kNumber, Role::kRequired, "Each fish's age; fractions are allowed."},
           {"length", Role::kNumber, Role::kRequired, "Each fish's length."},
           {"group", Role::kCategory, Role::kNamed, "Groups to compare, such as sex or lake."},
           count_role(),
           {"sd", Role::kNumber, Role::kRecognised,
            "Where a row's length is the mean of several fish, their standard deviation."},
           fish_id_role()},
          curve::plan,
          curve::read_simulator};
}

}  // namespace annuli
