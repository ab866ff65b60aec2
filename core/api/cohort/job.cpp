// The stages of a fit: the models, and then the jackknife's refits, one task a year.
#include "api/cohort/method.hpp"
#include "api/cohort/report.hpp"
#include "methods/cohort/covariate.hpp"
#include "methods/cohort/fit.hpp"

namespace annuli::cohort {
namespace {

// What fitting changes in a model.
struct Solution {
  bool converged;
  double smoothing;
  std::vector<double> values;
  std::vector<int> classes;
};

class CohortJob : public Job {
 public:
  CohortJob(const Sample& sample, Options options)
      : sample_(sample),
        options_(std::move(options)),
        screened_(screen(sample, options_)),
        covariate_(covariate_by_step(sample, screened_, options_)),
        design_(design_of(sample, screened_, options_)),
        grid_(grid_of(sample, screened_, design_)),
        omitted_(options_.jackknife ? sampled_years(grid_) : std::vector<int>()) {}

  std::optional<Stage> stage(std::size_t index) override {
    if (index == 0) {
      return stage_of(
          "Fitting", 1, [this](std::size_t) { return solve(); },
          [this](const std::vector<std::vector<Solution>>& outputs) { adopt(outputs.front()); });
    }
    if (index > 1 || omitted_.empty()) return std::nullopt;
    return stage_of(
        "Jackknife", omitted_.size(),
        [this](std::size_t task) { return refit_without(omitted_[task], models_.back(), options_); },
        [this](std::vector<Refit> refits) { refits_ = std::move(refits); });
  }

  Result finish() override {
    Result result =
        result_of(analyse(sample_, screened_, models_, options_, design_, covariate_), sample_, grid_, options_);
    if (design_) report_sampling(result, *design_, sample_, grid_);
    result.skipped = screened_.skipped;
    report_jackknife(result, refits_, models_.back(), options_);
    return result;
  }

 private:
  std::vector<Solution> solve() const {
    std::vector<Solution> solutions;
    for (const Model& model : fit_models(grid_, options_))
      solutions.push_back({model.converged, model.smoothing, model.values, model.classes});
    return solutions;
  }

  void adopt(const std::vector<Solution>& solutions) {
    for (const Form form : forms_of(options_)) {
      const auto& [converged, smoothing, values, classes] = solutions[models_.size()];
      Model& model = models_.emplace_back(model_of(grid_, form, options_.shrink));
      std::tie(model.converged, model.smoothing, model.values, model.classes) =
          std::tie(converged, smoothing, values, classes);
    }
    require_growth_rate(models_.back(), options_);
  }

  const Sample& sample_;
  Options options_;
  Screened screened_;
  std::vector<double> covariate_;
  std::optional<Design> design_;
  Grid grid_;
  std::vector<int> omitted_;
  std::vector<Model> models_;
  std::vector<Refit> refits_;
};

}  // namespace

std::unique_ptr<Job> start_job(const Sample& sample, const Options& options) {
  return std::make_unique<CohortJob>(sample, options);
}

}  // namespace annuli::cohort
