// The units of a design, and its weights.
#include "data/sampling_design.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <unordered_map>

#include "data/messages.hpp"

namespace annuli {
namespace {

// Only the ratios of sampling weights matter. With the heaviest at 1, no sum of them overflows.
double weight_scale(const Sample& sample) {
  if (!sample.has("samplingWeight")) return 1;
  const std::vector<double>& weights = sample.values("samplingWeight");
  return *std::max_element(weights.begin(), weights.end());
}

std::vector<double> sampling_weights(const Sample& rows, double scale) {
  constexpr double kLeastRatio = 1e-100;
  std::vector<double> weights = rows.values_or("samplingWeight", scale);
  for (double& weight : weights) weight = std::clamp(weight / scale, kLeastRatio, 1 / kLeastRatio);
  return weights;
}

struct MeasuredRows {
  MeasuredRows(const Sample& rows, const LengthBins& all_bins, double scale)
      : bins(all_bins.of_rows(rows)),
        counts(rows.values_or("count", 1)),
        weights(sampling_weights(rows, scale)),
        phases(rows.values("phase")) {}

  // What one fish of the row adds to its bin's totals.
  double measured(std::size_t row) const { return phases[row] == kAgedOnly ? 0 : weights[row]; }
  double aged(std::size_t row) const { return phases[row] == kMeasuredOnly ? 0 : weights[row]; }

