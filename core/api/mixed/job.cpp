// The stages of a fit: the models, and then the validation of the one reported, or each
// stock alone on its curve.
#include "api/mixed/method.hpp"
#include "api/mixed/report.hpp"
#include "api/mixed/warnings.hpp"
#include "data/row_checks.hpp"
#include "methods/mixed/across_models.hpp"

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
        search_(study_.tagged, options.integration),
        outcomes_(study_.candidates.size()) {
    // One model alone needs its other curves only for the paths of the tags named.
    const std::size_t alone = options.only.value_or(0);
    for (std::size_t index = 0; index < study_.candidates.size(); ++index) {
      if (ranking_ || index == alone || (!options.tags.empty() && is_other_curve(index, alone)))
        fitted_.push_back(index);
    }
  }

  std::optional<Stage> stage(std::size_t index) override {
    if (index == 0) return fitting();
    if (index == 1 && replicates_ > 0) return validating();
    if (index == 1 && options_.of_stocks()) return fitting_alone();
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
      report_other_curves(report, shown, report_fish(report));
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

  bool is_other_curve(std::size_t index, std::size_t of) const {
    return index != of && study_.candidates[index].choice == study_.candidates[of].choice;
  }

  void report_other_curves(Report& report, std::size_t shown, const std::vector<std::size_t>& named) const {
    const auto is_compared = [&](std::size_t index) {
      return is_other_curve(index, shown) && outcomes_[index].summary.converged;
    };
    if (std::none_of(fitted_.begin(), fitted_.end(), is_compared)) return;
    report_paths(report, report.solution, named);
    for (const std::size_t index : fitted_) {
      if (!is_compared(index)) continue;
      const Solution other = solution_of(index);
      if (ranking_) report_other_curve(report, other);
      report_paths(report, other, named);
    }
  }

  // In a ranking, a model's task validates it too, so that its row is whole as soon as the task is done.
  Outcome fit_candidate(std::size_t index) {
    Fit fit = search_.fit(study_.candidates[index].model);
    const Solution& solution = fit.solution;
    const Problem& problem = *solution.problem;

    Outcome outcome{{solution.likelihood.log_likelihood(), static_cast<double>(problem.size()), solution.converged,
                     problem.by_quadrature, solution.curve().shape},
                    {},
                    {fit.start.begin(), fit.start.end()},
                    fit.other_optima,
                    fit.other_unknowns,
                    unsupported_coefficients(solution)};
    if (ranking_) {
      std::vector<Replicate> replicates;
      std::vector<ValidationScore> scores;
      for (std::size_t replicate = 0; replicate < replicates_; ++replicate) {
        replicates.push_back(validate(problem, fit.start, options_.level, options_.seed, replicate, 0));
        scores.push_back(replicates.back().score);
      }
      outcome.validation = summarise(scores);
      outcome.worst = worst_of(replicates);
      outcome.asymptotes = common_asymptotes(solution, common_groups(problem, study_.group), options_.level);
    }
    last_ = std::move(fit.solution);
    last_index_ = index;
    return outcome;
  }

  Stage fitting() {
    Stage stage = stage_of(
        fitted_.size() > 1 ? "Fitting models" : "Fitting", fitted_.size(),
        [this](std::size_t task) { return fit_candidate(fitted_[task]); },
        [this](const std::vector<Outcome>& outcomes) {
          for (std::size_t task = 0; task < outcomes.size(); ++task) outcomes_[fitted_[task]] = outcomes[task];
        });
    if (!ranking_) return stage;
    stage.preview = [this](std::size_t task, const Numbers& output) {
      return ranking_row(study_, fitted_[task], unpacked<Outcome>(output), replicates_ > 0);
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
  Search search_;
  std::vector<std::size_t> fitted_;  // The candidates that the result needs.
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
