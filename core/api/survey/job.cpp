// The stages of a fit: each model's mode, its chains, and its WAIC.
#include <nlohmann/json.hpp>

#include "api/length_weight.hpp"
#include "api/sampling.hpp"
#include "api/survey/method.hpp"
#include "api/survey/report.hpp"

namespace annuli::survey {
namespace {

using Relations = std::vector<std::optional<LengthWeight>>;

// Gives the fishery the fitted a and b.
void take_length_weight(const Relations& relations, Fishery& fishery, Spec section) {
  if (relations.empty()) section.refuse("a", "is needed, with b. Or choose the column for weight, to have them fitted");
  const std::optional<LengthWeight>& relation = relations[0];
  if (!relation || relation->power <= 0 || relation->power >= kMostWeightPower)
    section.refuse(
        "a", "is needed, with b, for the weights of these fish are too few or do not rise with length as they should");
  section.fill("a", fishery.a = std::exp(relation->log_weight_at(0)));
  section.fill("b", fishery.b = relation->power);
}

class SurveyJob : public Job {
 public:
  SurveyJob(const Sample& rows, Options options, Intake intake, Relations relations)
      : rows_(rows), options_(std::move(options)), intake_(std::move(intake)), relations_(std::move(relations)) {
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
    Result result = result_of(fits, survey_, intake_, rows_, options_);
    if (!relations_.empty()) report_length_weight(result, rows_, relations_, options_.level);
    return result;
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
  Relations relations_;  // Empty without the role `weight`.
  Survey survey_;
  // By model.
  std::vector<Model> models_;
  std::vector<FitSetup> setups_;
  std::vector<Sampling> samplings_;
  std::vector<Waic> waics_;
};

}  // namespace

std::unique_ptr<Job> start_job(const Sample& sample, Options options, Spec spec) {
  Intake intake = check_intake(sample, options);
  Json names = Json::array();
  for (const std::size_t kind : intake.models) names.push_back(kModels[kind].name);
  spec.fill("models", names);
  Relations relations = sample.has("weight") ? fit_length_weight(sample) : Relations();
  if (options.fishery && std::isnan(options.fishery->a))
    take_length_weight(relations, *options.fishery, spec.section("yield", ""));
  return std::make_unique<SurveyJob>(sample, std::move(options), std::move(intake), std::move(relations));
}

}  // namespace annuli::survey