  std::vector<std::uint32_t> bins;
  std::vector<double> counts;
  std::vector<double> weights;
  const std::vector<double>& phases;
};

// A counting sort of `count` parts. Gives the start of each code's parts, and then their end.
template <class Part, class CodeOf, class PartOf>
std::vector<std::uint32_t> sort_by_code(std::vector<Part>& parts, std::size_t count, std::size_t codes, CodeOf code_of,
                                        PartOf part_of) {
  std::vector<std::uint32_t> starts(codes + 1);
  for (std::size_t i = 0; i < count; ++i) ++starts[static_cast<std::size_t>(code_of(i)) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::uint32_t> next = starts;
  parts.resize(count);
  for (std::size_t i = 0; i < count; ++i) parts[next[static_cast<std::size_t>(code_of(i))]++] = part_of(i);
  return starts;
}

struct AlikeFish {
  std::array<double, 3> key;
  double copies;
};

std::vector<AlikeFish> merged(std::vector<AlikeFish> fish) {
  std::sort(fish.begin(), fish.end(), [](const AlikeFish& a, const AlikeFish& b) { return a.key < b.key; });
  std::size_t kept = 0;
  for (const AlikeFish one : fish) {
    if (kept > 0 && fish[kept - 1].key == one.key) {
      fish[kept - 1].copies += one.copies;
    } else {
      fish[kept++] = one;
    }
  }
  fish.resize(kept);
  return fish;
}

}  // namespace

SamplingDesign::SamplingDesign(const Sample& sample, const CellMembers& cells,
                               const std::optional<Subsample>& subsample)
    : subsample_(subsample),
      clustered_(sample.has("cluster")),
      age_classes_(cells.age_classes),
      age_class_count_(*std::max_element(age_classes_.begin(), age_classes_.end()) + 1) {
  if (subsample) {
    if (!sample.measured)
      throw Refusal(
          "The option \"subsample\" needs the fish that were measured and not aged, as rows with a length and no age.");
    bins_ = LengthBins(*sample.measured, subsample->width);
  }
  const std::vector<std::uint32_t> entries = make_entries(sample, cells);
  if (clustered_) {
    make_clusters(sample, cells, entries);
  } else {
    make_single_fish(sample, cells, entries);
  }
  totals_ = no_totals();
  for (std::size_t unit = 0; unit < kinds_of_unit(); ++unit) {
    add(totals_, unit, unit_list_[unit].copies);
    units_ += unit_list_[unit].copies;
  }
  for (const CellMember& member : cells.members) fish_ += member.count;
}

// Gives the entry of each member.
std::vector<std::uint32_t> SamplingDesign::make_entries(const Sample& sample, const CellMembers& cells) {
  std::vector<std::uint32_t> of_member;
  of_member.reserve(cells.members.size());
  if (!subsample_) {
    for (std::uint32_t cell = 0; cell < age_classes_.size(); ++cell) entries_.push_back({cell, 0});
    for (const CellMember& member : cells.members) of_member.push_back(member.cell);
    return of_member;
  }
  const std::vector<std::uint32_t> bins = bins_.of_rows(sample);
  std::unordered_map<std::uint64_t, std::uint32_t> known;
  for (const CellMember& member : cells.members) {
    const auto [found, added] = known.try_emplace(std::uint64_t{member.cell} << 32 | bins[member.row], entries_.size());
    if (added) entries_.push_back({member.cell, bins[member.row]});
    of_member.push_back(found->second);
  }
  return of_member;
}

void SamplingDesign::make_clusters(const Sample& sample, const CellMembers& cells,
                                   const std::vector<std::uint32_t>& entries) {
  const Column& cluster = sample.roles.at("cluster");
  const double scale = weight_scale(sample);
  const std::vector<double> weights = sampling_weights(sample, scale);
  const auto aged_starts = sort_by_code(
      aged_parts_, entries.size(), cluster.labels.size(),
      [&](std::size_t i) { return cluster.values[cells.members[i].row]; },
      [&](std::size_t i) {
        const CellMember& member = cells.members[i];
        return AgedPart{entries[i], member.count, member.count * weights[member.row]};
      });

  std::vector<std::uint32_t> measured_starts(aged_starts.size());
  if (subsample_) {
    const MeasuredRows rows(*sample.measured, bins_, scale);
    const std::vector<double>& codes = sample.measured->values("cluster");
    measured_starts = sort_by_code(
        measured_parts_, codes.size(), cluster.labels.size(), [&](std::size_t row) { return codes[row]; },
        [&](std::size_t row) {
          return MeasuredPart{rows.bins[row], rows.counts[row] * rows.measured(row), rows.counts[row] * rows.aged(row)};
        });
  }
  for (std::size_t code = 0; code < aged_starts.size(); ++code) {
    const bool has_fish = code < cluster.labels.size() && (aged_starts[code] < aged_starts[code + 1] ||
                                                           measured_starts[code] < measured_starts[code + 1]);
    unit_list_.push_back({aged_starts[code], measured_starts[code], has_fish ? 1.0 : 0.0});
  }
}

// Fish that are alike in all that matters are one unit with several copies.
void SamplingDesign::make_single_fish(const Sample& sample, const CellMembers& cells,
                                      const std::vector<std::uint32_t>& entries) {
  const auto begin_unit = [&](double copies) {
    unit_list_.push_back(
        {static_cast<std::uint32_t>(aged_parts_.size()), static_cast<std::uint32_t>(measured_parts_.size()), copies});
  };
  const double scale = weight_scale(sample);
  const std::vector<double> weights = sampling_weights(sample, scale);
  // The fitted fish are among the measured ones too, where they are known by line and bin. A line of a wide table can
  // also hold fish that are not fitted.
  struct AgedOnLine {
    double fitted = 0;
    bool measured = true;
  };
  std::unordered_map<std::uint64_t, AgedOnLine> on_lines;
  const auto key_of = [](std::uint32_t line, std::uint32_t bin) { return std::uint64_t{line} << 32 | bin; };
  const auto on_line_of = [&](std::size_t i) -> AgedOnLine& {
    return on_lines[key_of(sample.lines[cells.members[i].row], entries_[entries[i]].bin)];
  };
  std::vector<AlikeFish> others;
  if (subsample_) {
    for (std::size_t i = 0; i < entries.size(); ++i) on_line_of(i).fitted += cells.members[i].count;
    const MeasuredRows rows(*sample.measured, bins_, scale);
    for (std::size_t row = 0; row < rows.bins.size(); ++row) {
      double count = rows.counts[row];
      const auto found =
          rows.aged(row) > 0 ? on_lines.find(key_of(sample.measured->lines[row], rows.bins[row])) : on_lines.end();
      if (found != on_lines.end()) {
        const double fitted = std::min(count, found->second.fitted);
        found->second = {found->second.fitted - fitted, rows.measured(row) > 0};
        count -= fitted;
      }
      if (count > 0)
        others.push_back({{static_cast<double>(rows.bins[row]), rows.measured(row), rows.aged(row)}, count});
    }
  }

  std::vector<AlikeFish> fitted;
  fitted.reserve(entries.size());
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const double weight = weights[cells.members[i].row];
    const double measured = subsample_ && on_line_of(i).measured ? weight : 0;
    fitted.push_back({{static_cast<double>(entries[i]), weight, measured}, cells.members[i].count});
  }
  for (const auto& [key, copies] : merged(std::move(fitted))) {
    const auto entry = static_cast<std::uint32_t>(key[0]);
    begin_unit(copies);
    aged_parts_.push_back({entry, 1, key[1]});
    if (subsample_) measured_parts_.push_back({entries_[entry].bin, key[2], key[1]});
  }
  for (const auto& [key, copies] : merged(std::move(others))) {
    begin_unit(copies);
    measured_parts_.push_back({static_cast<std::uint32_t>(key[0]), key[1], key[2]});
  }
  begin_unit(0);
}

std::span<const SamplingDesign::AgedPart> SamplingDesign::aged_in(std::size_t unit) const {
  return std::span(aged_parts_)
      .subspan(unit_list_[unit].first_aged, unit_list_[unit + 1].first_aged - unit_list_[unit].first_aged);
}

std::span<const SamplingDesign::MeasuredPart> SamplingDesign::measured_in(std::size_t unit) const {
  return std::span(measured_parts_)
      .subspan(unit_list_[unit].first_measured, unit_list_[unit + 1].first_measured - unit_list_[unit].first_measured);
}

SamplingDesign::Totals SamplingDesign::no_totals() const {
  const std::vector<double> by_bin(bins_.size());
  const std::vector<double> by_entry(entries_.size());
  return {{by_bin, by_bin}, by_entry, by_entry};
}

void SamplingDesign::add(Totals& totals, std::size_t unit, double copies) const {
  // What a subtraction leaves of a total is only rounding below this share of what it took away.
  const auto change = [](double& total, double by) {
    constexpr double kRounding = 1e-9;
    total = total + by < -kRounding * by ? 0 : total + by;
  };
  for (const AgedPart& part : aged_in(unit)) {
    change(totals.counts[part.entry], copies * part.count);
    change(totals.weights[part.entry], copies * part.weight);
  }
  for (const MeasuredPart& part : measured_in(unit)) {
    change(totals.measured[part.bin], copies * part.measured);
    change(totals.aged[part.bin], copies * part.aged);
  }
}

std::vector<double> SamplingDesign::scales_of(const Totals& totals, const Raising& raising, Weighting weighting) const {
  std::vector<double> counts(age_class_count_);
  std::vector<double> raised(age_class_count_);
  for (std::size_t entry = 0; entry < entries_.size(); ++entry) {
    const std::size_t age = age_classes_[entries_[entry].cell];
    counts[age] += totals.counts[entry];
    raised[age] += totals.weights[entry] * factor_of(raising, entry);
  }
  const auto sum = [](const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); };
  std::vector<double> scales(age_class_count_, fish_ / sum(raised));
  const double fish_for_count = fish_ / sum(counts);
  for (std::size_t age = 0; balances(weighting) && age < scales.size(); ++age) {
    scales[age] = raised[age] > 0 ? fish_for_count * counts[age] / raised[age] : 0;
  }
  return scales;
}

