// The stages of a fit: the profiles, and with the bootstrap its replicates and then their percentiles.
#include <nlohmann/json.hpp>

#include "api/curve/method.hpp"
#include "api/curve/report.hpp"
#include "methods/curve/derived.hpp"

namespace annuli::curve {
namespace {

class CurveJob : public Job {
 public:
  CurveJob(const Sample& sample, const Options& options) : analysis_(sample, options) {}

  const Analysis& analysis() const { return analysis_; }

  std::optional<Stage> stage(std::size_t index) override {
    if (index == 0)
      return stage_for("Profiles", analysis_.profile_count(), &Analysis::profile, &Analysis::record_profile);
    if (index > 2 || analysis_.batch_count() == 0) return std::nullopt;
    return index == 1
               ? stage_for("Bootstrap", analysis_.batch_count(), &Analysis::replicates, &Analysis::record_replicates)
               : stage_for("Percentiles", analysis_.block_count(), &Analysis::percentiles,
                           &Analysis::record_percentiles);
  }

  Result finish() override {
    analysis_.conclude();
    return result_of(analysis_);
  }

 private:
  template <class Output>
  Stage stage_for(const char* label, std::size_t tasks, Output (Analysis::*run)(std::size_t) const,
                  void (Analysis::*record)(std::size_t, Output)) {
    return stage_of(
        label, tasks, [this, run](std::size_t task) { return (analysis_.*run)(task); },
        [this, record](std::vector<Output> outputs) {
          for (std::size_t task = 0; task < outputs.size(); ++task) (analysis_.*record)(task, std::move(outputs[task]));
        });
  }

  Analysis analysis_;
};

}  // namespace

std::unique_ptr<Job> start_job(const Sample& sample, Options options, Spec spec) {
  if (has_design(sample, options.subsample) || options.selectivity || options.ageing_error) {
    if (options.interval == Interval::kBootstrap && spec.has("resample") && options.resample == Resample::kResiduals) {
      spec.refuse("resample",
                  "cannot be residuals here, for they are not interchangeable with clusters, weights, a subsample, "
                  "selectivity or misread ages. Resample cases");
    }
    options.resample = Resample::kCases;
    spec.fill("resample", "cases");
  }
  auto job = std::make_unique<CurveJob>(sample, options);
  const Data& data = job->analysis().data;
  if (uses_reference_ages(options) || options.cv_linear || options.assessment) {
    const auto [first, last] = reference_ages(options, data);
    spec.fill("referenceAges", {first, last});
  }
  if (options.assessment) spec.section("assessment", "").fill("width", bin_width(options, data));
  return job;
}

}  // namespace annuli::curve
