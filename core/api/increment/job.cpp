// The stages of a fit: the search, with clusters the jackknife, and the intervals.
#include <nlohmann/json.hpp>

#include "api/increment/method.hpp"
#include "api/increment/report.hpp"

namespace annuli::increment {
namespace {

class IncrementJob : public Job {
 public:
  IncrementJob(const Sample& sample, const Options& options) : sample_(sample), analysis_(sample, options) {}

  const Analysis& analysis() const { return analysis_; }

  std::optional<Stage> stage(std::size_t index) override {
    if (index == 0) {
      return stage_of(
          "Fitting", analysis_.fits.size(), [this](std::size_t fit) { return analysis_.search(fit); },
          [this](std::vector<std::vector<Peak>> found) { analysis_.record_searches(std::move(found)); });
    }
    if (index == 1) {
      return stage_of(
          "Jackknife", analysis_.refit_count(), [this](std::size_t task) { return analysis_.refit(task); },
          [this](const std::vector<Refit>& refits) { analysis_.record_refits(refits); });
    }
    if (index > 2) return std::nullopt;
    return stage_of(
        "Intervals", analysis_.parameters.size(),
        [this](std::size_t parameter) { return analysis_.interval(parameter); },
        [this](const std::vector<Estimate>& estimates) {
          for (std::size_t i = 0; i < estimates.size(); ++i) analysis_.parameters[i].estimate = estimates[i];
        });
  }

  Result finish() override { return result_of(analysis_, sample_); }

 private:
  const Sample& sample_;
  Analysis analysis_;
};

}  // namespace

std::unique_ptr<Job> start_job(const Sample& sample, const Options& options, Spec spec) {
  auto job = std::make_unique<IncrementJob>(sample, options);
  const Analysis& analysis = job->analysis();
  spec.fill("model", kModelNames[static_cast<int>(analysis.options.model.value_or(ModelKind::kFrancis))]);
  spec.fill("libertyUnit", sample.has("timeAtLiberty") ? Json(kUnitNames[analysis.tags.liberty_unit]) : Json());
  if (analysis.options.model == ModelKind::kFrancis) spec.fill("referenceLengths", analysis.options.reference_lengths);
  return job;
}

}  // namespace annuli::increment