std::vector<double> SamplingDesign::weights_from(const Totals& totals, Weighting weighting) const {
  const Raising raising = bins_.raising(totals);
  const std::vector<double> scales = scales_of(totals, raising, weighting);
  std::vector<double> weights(age_classes_.size());
  for (std::size_t entry = 0; entry < entries_.size(); ++entry) {
    const std::size_t cell = entries_[entry].cell;
    if (totals.weights[entry] > 0)
      weights[cell] += totals.weights[entry] * factor_of(raising, entry) * scales[age_classes_[cell]];
  }
  return weights;
}

std::vector<double> SamplingDesign::units_by_class(const std::vector<std::uint32_t>& class_of_cell,
                                                   std::size_t classes) const {
  std::vector<double> counts(classes);
  std::vector<std::size_t> last_unit(classes, kinds_of_unit());
  for (std::size_t unit = 0; unit < kinds_of_unit(); ++unit) {
    for (const AgedPart& part : aged_in(unit)) {
      const std::size_t of = class_of_cell[entries_[part.entry].cell];
      if (std::exchange(last_unit[of], unit) != unit) counts[of] += unit_list_[unit].copies;
    }
  }
  return counts;
}

SamplingDesign::Heaviest SamplingDesign::heaviest_cluster() const {
  const Raising raising = bins_.raising(totals_);
  const std::vector<double> scales = scales_of(totals_, raising, kForFit);
  const double all_measured = std::accumulate(totals_.measured.begin(), totals_.measured.end(), 0.0);
  Heaviest heaviest{0, 0};
  for (std::size_t unit = 0; unit < kinds_of_unit(); ++unit) {
    double of_weight = 0;
    double of_measured = 0;
    for (const AgedPart& part : aged_in(unit)) {
      of_weight +=
          part.weight * factor_of(raising, part.entry) * scales[age_classes_[entries_[part.entry].cell]] / fish_;
    }
    for (const MeasuredPart& part : measured_in(unit))
      of_measured += part.measured > 0 ? part.measured / all_measured : 0;
    if (const double share = std::max(of_weight, of_measured); share > heaviest.share) heaviest = {unit, share};
  }
  return heaviest;
}

}  // namespace annuli
