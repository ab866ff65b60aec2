#include "methods/curve/analysis.hpp"

#include <algorithm>

#include "data/asymptotes.hpp"
#include "inference/wald.hpp"
#include "methods/curve/derived.hpp"
#include "numerics/summaries.hpp"

namespace annuli::curve {
namespace {

constexpr int kBatch = 25;          // Bootstrap replicates in one task, which has its own random stream.
constexpr std::size_t kBlock = 16;  // Targets in one task of percentiles.
// These bound the work of one analysis.
constexpr double kMostPredictions = 5000;
constexpr double kMostReplicatedGroups = 2e6;

void check_size(const Options& options, const Data& data) {
  const double groups = data.groups.size();
  if (groups * (options.ages.size() + options.lengths.size()) > kMostPredictions) {
    throw Refusal("The option \"predict\" asks for more than " + show(kMostPredictions) + " values over all groups.");
  }
  if (options.interval == Interval::kBootstrap && groups * options.replicates > kMostReplicatedGroups) {
    throw Refusal("With " + show(groups) + " groups, the option \"replicates\" can be at most " +
                  show(std::floor(kMostReplicatedGroups / groups)) + ".");
  }
}

void check_usable(const Fit& fit) {
  const Model& model = fit.model;
  const bool any_fixed = model.design.free().count() < static_cast<std::size_t>(model.design.size());
  if (!std::isfinite(fit.optimum.objective)) {
    throw Refusal(any_fixed
                      ? "No curve of this kind has the values in the option \"fixed\". Change them, or fix fewer."
                      : "No curve of this kind comes near these lengths. Check the columns, or try another curve.");
  }
  for (std::size_t group = 0; model.design.errors != Errors::kNormal && group < model.parts.size(); ++group) {
    const GroupCurve curve = fit.curve(group);
    for (const AgeCell& cell : model.parts[group].cells) {
      if (curve.length(cell.age).value > model.least_mean()) continue;
      throw Refusal("The curve is not above 0 at age " + show(cell.age) +
                    ", as it must be with these errors. Use normal errors, or leave out that age" +
                    (any_fixed ? ", or change the option \"fixed\"." : "."));
    }
  }
}

// A Richards curve of negative shape starts at some age. If that is after the age of L0 or Lr, it has no such length.
bool is_cut_off(const Quantity& quantity, const Fit& fit) {
  return quantity.kind == Quantity::kParameter && kind_of(quantity, fit.model) == CurveParameter::kPositiveLength &&
         fit.curve(quantity.group).parameter(quantity.slot).value == 0;
}

}  // namespace

std::vector<double> Analysis::drawing_ages(std::size_t group, bool seasonal) const {
  // Each age costs a profile, so many groups get fewer. A seasonal curve gets one a month, within bounds.
  constexpr int kManyGroups = 8;
  constexpr int kAgesIfManyGroups = 25;
  constexpr int kAgesIfBrief = 13;
  constexpr int kUsualAges = 61;
  constexpr int kMostSeasonalMultiple = 6;
  const double first = data.groups[group].records.front().age;
  const double last = data.groups[group].records.back().age;
  const double usual = options.brief ? kAgesIfBrief : data.groups.size() > kManyGroups ? kAgesIfManyGroups : kUsualAges;
  const double count = seasonal ? std::clamp(12 * (last - first) + 1, usual, kMostSeasonalMultiple * usual) : usual;
  return evenly_spaced(first, last, first == last ? 1 : static_cast<int>(count));
}

bool has_no_asymptote(const Model& model, std::size_t group, const Slots& coordinates) {
  if (model.design.fixed[0] && model.design.curve.parameters[0].kind == CurveParameter::kAsymptote) return false;
  return !(value_of({Quantity::kAsymptote, group}, model, coordinates) <= kNoAsymptote * model.scales.longest);
}

Analysis::Analysis(const Sample& given, Options chosen)
    : sample(given),
      options(std::move(chosen)),
      data(summarise(sample, options, design_for(options).by_group.count())),
      fit(choose_fit()),
      goodness(goodness_of(fit, data)),
      covariance(fit),
      scatter(fit),
      length_weight(sample.has("weight") ? fit_length_weight(sample) : decltype(length_weight)()) {
  check_usable(fit);
  add_targets();
  if (options.interval == Interval::kBootstrap) resampler_.emplace(fit, data, options.resample);
}

Fit Analysis::choose_fit() {
  if ((options.own_sigmas || (options.by_group && !options.by_group->empty())) && !data.grouped) {
    throw Refusal("The option \"byGroup\" needs groups. Choose the column for group.");
  }
  check_size(options, data);
  Design design = suited_to(design_for(options), options, data);
  const std::size_t free = design.free().count();
  const auto supports_all = [&](const Group& group) { return group.ages >= free; };
  if (data.groups.size() == 1 || free == 0 || data.fish <= free * data.groups.size() ||
      !std::all_of(data.groups.begin(), data.groups.end(), supports_all)) {
    return full_fit(design, data);
  }
  comparison = compare_groups(design, data);
  return comparison->with(options.by_group ? design.by_group : comparison->chosen);
}

void Analysis::add_targets() {
  const Model& model = fit.model;
  const std::size_t groups = data.groups.size();
  for (const Quantity& quantity : parameters_of(model))
    targets.push_back({Target::kParameter, quantity, !model.per_group[quantity.slot]});
  if (model.design.curve.parameters[0].kind != CurveParameter::kAsymptote) {
    for (std::size_t group = 0; group < (model.per_group.any() ? groups : 1); ++group) {
      targets.push_back({Target::kAsymptoteCheck, {Quantity::kAsymptote, group}, model.per_group.none()});
    }
  }
  for (std::size_t group = 0; group < groups; ++group) {
    for (const double age : options.ages)
      targets.push_back({Target::kPrediction, {Quantity::kLengthAtAge, group, age}});
    for (const double length : options.lengths) {
      targets.push_back({Target::kPrediction, {Quantity::kAgeAtLength, group, length}});
    }
  }
  for (const Quantity& quantity : ingredients_of(*this)) {
    if (ingredients_.try_emplace(quantity, targets.size()).second) targets.push_back({Target::kIngredient, quantity});
  }
  for (std::size_t group = 0; group < groups; ++group) {
    for (const double age : drawing_ages(group, model.design.curve.family.seasonal)) {
      targets.push_back({Target::kBand, {Quantity::kLengthAtAge, group, age}});
    }
  }
}

// Where each refit maximises a full likelihood, the bands are Wald's. Lengths within the data are nearly linear.
bool Analysis::is_profiled(const Target& target) const {
  if (options.interval != Interval::kProfile) return target.use < Target::kPrediction;
  return target.use != Target::kBand || !(data.observation || options.brief);
}

std::size_t Analysis::profile_count() const {
  return std::count_if(targets.begin(), targets.end(), [this](const Target& target) { return is_profiled(target); });
}

Profiled Analysis::profile(std::size_t index) const {
  // Shares of the half-width. A check asks only whether the limit exists, and a band is only drawn.
  constexpr double kCheckPrecision = 1e-2;
  constexpr double kBandPrecision = 1e-3;
  constexpr double kReportedPrecision = 1e-6;
  const Target& target = targets[index];
  const CurveDual dual = dual_of(target.quantity, fit.curve(target.quantity.group));
  const double se = covariance.se(target.quantity.group, dual);
  if (is_cut_off(target.quantity, fit)) return {-INFINITY, INFINITY};
  // Nothing can move it: the fish have no scatter, or fixed parameters determine it.
  if (se == 0 || (is_exact(fit) && std::isfinite(se))) {
    const double value = value_of(target.quantity, fit.model, fit.optimum.coordinates[target.quantity.group]);
    return {value, value};
  }
  Profile profile(fit, covariance, target.quantity, options.level);
  if (target.use == Target::kAsymptoteCheck) return {kNone, profile.limit(1, kCheckPrecision)};
  const double precision = target.use == Target::kBand ? kBandPrecision : kReportedPrecision;
  Profiled found{profile.limit(-1, precision), profile.limit(1, precision)};
  if (target.use == Target::kParameter && !is_exact(fit) && !options.brief)
    found.trace = profile.trace(found.lower, found.upper);
  return found;
}

std::size_t Analysis::batch_count() const { return resampler_ ? (options.replicates + kBatch - 1) / kBatch : 0; }

std::vector<Coordinates> Analysis::replicates(std::size_t batch) const {
  Random random(options.seed, batch);
  std::vector<Coordinates> fitted;
  for (int i = 0; i < std::min<int>(kBatch, options.replicates - batch * kBatch); ++i) {
    if (auto replicate = resampler_->replicate(random)) fitted.push_back(std::move(*replicate));
  }
  return fitted;
}

void Analysis::record_replicates(std::size_t /*batch*/, std::vector<Coordinates> fitted) {
  std::move(fitted.begin(), fitted.end(), std::back_inserter(bootstrap));
}

std::size_t Analysis::block_count() const { return resampler_ ? (targets.size() + kBlock - 1) / kBlock : 0; }

std::vector<Estimate> Analysis::percentiles(std::size_t block) const {
  std::vector<Quantity> quantities(std::min(kBlock, targets.size() - block * kBlock));
  for (std::size_t i = 0; i < quantities.size(); ++i) quantities[i] = targets[block * kBlock + i].quantity;
  return percentile_limits(quantities, fit, bootstrap, options.level);
}

void Analysis::record_percentiles(std::size_t block, std::vector<Estimate> limits) {
  for (std::size_t i = 0; i < limits.size(); ++i) targets[block * kBlock + i].estimate = limits[i];
}

void Analysis::set_interval(Target& target, double t_critical) const {
  // At this share of the fastest rate, a curve is already all but a step function.
  constexpr double kStepFunctionShare = 0.3;
  const Quantity& quantity = target.quantity;
  Estimate& estimate = target.estimate;
  target.value = value_of(quantity, fit.model, fit.optimum.coordinates[quantity.group]);
  const double se = is_cut_off(quantity, fit) ? INFINITY : covariance.se(quantity);
  estimate.se = std::isfinite(target.value) ? se : INFINITY;
  // A value that the data do not determine is an accident of the search. The curve is drawn all the same.
  const bool is_limit = target.value == 0 && kind_of(quantity, fit.model) == CurveParameter::kRate;
  estimate.value = std::isfinite(se) || is_limit || target.use == Target::kBand ? target.value : kNone;

  if (data.sampling && target.use == Target::kParameter)
    target.design_effect =
        std::pow(se / covariance.random_sample_se(quantity.group, dual_of(quantity, fit.curve(quantity.group))), 2);

  if (options.interval == Interval::kProfile && is_profiled(target)) {
    std::tie(estimate.lower, estimate.upper) = std::pair(target.profile.lower, target.profile.upper);
  } else if (options.interval != Interval::kBootstrap) {
    const Estimate wald = inference::wald(target.value, se, t_critical);
    std::tie(estimate.lower, estimate.upper) = std::pair(wald.lower, wald.upper);
  } else {
    // Replicates that diverge to a step function stop at arbitrary rates, which are no limit.
    if (std::isnan(estimate.value) && std::isinf(target.profile.upper)) estimate.upper = INFINITY;
    if (std::isnan(estimate.value) && std::isinf(target.profile.lower)) estimate.lower = -INFINITY;
    const double fastest = kStepFunctionShare * fit.model.scales.fastest_rate;
    if (kind_of(quantity, fit.model) == CurveParameter::kRate && estimate.upper > fastest) estimate.upper = INFINITY;
  }
  if (target.use != Target::kBand) return;

  const auto [fish, df] = fish_behind(fit, quantity.group);
  const bool is_over_fish = fit.model.uses_likelihood_ratio() && !data.observation;
  const double sigma = scatter.sigma(quantity.group, target.value) * (is_over_fish ? std::sqrt(fish / df) : 1);
  const bool additive = options.errors == Errors::kNormal;
  const double width = t_critical * std::hypot(sigma, additive ? se : se / target.value);
  const auto moved = [&](double by) {
    return additive ? target.value + by : target.value * (options.errors == Errors::kCv ? 1 + by : std::exp(by));
  };
  if (std::isfinite(width))
    std::tie(target.prediction_lower, target.prediction_upper) = std::pair(moved(-width), moved(width));
}

// Profile limits bound only the region around the estimate. The confidence set may have a second, separate region
// around another local optimum.
void Analysis::find_other_optima() {
  // These fits are only compared with the threshold, so they are short.
  constexpr double kTolerance = 1e-4;
  constexpr int kMostSteps = 100;

  for (const Coordinates& start : fit.starts) {
    const Optimum other = minimise(fit.model, start, {.tolerance = kTolerance, .most_steps = kMostSteps});
    for (Target& target : targets) {
      if (target.use != Target::kParameter || is_exact(fit)) break;

      const CurveParameter::Kind kind = kind_of(target.quantity, fit.model);
      const double value = value_of(target.quantity, fit.model, other.coordinates[target.quantity.group]);
      const bool outside = value < target.profile.lower || value > target.profile.upper;
      if (!outside || !std::isfinite(value) || kind == CurveParameter::kPhase) continue;
      if (other.objective < fit.optimum.objective + critical_increase(fit, covariance, target.quantity, options.level))
        target.value_at_other_optimum = value;
    }
  }
}

void Analysis::conclude() {
  find_other_optima();
  std::map<double, double> t_by_df;
  for (Target& target : targets) {
    const auto [t, added] = t_by_df.try_emplace(df_of(target.quantity, fit));
    if (added) t->second = inference::student_critical_value(options.level, t->first);
    set_interval(target, t->second);
  }
  for (const Coordinates& replicate : bootstrap) {
    bool lost = false;
    for (std::size_t group = 0; group < replicate.size(); ++group)
      lost |= has_no_asymptote(fit.model, group, replicate[group]);
    replicates_without_asymptote += lost;
  }
  ranking = rank_curves(options, data, fit.model.per_group.any());
  diagnostics = diagnose(fit, covariance, data, sample, scatter, options.brief);
  unequal = unequal_scatter(fit, scatter, data);
  mean_lengths = mean_lengths_at_age(data, options.level);
  readers = compare_readers(sample, options, data);
  if (data.is_corrected()) plain.emplace(data, fit.model.design);
}

}  // namespace annuli::curve
