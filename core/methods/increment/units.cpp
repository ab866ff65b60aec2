#include "methods/increment/units.hpp"

#include <algorithm>

#include "data/messages.hpp"
#include "numerics/summaries.hpp"

namespace annuli::increment {
namespace {

constexpr double kMostUsualYears = 25;
// The nearest units are inches and centimetres, 2.54 apart. This leaves room for the error of measurement.
constexpr double kNearestUnits = 2.2;
// Beyond the usual range by this factor, a value needs no other sign.
constexpr double kFarMultiple = 5;

template <class Item, class ValueOf>
double quantile_of(const std::vector<Item>& items, double probability, ValueOf value_of) {
  std::vector<double> values;
  values.reserve(items.size());
  for (const Item& item : items) values.push_back(value_of(item));
  return quantile(values, probability);
}

double liberty_of(const TagPair& pair) { return pair.liberty; }
double ratio_of(const TagPair& pair) { return pair.recapture / pair.release; }

// Growth in a year, with a month added to the time so that a short one does not magnify the error of measurement.
double speed_of(const TagPair& pair) { return pair.increment() / (pair.liberty + 1.0 / 12); }

// The 10th or the 90th percentile of each.
struct Usual {
  double shortest;
  double longest;
  double longest_liberty;
  double fastest;
};

Usual usual_in(const std::vector<TagPair>& pairs) {
  return {quantile_of(pairs, 0.1, [](const TagPair& pair) { return pair.release; }),
          quantile_of(pairs, 0.9, [](const TagPair& pair) { return pair.recapture; }),
          quantile_of(pairs, 0.9, liberty_of), quantile_of(pairs, 0.9, speed_of)};
}

// No fish halves in length. One may well double, but not from or to a length unlike all others, and at a speed to
// match.
bool is_in_other_unit(const TagPair& pair, const Usual& usual) {
  if (ratio_of(pair) < 1 / kNearestUnits) return true;
  if (pair.recapture < usual.shortest / kFarMultiple || pair.release > usual.longest * kFarMultiple) return true;
  const double beyond = std::max(usual.shortest / pair.release, pair.recapture / usual.longest);
  return ratio_of(pair) > kNearestUnits &&
         ((beyond > kFarMultiple && speed_of(pair) > usual.fastest) ||
          (beyond > kNearestUnits / 2 && speed_of(pair) > kFarMultiple * usual.fastest));
}

// Fish that are stocked small do grow manyfold, but not those that are caught again soonest.
void check_columns(const Sample& sample, const Tags& tags) {
  constexpr double kShortLiberty = 0.1;
  constexpr double kMostShare = 0.75;
  const auto name = [&](const char* role) { return "\"" + sample.roles.at(role).name + "\""; };
  const double median = quantile_of(tags.pairs, 0.5, ratio_of);
  const TagPair& soonest = *std::min_element(tags.pairs.begin(), tags.pairs.end(),
                                             [](const TagPair& a, const TagPair& b) { return a.liberty < b.liberty; });
  const double least = quantile_of(tags.pairs, 0.05, ratio_of);
  // A factor between two units is the same for every fish, where growth would vary.
  const bool is_factor = least > kNearestUnits && ratio_of(soonest) > kNearestUnits &&
                         (soonest.liberty < kShortLiberty || (least > kMostShare * median && least > kFarMultiple));
  if (median < 1 / kNearestUnits || is_factor) {
    throw Refusal("The lengths in " + name("recaptureLength") + " are about " + show(median, 2) + " times those in " +
                  name("releaseLength") + ": line " + show(soonest.line) + " goes from " + show(soonest.release) +
                  " to " + show(soonest.recapture) + " in " + show(soonest.liberty, 2) +
                  " years. Put the two in one unit, or check that they are not swapped.");
  }
  if (tags.aged.empty()) return;
  const Usual usual = usual_in(tags.pairs);
  const auto length_of = [](const AgedFish& fish) { return fish.length; };
  if (quantile_of(tags.aged, 0.5, length_of) > kNearestUnits * usual.longest * kNearestUnits ||
      quantile_of(tags.aged, 1, length_of) < usual.shortest / kFarMultiple * kMostShare) {
    throw Refusal("The aged fish in " + name("length") + " are nothing like the tagged ones in length: line " +
                  show(tags.aged[0].line) + " has " + show(tags.aged[0].length) + ", and most tagged fish are from " +
                  show(usual.shortest) + " to " + show(usual.longest) + ". Put them in one unit.");
  }
}

}  // namespace

void convert_liberty(const Column& column, const Options& options, Tags& tags) {
  const std::size_t in_header = std::find(kUnitNames.begin(), kUnitNames.end(), column.unit) - kUnitNames.begin();
  if (!options.liberty_unit && in_header == kUnitNames.size() && !tags.pairs.empty()) {
    const double median = quantile_of(tags.pairs, 0.5, liberty_of);
    if (median > kMostUsualYears) {
      const TagPair& first = *std::find_if(tags.pairs.begin(), tags.pairs.end(),
                                           [](const TagPair& pair) { return pair.liberty > kMostUsualYears; });
      throw Refusal("The times at liberty in \"" + column.name +
                    "\" have no unit, and are too long to be years: line " + show(first.line) + " has " +
                    show(first.liberty) + ", and the median is " + show(median) +
                    ". Give their unit in the option \"libertyUnit\".");
    }
  }
  tags.liberty_unit = options.liberty_unit.value_or(in_header == kUnitNames.size() ? 0 : in_header);
  for (TagPair& pair : tags.pairs) pair.liberty /= kUnitsInYear[tags.liberty_unit];
}

void screen_units(const Sample& sample, Tags& tags) {
  if (tags.pairs.empty()) return;
  if (sample.has("releaseLength")) check_columns(sample, tags);
  const Usual usual = usual_in(tags.pairs);
  const auto skip_where = [&](auto& sources, const char* reason, auto is_odd) {
    SkippedRows rows{reason};
    for (const auto& source : sources) {
      if (is_odd(source)) rows.lines.push_back(source.line);
    }
    if (rows.lines.empty()) return;
    std::erase_if(sources, is_odd);
    tags.in_other_unit.insert(tags.in_other_unit.end(), rows.lines.begin(), rows.lines.end());
    tags.skipped.push_back(std::move(rows));
  };
  skip_where(tags.pairs, "have a time at liberty that seems to be in another unit", [&](const TagPair& pair) {
    return pair.liberty > std::max(kMostUsualYears, kFarMultiple * usual.longest_liberty);
  });
  skip_where(tags.pairs, "have a length that seems to be in another unit",
             [&](const TagPair& pair) { return is_in_other_unit(pair, usual); });
  std::sort(tags.in_other_unit.begin(), tags.in_other_unit.end());
}

}  // namespace annuli::increment
