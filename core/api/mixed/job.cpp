// The stages of a fit: the models, a level of nesting at a time, and then the validation of the one reported, or each
// stock alone on its curve.
#include "api/mixed/method.hpp"
#include "api/mixed/report.hpp"
#include "api/mixed/warnings.hpp"
#include "data/row_checks.hpp"
#include "methods/mixed/estimates.hpp"

namespace annuli::mixed {
namespace {

constexpr std::size_t kHeldOutListed = 3000;

Eigen::VectorXd vector_of(const Numbers& numbers) {
  return Eigen::Map<const Eigen::VectorXd>(numbers.data(), static_cast<Eigen::Index>(numbers.size()));
}

class MixedJob : public Job {
 public:
  MixedJob(const Sample& sample, const Options& options)
      : sample_(sample),
        options_(options),
        study_(study_of(sample, options)),
        ranking_(options.ranked && !options.only),
        replicates_(fish_to_validate(study_.tagged) > 0 ? options.replicates : 0),
        outcomes_(study_.candidates.size()) {
    // One model alone needs those inside it, to start as it does in the ranking and so reach the same optimum.
    const std::size_t alone = options.only.value_or(0);
    const std::vector<std::size_t>& inside = study_.candidates[alone].inside;
    for (std::size_t index = 0; index < study_.candidates.size(); ++index) {
      if (!ranking_ && index != alone && std::find(inside.begin(), inside.end(), index) == inside.end()) continue;
      const std::size_t depth = study_.candidates[index].depth;
      levels_.resize(std::max(levels_.size(), depth + 1));
      levels_[depth].push_back(index);
    }
  }

  std::optional<Stage> stage(std::size_t index) override {
    if (index < levels_.size()) return fitting(index);
    if (index == levels_.size() && replicates_ > 0) return validating();
    if (index == levels_.size() && options_.of_stocks()) return fitting_alone();
    return std::nullopt;
  }

  Result finish() override {
    const std::size_t shown = reported();
    const Solution solution = last_ && last_index_ == shown ? std::move(*last_) : solution_of(shown);
    last_.reset();
    const Problem& problem = *solution.problem;
    Report report{
        sample_, options_, solution, groups_of(problem, study_.group), critical_value_of(problem, options_.level), {}};
    report_fit(report, shown);
    warn_of_data(report);
    warn_of_search(report, outcomes_[shown]);
    report_estimates(report);
    if (ranking_) report_ranking(report, study_, outcomes_, replicates_ > 0);
    if (options_.replicates > 0) report_validation(report, validated_);
    report_population(report);
    if (options_.of_stocks()) {
      report_stocks(report, own_fits_);
    } else {
      report_fish(report);
      if (ranking_) report_other_curves(report, shown);
    }
    if (options_.ranked) report_terms(report, study_, ranking_ ? std::nullopt : std::optional(shown));
    return std::move(report.result);
  }

 private:
  std::size_t reported() const { return ranking_ ? ranked(outcomes_).front().model : options_.only.value_or(0); }

  Problem problem_of(std::size_t index) const {
    Problem problem = make_problem(study_.tagged, study_.candidates[index].model);
    problem.by_quadrature = outcomes_[index].summary.by_quadrature;
    return problem;
  }

  Solution solution_of(std::size_t index) const {
    return solve_from(problem_of(index), vector_of(outcomes_[index].start));
  }

  void report_other_curves(Report& report, std::size_t shown) const {
    for (std::size_t index = 0; index < outcomes_.size(); ++index) {
      const bool same_predictors = index != shown && study_.candidates[index].choice == study_.candidates[shown].choice;
      if (same_predictors && outcomes_[index].summary.converged) report_other_curve(report, solution_of(index));
    }
  }

  // The optimum of the best model inside this one.
  std::vector<Eigen::VectorXd> nested_starts(std::size_t index, const Problem& problem) const {
    const std::vector<std::size_t>& inside = study_.candidates[index].inside;
    if (inside.empty()) return {};
    const std::size_t best = *std::max_element(inside.begin(), inside.end(), [&](std::size_t a, std::size_t b) {
      return outcomes_[a].summary.log_likelihood < outcomes_[b].summary.log_likelihood;
    });
    return {projected_unknowns(problem_of(best), vector_of(outcomes_[best].start), problem)};
  }

