#include "methods/mixed/validation.hpp"

#include <numeric>

#include "data/moments.hpp"
#include "numerics/random.hpp"
#include "numerics/summaries.hpp"

namespace annuli::mixed {
namespace {

double error_of(const HeldOutLength& length) { return std::abs(length.observed - length.predicted); }

std::vector<bool> choose_held_out(const Tagged& tagged, Random random) {
  // Fish are in order of their number of captures.
  std::vector<std::size_t> eligible(fish_to_validate(tagged));
  std::iota(eligible.begin(), eligible.end(), tagged.fish.size() - eligible.size());
  const auto wanted = static_cast<std::size_t>(std::max(1.0, std::round(kHeldOutShare * eligible.size())));
  std::vector<bool> held_out(tagged.fish.size());
  for (std::size_t k = 0; k < wanted; ++k) {
    std::swap(eligible[k], eligible[k + random.below(eligible.size() - k)]);
    held_out[eligible[k]] = true;
  }
  return held_out;
}

}  // namespace

std::size_t fish_to_validate(const Tagged& tagged) {
  return std::count_if(tagged.fish.begin(), tagged.fish.end(),
                       [](const Fish& fish) { return fish.count >= kFewestCaptures; });
}

Replicate validate(const Problem& problem, const Eigen::VectorXd& optimum, double level, std::uint64_t seed,
                   std::size_t replicate, std::size_t sample_size) {
  const Tagged& tagged = *problem.tagged;
  const std::vector<bool> held_out = choose_held_out(tagged, Random(seed, replicate));
  const Solution solution = solve_from(withholding(problem, held_out), optimum);
  const auto fish_held = static_cast<double>(std::count(held_out.begin(), held_out.end(), true));
  if (!solution.converged) return {{0, fish_held, 0, kNone, kNone, kNone, kNone, kNone, kNone}, {}, {}};

  Predictor predictor(solution, critical_value_of(problem, level));
  std::vector<HeldOutLength> lengths;
  Moments observed;
  double squares = 0;
  double typical_squares = 0;
  double covered = 0;
  for (std::size_t index = 0; index < tagged.fish.size(); ++index) {
    if (!held_out[index]) continue;
    const Fish& fish = tagged.fish[index];
    const Individual individual = predictor.individual(index);
    const Eigen::Vector3d centre = typical(problem.row_of(index), solution.unknowns);
    for (std::uint32_t capture = fish.first + 1; capture < fish.first + fish.count; ++capture) {
      const double age = tagged.captures[capture].age;
      const double length = tagged.captures[capture].length * tagged.units.length;
      const PredictedLength predicted = predictor.length(individual, age);
      lengths.push_back(
          {index, capture, length, predicted.length.value, predicted.measured_lower, predicted.measured_upper});
      observed.add(length);
      squares += std::pow(length - predicted.length.value, 2);
      typical_squares += std::pow(length - tagged.units.length * length_at(solution.curve(), centre, age), 2);
      covered += length >= predicted.measured_lower && length <= predicted.measured_upper;
    }
  }
  Replicate done{{}, {}, worst_predicted(lengths, kWorstListed)};
  const double count = observed.weight;
  const double total = observed.squares > 0 ? observed.squares : kNone;
  done.score = {1,
                fish_held,
                count,
                1 - squares / total,
                1 - typical_squares / total,
                std::sqrt(squares / count),
                std::sqrt(typical_squares / count),
                error_of(done.worst.front()),
                covered / count};
  for (const std::size_t k : annuli::thinned(lengths.size(), sample_size)) done.sample.push_back(lengths[k]);
  return done;
}

std::vector<HeldOutLength> worst_predicted(std::vector<HeldOutLength> lengths, std::size_t most) {
  std::stable_sort(lengths.begin(), lengths.end(),
                   [](const HeldOutLength& a, const HeldOutLength& b) { return error_of(a) > error_of(b); });
  std::vector<HeldOutLength> worst;
  for (const HeldOutLength& length : lengths) {
    if (worst.size() == most) break;
    const auto same_fish = [&](const HeldOutLength& known) { return known.fish == length.fish; };
    if (std::none_of(worst.begin(), worst.end(), same_fish)) worst.push_back(length);
  }
  return worst;
}

std::vector<HeldOutLength> worst_of(const std::vector<Replicate>& replicates) {
  std::vector<HeldOutLength> worst;
  for (const Replicate& replicate : replicates)
    worst.insert(worst.end(), replicate.worst.begin(), replicate.worst.end());
  return worst_predicted(std::move(worst), kWorstListed);
}

ValidationSummary summarise(const std::vector<ValidationScore>& scores) {
  const auto column = [&](double ValidationScore::*member) {
    std::vector<double> values;
    for (const ValidationScore& score : scores) {
      if (score.converged != 0 && std::isfinite(score.*member)) values.push_back(score.*member);
    }
    return values;
  };
  using Score = ValidationScore;
  Score mean{};
  for (const auto member : {&Score::fish, &Score::lengths, &Score::r2, &Score::typical_r2, &Score::rmse,
                            &Score::typical_rmse, &Score::coverage}) {
    mean.*member = mean_of(column(member));
  }
  const std::vector<double> errors = column(&Score::largest_error);
  mean.converged = static_cast<double>(errors.size());
  mean.largest_error = errors.empty() ? kNone : *std::max_element(errors.begin(), errors.end());
  return {mean, sd_of(column(&Score::r2))};
}

}  // namespace annuli::mixed
