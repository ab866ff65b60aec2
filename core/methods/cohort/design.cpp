#include "methods/cohort/design.hpp"

#include <map>

#include "data/messages.hpp"

namespace annuli::cohort {
namespace {

template <class ClassOf>
std::vector<double> units_by(const Design& design, int classes, ClassOf class_of_cell) {
  std::vector<std::uint32_t> of_group;
  of_group.reserve(design.groups.size());
  for (const LengthGroup& group : design.groups) of_group.push_back(class_of_cell(group.cell));
  return design.sampling.units_by_class(of_group, classes);
}

void require_replicate_clusters(const Design& design, const Column& cluster) {
  const auto all_single = [](const std::vector<double>& units) {
    return *std::max_element(units.begin(), units.end()) <= 1;
  };
  if (!all_single(design.units_by_cell)) return;
  const std::string fault = design.aged_units <= 1             ? "for all the aged fish"
                            : all_single(design.units_by_year) ? "in each year"
                                                               : "at each age of each year";
  throw Refusal("The cluster column \"" + cluster.name + "\" has only one value " + fault +
                ", so differences between clusters cannot be told from growth. Name the column of the haul or net "
                "set, with several in a year, or fit without a cluster.");
}

// Scales the weights of the groups so that those of each class sum to its number of fish.
template <class ClassOf>
void scale_to_fish(std::vector<double>& weights, const std::vector<double>& fish, int classes, ClassOf class_of_group) {
  std::vector<double> class_weights(classes);
  std::vector<double> class_fish(classes);
  for (std::size_t group = 0; group < weights.size(); ++group) {
    class_weights[class_of_group(group)] += weights[group];
    class_fish[class_of_group(group)] += fish[group];
  }
  for (std::size_t group = 0; group < weights.size(); ++group)
    weights[group] *= class_fish[class_of_group(group)] / class_weights[class_of_group(group)];
}

// By row. A factor that is common to a cell leaves its mean and variance as they are, so the fit stays consistent.
std::vector<double> raised_weights(const Design& design, const Screened& screened, std::size_t rows) {
  // Of raking (Deming & Stephan 1940). The two margins need only be met roughly.
  constexpr int kRakingRounds = 10;
  std::vector<double> weights = design.sampling.weights(SamplingDesign::kAsCaught);
  std::vector<double> fish(weights.size());
  for (const CellMember& member : design.members.members) fish[member.cell] += member.count;
  const auto year_of = [&](std::size_t group) { return design.groups[group].cell / screened.ages; };
  const auto age_of = [&](std::size_t group) { return design.groups[group].cell % screened.ages; };
  scale_to_fish(weights, fish, screened.years, year_of);
  for (int round = 0; design.sampling.subsample()->balance_ages && round < kRakingRounds; ++round) {
    scale_to_fish(weights, fish, screened.ages, age_of);
    scale_to_fish(weights, fish, screened.years, year_of);
  }
  std::vector<double> by_row(rows);
  for (const CellMember& member : design.members.members) by_row[member.row] = weights[member.cell] / fish[member.cell];
  return by_row;
}

}  // namespace

std::optional<Design> design_of(const Sample& sample, const Screened& screened, const Options& options) {
  if (!options.subsample && !sample.has("cluster")) return std::nullopt;
  const std::vector<double>& year = sample.values("year");
  const std::vector<double>& age = sample.values("age");
  const std::vector<double>& length = sample.values("length");
  const std::vector<double> count = sample.values_or("count", 1);
  const Grid shape{screened.first_year, screened.first_age, screened.years, screened.ages};

  std::vector<LengthGroup> groups;
  CellMembers members;
  std::vector<std::map<double, std::uint32_t>> known(shape.size());
  for (const std::size_t row : screened.rows) {
    const int cell = shape.cell_at(year[row], age[row]);
    const auto [found, added] = known[cell].try_emplace(length[row], groups.size());
    if (added) groups.push_back({cell, length[row]});
    members.members.push_back({static_cast<std::uint32_t>(row), found->second, count[row]});
  }
  members.age_classes.resize(groups.size());
  SamplingDesign sampling(sample, members, options.subsample);
  Design design{std::move(groups), std::move(members), std::move(sampling)};
  design.units_by_cell = units_by(design, shape.size(), [](int cell) { return cell; });
  design.units_by_year = units_by(design, shape.years, [&](int cell) { return shape.year_index(cell); });
  design.aged_units = units_by(design, 1, [](int) { return 0; }).front();
  if (sample.has("cluster")) require_replicate_clusters(design, sample.roles.at("cluster"));
  return design;
}

std::vector<double> row_weights(const Sample& sample, const Screened& screened, const std::optional<Design>& design) {
  if (!design || !design->sampling.subsample()) return sample.values_or("samplingWeight", 1);
  return raised_weights(*design, screened, sample.size());
}

Grid grid_of(const Sample& sample, const Screened& screened, const std::optional<Design>& design) {
  if (!design || !design->sampling.subsample()) return grid_of(sample, screened);
  return weighted_grid_of(sample, screened, raised_weights(*design, screened, sample.size()));
}

}  // namespace annuli::cohort