  // In a ranking, a model's task validates it too, so that its row is whole as soon as the task is done.
  Outcome fit_candidate(std::size_t index) {
    const Problem problem = make_problem(study_.tagged, study_.candidates[index].model);
    Fit fit = fit_model(problem, options_.integration, nested_starts(index, problem));
    const Solution& solution = fit.solution;

    Outcome outcome{{solution.likelihood.log_likelihood(), static_cast<double>(problem.size()), solution.converged,
                     solution.problem->by_quadrature},
                    {},
                    {fit.start.begin(), fit.start.end()},
                    fit.other_optima,
                    fit.other_unknowns,
                    unsupported_coefficients(solution)};
    if (ranking_) {
      std::vector<ValidationScore> scores;
      for (std::size_t replicate = 0; replicate < replicates_; ++replicate) {
        scores.push_back(validate(*solution.problem, fit.start, options_.level, options_.seed, replicate, 0).score);
      }
      outcome.validation = summarise(scores);
    }
    last_ = std::move(fit.solution);
    last_index_ = index;
    return outcome;
  }

  Stage fitting(std::size_t level) {
    const std::vector<std::size_t>& models = levels_[level];
    const bool several = ranking_ || levels_.size() > 1;
    Stage stage = stage_of(
        several ? "Fitting models, round " + show(level + 1) + " of " + show(levels_.size()) : "Fitting", models.size(),
        [&, this](std::size_t task) { return fit_candidate(models[task]); },
        [&, this](const std::vector<Outcome>& outcomes) {
          for (std::size_t task = 0; task < outcomes.size(); ++task) outcomes_[models[task]] = outcomes[task];
        });
    if (!ranking_) return stage;
    stage.preview = [&, this](std::size_t task, const Numbers& output) {
      return ranking_row(study_, models[task], unpacked<Outcome>(output), replicates_ > 0);
    };
    return stage;
  }

  Stage validating() {
    const auto run = [this, problem = problem_of(reported())](std::size_t replicate) {
      return validate(problem, vector_of(outcomes_[reported()].start), options_.level, options_.seed, replicate,
                      kHeldOutListed / replicates_);
    };
    return stage_of("Validating", replicates_, run,
                    [this](std::vector<Replicate> done) { validated_ = std::move(done); });
  }

  Stage fitting_alone() {
    const Problem plain = make_problem(study_.tagged, {study_.candidates[reported()].model.curve});
    return stage_of(
        "Fitting each stock alone", study_.tagged.fish.size(),
        [this, plain](std::size_t stock) { return fit_alone(plain, stock, options_.level); },
        [this](std::vector<OwnFit> done) { own_fits_ = std::move(done); });
  }

  const Sample& sample_;
  Options options_;
  Study study_;
  bool ranking_;
  std::size_t replicates_;
  std::vector<std::vector<std::size_t>> levels_;
  std::vector<Outcome> outcomes_;
  std::vector<Replicate> validated_;
  std::vector<OwnFit> own_fits_;
  // The last model that this worker fitted. It is exactly what solution_of() would give, and saves the time.
  std::optional<Solution> last_;
  std::size_t last_index_ = 0;
};

}  // namespace

std::unique_ptr<Job> start_job(const Sample& sample, const Options& options, Spec spec) {
  if (!sample.has("id")) {
    throw Refusal(
        "Choose the column that names each fish's stock, such as its lake or year: \"columns.id\" in a spec. It is "
        "never guessed.");
  }
  if (!options.of_stocks() && sample.has("count")) {
    RowCheck(sample).refuse_where(
        "count", [](double count) { return count != 1; }, "A row of a tagged fish is one fish", "counts several",
        "If the rows are of lakes or years, set the option \"subjects\" to stocks.");
  }
  return std::make_unique<MixedJob>(sample, with_group_as_predictor(options, sample, spec));
}

}  // namespace annuli::mixed
