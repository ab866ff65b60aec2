#include <nlohmann/json.hpp>

#include "api/sampling.hpp"
#include "api/survey/intake.hpp"
#include "api/survey/report.hpp"
#include "methods/survey/birthday.hpp"

namespace annuli {
namespace survey {
namespace {

// The headline is the best model's, so what is wrong with another weighs a step less.
void soften(std::span<Warning> warnings) {
  for (Warning& warning : warnings) {
    warning.severity = warning.severity == Severity::kSerious ? Severity::kCaution : Severity::kNote;
  }
}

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
    if (index == 0) return tuning_stage();
    if (index == 1) return chain_stage(samplings_, options_.sampler, options_.seed);
    if (index == 2) return waic_stage();
    return std::nullopt;
  }

  Result finish() override {
    const CellSample& sample = survey_.sample;
    const std::vector<FishCell> shown = cells_to_show(sample);
    Result result{.statistics = {{"n", sample.fish},
                                 {"cells", sample.cells.size()},
                                 {"cellsShown", shown.size()},
                                 {"times", sample.timed ? sample.times.size() : 0}},
                  .warnings = intake_.warnings,
                  .skipped = intake_.skipped};
    std::vector<Fitted> fits;
    for (std::size_t i = 0; i < models_.size(); ++i) {
      fits.push_back({models_[i], tunings_[i], samplings_[i].posterior, samplings_[i].draws, waics_[i]});
    }
    // The tables that a reader wants first come first.
    for (const char* name : {"estimates", "models"}) result.table(name);
    if (options_.fishery) report_yield(result, fits, *options_.fishery, options_.level);
    const Fitted& best = best_of(fits);
    if (options_.spawning) report_year_class(result, *options_.spawning, fits);
    report_asymptote(result, best, survey_);
    for (const Fitted& fit : fits) {
      const std::size_t earlier = result.warnings.size();
      report_parameters(result, fit, survey_, options_);
      if (&fit != &best) soften(std::span(result.warnings).subspan(earlier));
    }
    report_ranking(result, fits);
    report_outliers(result, best, rows_, sample, shown);
    for (const Fitted& fit : fits) report_growth(result, fit, sample, shown, options_.level);
    if (options_.spawning) report_spawning(result, *options_.spawning, sample);
    for (const Fitted& fit : fits) {
      if (!fit.model.kind.spawned) continue;
      report_birthdays(result, fit, intake_.chosen.empty() ? telling_fish(sample) : intake_.chosen, options_.level);
    }
    return result;
  }

 private:
  Stage tuning_stage() {
    return {"Finding the peak", models_.size(), [this](std::size_t i) { return packed(tune(survey_, models_[i])); },
            [this](const std::vector<Numbers>& outputs) {
              for (std::size_t i = 0; i < models_.size(); ++i) {
                const Tuning& tuning = tunings_.emplace_back(unpacked_tuning(outputs[i], survey_.blocks.size()));
                // Streams go by the kind of model, so that its draws do not depend on which others are fitted.
                samplings_.push_back(
                    {posterior_of(survey_, models_[i], tuning), tuning.mode, 100 * (intake_.models[i] + 1)});
              }
            }};
  }

  Stage waic_stage() {
    return {"Comparing the models", models_.size(),
            [this](std::size_t i) { return packed(waic_of(survey_, models_[i], tunings_[i], samplings_[i].draws)); },
            [this](const std::vector<Numbers>& outputs) {
              for (const Numbers& output : outputs) waics_.push_back(unpacked_waic(output));
            }};
  }

  const Sample& rows_;
  Options options_;
  Intake intake_;
  Survey survey_;
  // By model.
  std::vector<Model> models_;
  std::vector<Tuning> tunings_;
  std::vector<Sampling> samplings_;
  std::vector<Waic> waics_;
};

Plan plan(Spec& spec) {
  // Keeps its place, so that the filled spec reads the same whether the models were listed or not.
  if (!spec.has("models")) spec.fill("models", nullptr);
  return {[spec, options = read_options(spec)](const Sample& rows) mutable {
    Intake intake = take_in(rows, options);
    Json names = Json::array();
    for (const std::size_t kind : intake.models) names.push_back(kModels[kind].name);
    spec.fill("models", names);
    return std::make_unique<SurveyJob>(rows, options, std::move(intake));
  }};
}

}  // namespace
}  // namespace survey

Method survey_method() { return {"survey", survey::roles(), survey::plan, survey::read_simulator}; }

}  // namespace annuli
