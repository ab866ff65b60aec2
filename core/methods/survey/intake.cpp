#include "methods/survey/intake.hpp"

#include <algorithm>
#include <set>

#include "data/row_checks.hpp"

namespace annuli::survey {
namespace {

constexpr double kFewestFish = 5;
constexpr double kMostFish = 1e9;
// Times of capture are rounded to this many steps a year, so that rounding error does not split a cell.
constexpr double kTimeSteps = 1e9;
constexpr double kSameTime = 5e-10;  // Half a step.

struct TimeRole {
  const char* name;
  const char* must_be;
  double parts;   // Of a year, numbered from 1; or 0 for a fraction.
  double within;  // Where in its part a fish is taken to be caught.
};

constexpr std::array kTimeRoles{
    TimeRole{"date", "dates", 0, 0}, TimeRole{"timeOfYear", "fractions of the year, from 0 to below 1", 0, 0},
    TimeRole{"month", "months, numbered 1 to 12", 12, 0.5}, TimeRole{"quarter", "quarters, numbered 1 to 4", 4, 0}};

// Why the model cannot be fitted; empty when it can. `untimed` is the reason for a sample without times.
std::string obstacle_to(const ModelKind& kind, const CellSample& sample, const Options& options,
                        const std::string& untimed) {
  if (kind.timed && !sample.timed) return untimed;
  if (kind.spawned && !options.spawning) return "needs the spawning season, in the option \"spawning\"";
  if (kind.seasonal && sample.times.size() < 2) return "needs fish from at least two times of year";
  if (kind.seasonal && !kind.spawned && options.season != SeasonalClock::kPiecewise && sample.times.size() < 3) {
    return std::string("needs fish from at least three times of year for ") +
           (options.season == SeasonalClock::kSomers ? "Somers's season" : "the von Mises season");
  }
  const bool by_time = kind.timed || !sample.timed;
  const std::size_t ages = runs_of<FishCell>(sample.cells, [&](const FishCell& cell) {
                             return std::pair(cell.winters, by_time ? cell.time : 0);
                           }).size();
  const std::vector<std::string> names = options.curve.names();
  const std::size_t priors =
      std::count_if(names.begin(), names.end(), [&](const std::string& name) { return options.priors.contains(name); });
  if (ages + priors < names.size()) {
    return "needs fish of at least " + show(names.size()) + " ages, and these have " + show(ages) + "; a prior on " +
           listed(names, names.size(), "or") + " can stand in for each that is missing";
  }
  return "";
}

std::vector<std::size_t> choose_models(const CellSample& sample, const Options& options, const std::string& untimed) {
  std::vector<std::size_t> models;
  for (std::size_t i = 0; i < kModels.size(); ++i) {
    if (options.models && std::count(options.models->begin(), options.models->end(), kModels[i].name) == 0) continue;
    const std::string obstacle = obstacle_to(kModels[i], sample, options, untimed);
    if (obstacle.empty()) {
      models.push_back(i);
    } else if (options.models) {
      throw Refusal(std::string("Model ") + kModels[i].name + " " + obstacle + ".");
    }
  }
  if (models.empty()) throw Refusal("A growth curve " + obstacle_to(kModels.front(), sample, options, untimed) + ".");
  return models;
}

bool has_one_length(const CellSample& sample) {
  return std::all_of(sample.cells.begin(), sample.cells.end(),
                     [&](const FishCell& cell) { return cell.length == sample.longest; });
}

void check_sample(const CellSample& sample) {
  if (sample.fish < kFewestFish || sample.fish > kMostFish) {
    throw Refusal("This method needs from 5 to a thousand million fish, and there are " + show(sample.fish) + ".");
  }
  if (has_one_length(sample)) {
    throw Refusal("Every fish has the length " + show(sample.longest) + ", so there is no growth to fit.");
  }
}

// Such a curve's seasons follow age, where those of models III and V follow the calendar.
void check_seasonal_curve(const CellSample& sample, const std::string& name) {
  const std::string opening = "The option \"curve\" is " + name + ", which ";
  if (sample.timed) {
    throw Refusal(opening +
                  "has seasons of its own and cannot take a time of capture. Choose the von Bertalanffy curve, with "
                  "somers for the option \"season\": model III is then the same curve.");
  }
  constexpr int kPartsOfYear = 1000;  // Times of year are told apart to three decimals.
  constexpr std::size_t kFewestParts = 3;
  std::set<long> parts;
  for (const double age : sample.times) parts.insert(std::lround(std::fmod(age, 1) * kPartsOfYear) % kPartsOfYear);
  if (parts.size() < kFewestParts) {
    throw Refusal(opening + "needs ages in years, with fractions, at three or more times of year. These fall at " +
                  show(parts.size()) + ". Choose a curve without seasons.");
  }
}

void split_into_seasons(Intake& intake, const Options& options, const std::string& untimed) {
  const std::string opening = "The option \"eachSeason\" ";
  if (!intake.sample.timed) throw Refusal(opening + untimed + ".");
  const std::vector<SurveySeason> seasons = seasons_of(intake.sample.times);
  if (seasons.size() < 2) throw Refusal(opening + "needs fish from two seasons or more, and these are all from one.");
  if (std::all_of(intake.models.begin(), intake.models.end(), [](std::size_t kind) { return kModels[kind].seasonal; }))
    throw Refusal(opening + "needs model I, II or IV, for one season cannot show seasonal growth.");
  for (const SurveySeason season : seasons) {
    CellSample sample = fish_in(intake.sample, season);
    if (sample.fish < kFewestFishInSeason || has_one_length(sample) ||
        !obstacle_to(kModels.front(), sample, options, untimed).empty()) {
      intake.thin_seasons.push_back(season);
    } else {
      intake.seasons.push_back({season, std::move(sample)});
    }
  }
}

}  // namespace

std::vector<double> times_of_capture(const Sample& rows) {
  for (const TimeRole& role : kTimeRoles) {
    if (!rows.has(role.name)) continue;
    std::vector<double> times = rows.values(role.name);
    if (&role == &kTimeRoles.front()) {
      // Rounded, so that one day is the same time in every year of its length.
      for (double& time : times) time = std::fmod(std::round((time - std::floor(time)) * kTimeSteps) / kTimeSteps, 1);
      return times;
    }
    const auto is_no_time = [&](double value) {
      return role.parts == 0 ? value < 0 || value >= 1 : value < 1 || value > role.parts || is_fractional(value);
    };
    RowCheck(rows).refuse_where(role.name, is_no_time, role.must_be);
    for (double& time : times)
      time = role.parts == 0 ? std::min(std::round(time * kTimeSteps), kTimeSteps - 1) / kTimeSteps
                             : (time - 1 + role.within) / role.parts;
    return times;
  }
  return {};
}

Intake check_intake(const Sample& rows, const Options& options) {
  Intake intake;
  std::vector<double> times = times_of_capture(rows);
  std::string untimed = "needs the time of capture: a column for the quarter, month, date or time of year";
  const RowCheck check(rows);
  const auto fractional = check.lines_where("age", is_fractional);
  if (!times.empty() && !fractional.empty()) {
    times.clear();
    untimed = "needs ages in whole winters, unlike those on " + listed_lines(fractional);
    intake.fractional_ages = fractional;
  }
  const bool timed = !times.empty();
  check.refuse_where(
      "age", [&](double age) { return age > (timed ? kOldestWinters : 1e6); },
      timed ? "ages of at most 200 winters" : "ages of at most a million");
  check.refuse_where(
      "length", [](double length) { return length > 1e12 || (length > 0 && length < 1e-12); },
      "lengths between 1e-12 and 1e12");

  const std::vector<double>& ages = rows.values("age");
  const std::vector<double>& lengths = rows.values("length");
  const std::vector<double> counts = rows.values_or("count", 1);
  const auto cell_in = [&](std::size_t i) {
    return FishCell{timed ? ages[i] : 0, timed ? times[i] : ages[i], lengths[i], counts[i]};
  };
  SkippedRows lengthless{"have a length of 0"};
  const double earliest = options.spawning.value_or(Spawning()).earliest();
  SkippedRows unborn{
      earliest == 0
          ? "have age 0 at the very start of the year, before any fish of that year was spawned"
          : "have age 0 half a year or more before the peak of spawning, when none of that year class was spawned yet"};
  const auto reason_to_skip = [&](const FishCell& cell) {
    if (cell.length == 0) return &lengthless;
    return timed && cell.winters + cell.time <= earliest + kSameTime ? &unborn : nullptr;
  };
  std::vector<FishCell> cells;
  cells.reserve(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (SkippedRows* skipped = reason_to_skip(cell_in(i))) {
      skipped->lines.push_back(rows.lines[i]);
    } else {
      cells.push_back(cell_in(i));
    }
  }
  for (const SkippedRows& skipped : {lengthless, unborn}) {
    if (!skipped.lines.empty()) intake.skipped.push_back(skipped);
  }
  if (cells.empty()) throw Refusal("No fish is left to fit: the rows " + intake.skipped.back().reason + ".");
  intake.sample = cell_sample(std::move(cells), timed);
  check_sample(intake.sample);
  if (options.curve.family.seasonal) check_seasonal_curve(intake.sample, options.curve.name);
  intake.models = choose_models(intake.sample, options, untimed);
  if (options.each_season) split_into_seasons(intake, options, untimed);

  constexpr double kLeastSpawningWindow = 1e-6;  // In years. It is divided into slices, which need a width.
  for (const ChosenFish& fish : options.fish) {
    const std::size_t row =
        fish.line ? std::find(rows.lines.begin(), rows.lines.end(), *fish.line) - rows.lines.begin() : 0;
    if (fish.line && (row == rows.size() || reason_to_skip(cell_in(row)) != nullptr)) {
      throw Refusal("The option \"fish\" names line " + show(*fish.line) + ", which is not among the fish fitted.");
    }
    if (!fish.line && fish.cell.winters + fish.cell.time < earliest + kLeastSpawningWindow) {
      throw Refusal("In the option \"fish\", the time of a fish of age 0 must be above " + show(earliest) +
                    ", when its year class began to be spawned.");
    }
    intake.chosen.push_back(fish.line ? cell_in(row) : fish.cell);
  }
  return intake;
}

}  // namespace annuli::survey
