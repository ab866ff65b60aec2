// The stages of a fit: each model's mode, its chains, and its WAIC.
#include <nlohmann/json.hpp>

#include "api/sampling.hpp"
#include "api/survey/method.hpp"
#include "api/survey/report.hpp"

namespace annuli::survey {
namespace {

class SurveyJob : public Job {
 public:
  SurveyJob(const Sample& rows, Options options, Intake intake)
      : rows_(rows), options_(std::move(options)), intake_(std::move(intake)) {
    survey_ = {std::move(intake_.sample), {}, options_.priors};
    survey_.blocks = blocks_of(survey_.sample);
    for (const std::size_t kind : intake_.models) {
      models_.push_back(
          model_for(kModels[kind], survey_.sample, options_.season, options_.spawning.value_or(Spawning())));
    }
  }

  std::optional<Stage> stage(std::size_t index) override {
    if (index == 0) {
      return stage_of(
          "Finding the peak", models_.size(), [this](std::size_t i) { return set_up_fit(survey_, models_[i]); },
          [this](std::vector<FitSetup> setups) { adopt(std::move(setups)); });
    }
    if (index == 1) return chain_stage(samplings_, options_.sampler, options_.seed);
    if (index > 2) return std::nullopt;
    return stage_of(
        "Comparing the models", models_.size(),
        [this](std::size_t i) { return waic_of(survey_, models_[i], setups_[i], samplings_[i].draws); },
        [this](std::vector<Waic> waics) { waics_ = std::move(waics); });
  }

  Result finish() override {
    std::vector<Fitted> fits;
    for (std::size_t i = 0; i < models_.size(); ++i) {
      fits.push_back({models_[i], setups_[i], samplings_[i].posterior, samplings_[i].draws, waics_[i]});
    }
    return result_of(fits, survey_, intake_, rows_, options_);
  }

 private:
  void adopt(std::vector<FitSetup> setups) {
    setups_ = std::move(setups);
    for (std::size_t i = 0; i < models_.size(); ++i) {
      // Streams go by the kind of model, so that its draws do not depend on which others are fitted.
      samplings_.push_back({posterior_of(survey_, models_[i], setups_[i]), setups_[i].mode,
                            kStreamsPerPosterior * (intake_.models[i] + 1)});
    }
  }

  const Sample& rows_;
  Options options_;
  Intake intake_;
  Survey survey_;
  // By model.
  std::vector<Model> models_;
  std::vector<FitSetup> setups_;
  std::vector<Sampling> samplings_;
  std::vector<Waic> waics_;
};

}  // namespace

std::unique_ptr<Job> start_job(const Sample& sample, const Options& options, Spec spec) {
  Intake intake = check_intake(sample, options);
  Json names = Json::array();
  for (const std::size_t kind : intake.models) names.push_back(kModels[kind].name);
  spec.fill("models", names);
  return std::make_unique<SurveyJob>(sample, options, std::move(intake));
}

}  // namespace annuli::survey
