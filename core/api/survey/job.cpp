// The stages of a fit: each model's mode, its chains, and its WAIC. Seasons fitted alone join the first two.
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

// Gives a curve that lacks them the youngest and the oldest age.
void take_reference_ages(const CellSample& sample, CurveConstants& constants, Spec& spec) {
  constants.first_age = sample.cells.front().winters + sample.cells.front().time;
  constants.last_age = sample.oldest > constants.first_age ? sample.oldest : constants.first_age + 1;
  spec.fill("referenceAges", Json::array({constants.first_age, constants.last_age}));
}

class SurveyJob : public Job {
 public:
  SurveyJob(const Sample& rows, Options options, Intake intake, Relations relations)
      : rows_(rows), options_(std::move(options)), intake_(std::move(intake)), relations_(std::move(relations)) {
    survey_ = {std::move(intake_.sample), {}, options_.priors};
    survey_.blocks = blocks_of(survey_.sample, options_.curve.family.seasonal);
    for (const std::size_t kind : intake_.models) {
      parts_.push_back({models_.size()});
      models_.push_back(model_for(kModels[kind], survey_.sample, options_.season,
                                  options_.spawning.value_or(Spawning()), options_.curve));
    }
    for (std::size_t model = 0; model < models_.size(); ++model) {
      if (!models_[model].kind.seasonal) add_seasons_alone(model);
    }
  }

  std::optional<Stage> stage(std::size_t index) override {
    if (index == 0) {
      return stage_of(
          "Finding the peak", parts_.size(),
          [this](std::size_t i) { return set_up_fit(survey_of(parts_[i]), models_[parts_[i].model]); },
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
    std::vector<SeasonFit> alone;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const Part& part = parts_[i];
      const Fitted fit{models_[part.model], setups_[i], samplings_[i].posterior, samplings_[i].draws,
                       waics_[part.model]};
      if (part.alone) {
        alone.push_back({fit, intake_.seasons[part.season]});
      } else {
        fits.push_back(fit);
      }
    }
    Result result = result_of(fits, survey_, intake_, rows_, options_);
    if (options_.each_season) report_each_season(result, fits, alone, survey_.sample, intake_, rows_, options_);
    if (!relations_.empty()) report_length_weight(result, rows_, relations_, options_.level);
    return result;
  }

 private:
  // A model, and the fish that it is fitted to: all, or those of one season alone.
  struct Part {
    std::size_t model;
    std::size_t season = 0;
    std::optional<Survey> alone;
  };

  const Survey& survey_of(const Part& part) const { return part.alone ? *part.alone : survey_; }

  // They keep the priors of the whole sample, so that only the fish differ.
  void add_seasons_alone(std::size_t model) {
    if (intake_.seasons.empty()) return;
    const std::vector<Prior> priors = priors_for(models_[model], survey_.sample, survey_.priors, 0);
    UserPriors named;
    for (std::size_t i = 0; i < priors.size(); ++i) named[parameter_name(models_[model], i)] = priors[i];
    for (std::size_t season = 0; season < intake_.seasons.size(); ++season) {
      const CellSample& sample = intake_.seasons[season].sample;
      parts_.push_back({model, season, Survey{sample, blocks_of(sample), named}});
    }
  }

  void adopt(std::vector<FitSetup> setups) {
    setups_ = std::move(setups);
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const Part& part = parts_[i];
      // Streams go by the kind of model, so that its draws do not depend on which others are fitted.
      const std::size_t place = intake_.models[part.model] + 1 + (part.alone ? kModels.size() * (part.season + 1) : 0);
      samplings_.push_back({posterior_of(survey_of(part), models_[part.model], setups_[i]), setups_[i].mode,
                            kStreamsPerPosterior * place});
    }
  }

  const Sample& rows_;
  Options options_;
  Intake intake_;
  Relations relations_;  // Empty without the role `weight`.
  Survey survey_;
  // By model.
  std::vector<Model> models_;
  std::vector<Waic> waics_;
  // By part. Those of the whole sample come first.
  std::vector<Part> parts_;
  std::vector<FitSetup> setups_;
  std::vector<Sampling> samplings_;
};

}  // namespace

std::unique_ptr<Job> start_job(const Sample& sample, Options options, Spec spec) {
  Intake intake = check_intake(sample, options);
  Json names = Json::array();
  for (const std::size_t kind : intake.models) names.push_back(kModels[kind].name);
  spec.fill("models", names);
  if (options.curve.uses_reference_ages() && !spec.has("referenceAges"))
    take_reference_ages(intake.sample, options.curve.constants, spec);
  Relations relations = sample.has("weight") ? fit_length_weight(sample) : Relations();
  if (options.fishery && std::isnan(options.fishery->a))
    take_length_weight(relations, *options.fishery, spec.section("yield", ""));
  return std::make_unique<SurveyJob>(sample, std::move(options), std::move(intake), std::move(relations));
}

}  // namespace annuli::survey
