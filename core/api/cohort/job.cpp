#include "api/cohort/job.hpp"

#include <cmath>

#include "api/cohort/tables.hpp"
#include "methods/cohort/fit.hpp"

namespace annuli::cohort {
namespace {

Numbers packed(const std::vector<Model>& models) {
  Numbers numbers;
  for (const Model& model : models) {
    numbers.insert(numbers.end(), {model.converged ? 1.0 : 0.0, model.rounding});
    numbers.insert(numbers.end(), model.values.begin(), model.values.end());
    numbers.insert(numbers.end(), model.classes.begin(), model.classes.end());
  }
  return numbers;
}

std::vector<Model> unpacked(const Numbers& numbers, const Grid& grid, const Options& options) {
  std::vector<Model> models;
  auto next = numbers.begin();
  for (const Form form : forms_of(options)) {
    Model& model = models.emplace_back(model_of(grid, form, options.shrink));
    model.converged = *next++ != 0;
    model.rounding = *next++;
    for (double& value : model.values) value = *next++;
    for (int& in_class : model.classes) in_class = static_cast<int>(*next++);
  }
  return models;
}

class CohortJob : public Job {
 public:
  CohortJob(const Sample& sample, Options options)
      : sample_(sample),
        options_(std::move(options)),
        screened_(screen(sample, options_)),
        grid_(grid_of(sample, screened_)),
        omitted_(options_.jackknife ? sampled_years(grid_) : std::vector<int>()) {}

  std::optional<Stage> stage(std::size_t index) override {
    if (index == 0) {
      return Stage{"Fitting", 1, [this](std::size_t) { return packed(fit_models(grid_, options_)); },
                   [this](const std::vector<Numbers>& outputs) {
                     models_ = unpacked(outputs[0], grid_, options_);
                     require_growth_rate(models_.back(), options_);
                   }};
    }
    if (index > 1 || omitted_.empty()) return std::nullopt;
    return Stage{"Jackknife", omitted_.size(), [this](std::size_t task) { return fit_without(omitted_[task]); },
                 [this](std::vector<Numbers> outputs) { refits_ = std::move(outputs); }};
  }

  Result finish() override {
    Result result = result_of(analyse(sample_, screened_, models_, options_), sample_, grid_, options_);
    result.skipped = screened_.skipped;
    add_jackknife(result);
    return result;
  }

 private:
  // Whether it converged, K, and then the value and status of each asymptote.
  Numbers fit_without(int year_index) const {
    const Grid grid = without_year(grid_, year_index);
    const Inference fit = infer(refit(models_.back(), grid, options_), options_.level);
    Numbers numbers{fit.converged ? 1.0 : 0.0, fit.k.estimate.value};
    for (const std::vector<Pair>& in_class : fit.asymptotes) {
      for (const Pair& pair : in_class) {
        numbers.insert(numbers.end(), {pair.mean.estimate.value, static_cast<double>(pair.mean.status)});
      }
    }
    return numbers;
  }

  void add_jackknife(Result& result) const {
    const Layout& layout = models_.back().layout;
    std::vector<std::string> failed;
    for (std::size_t task = 0; task < refits_.size(); ++task) {
      const Row omitted{{"omitted", grid_.first_year + omitted_[task]}};
      auto next = refits_[task].begin();
      const bool converged = *next++ != 0;
      const double k = *next++;
      result.table("jackknifeFits").add(omitted + Row{{"K", k}, {"converged", converged}});
      if (!converged || std::isnan(k)) {
        failed.push_back(show(omitted[0].cell.number));
        continue;
      }
      for (int in_class = 0; in_class < layout.form.classes; ++in_class) {
        for (int year = 0; year < layout.periods(); ++year, next += 2) {
          result.table("jackknife")
              .add(omitted + place_of(grid_, options_, layout.form, in_class, year) +
                   Row{{"asymptote", next[0]},
                       {"limitation", limitation(options_, next[0])},
                       {"status", name_of(static_cast<Status>(static_cast<int>(next[1])))}});
        }
      }
    }
    if (failed.empty()) return;
    result.warnings.push_back({"jackknife-failed", Severity::kCaution,
                               "Without " + listed(failed, 10, "or") +
                                   ", the refit did not converge or could not determine K, so its "
                                   "asymptotes are left out. The full fit leans heavily on each "
                                   "such year."});
  }

  const Sample& sample_;
  Options options_;
  Screened screened_;
  Grid grid_;
  std::vector<int> omitted_;
  std::vector<Model> models_;
  std::vector<Numbers> refits_;
};

}  // namespace

std::unique_ptr<Job> start_job(const Sample& sample, const Options& options) {
  return std::make_unique<CohortJob>(sample, options);
}

}  // namespace annuli::cohort
