#include "methods/mixed/tagged.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "data/messages.hpp"
#include "data/moments.hpp"
#include "methods/mixed/stocks.hpp"

namespace annuli::mixed {
namespace {

constexpr std::size_t kFewestFish = 5;
constexpr double kLargestValue = 1e100;  // Squares and their sums stay finite.

bool precedes(const Capture& a, const Capture& b) { return a.age != b.age ? a.age < b.age : a.length < b.length; }

void drop_changing(const Sample& sample, const Column& predictor, Tagged& tagged) {
  ChangingPredictor changing{predictor.name, {}, {}};
  std::erase_if(tagged.fish, [&](const Fish& fish) {
    const std::span rows(tagged.rows.data() + fish.first, fish.count);
    const auto agrees = [&](std::uint32_t row) { return predictor.values[row] == predictor.values[rows[0]]; };
    if (std::all_of(rows.begin(), rows.end(), agrees)) return false;
    changing.tags.push_back(sample.roles.at("id").labels[fish.tag]);
    for (const std::uint32_t row : rows) changing.lines.push_back(sample.lines[row]);
    return true;
  });
  if (changing.tags.empty()) return;
  const auto steady = static_cast<std::size_t>(
      std::count_if(tagged.fish.begin(), tagged.fish.end(), [](const Fish& fish) { return fish.count > 1; }));
  if (changing.tags.size() > std::max<std::size_t>(steady, 3)) {
    throw Refusal("The predictor " + predictor.name + " changes between the captures of most recaptured fish (tags " +
                  listed(changing.tags, 3) + "). A predictor must describe the fish for its whole life, as its " +
                  "population, sex or year of birth does.");
  }
  std::sort(changing.lines.begin(), changing.lines.end());
  tagged.changing.push_back(std::move(changing));
}

// Identical fish become neighbours, and the captures lie in the order in which the fit reads them.
void sort_by_record(Tagged& tagged) {
  std::stable_sort(tagged.fish.begin(), tagged.fish.end(), [&](const Fish& a, const Fish& b) {
    if (a.count != b.count) return a.count < b.count;
    const auto left = tagged.captures_of(a);
    const auto right = tagged.captures_of(b);
    return std::lexicographical_compare(left.begin(), left.end(), right.begin(), right.end(), precedes);
  });
  std::vector<Capture> captures;
  std::vector<std::uint32_t> rows;
  captures.reserve(tagged.captures.size());
  rows.reserve(tagged.rows.size());
  std::span<const Capture> previous;
  std::uint32_t record = 0;
  for (Fish& fish : tagged.fish) {
    const auto of_fish = tagged.captures_of(fish);
    if (!std::equal(of_fish.begin(), of_fish.end(), previous.begin(), previous.end())) ++record;
    previous = of_fish;
    rows.insert(rows.end(), tagged.rows.begin() + fish.first, tagged.rows.begin() + fish.first + fish.count);
    fish.first = captures.size();
    fish.record = record;
    captures.insert(captures.end(), of_fish.begin(), of_fish.end());
  }
  tagged.captures = std::move(captures);
  tagged.rows = std::move(rows);
}

}  // namespace

void group_by_tag(const Sample& sample, Tagged& tagged) {
  const Column& id = sample.roles.at("id");
  const std::vector<double>& ages = sample.values("age");
  const std::vector<double>& lengths = sample.values("length");
  tagged.fish.resize(static_cast<std::size_t>(*std::max_element(id.values.begin(), id.values.end())) + 1);
  const auto owner = [&](std::size_t row) -> Fish& { return tagged.fish[static_cast<std::size_t>(id.values[row])]; };
  for (std::size_t row = 0; row < sample.size(); ++row) {
    if (std::max(ages[row], lengths[row]) > kLargestValue) {
      throw Refusal("The age or length on line " + show(sample.lines[row]) + " is too large to be a measurement.");
    }
    if (lengths[row] > 0) {
      ++owner(row).count;
    } else {
      tagged.zero_length_lines.push_back(sample.lines[row]);
    }
  }
  std::uint32_t total = 0;
  for (std::uint32_t tag = 0; tag < tagged.fish.size(); ++tag) {
    const std::uint32_t count = tagged.fish[tag].count;
    tagged.fish[tag] = {tag, total, 0, 0};
    total += count;
  }
  tagged.rows.resize(total);
  for (std::uint32_t row = 0; row < sample.size(); ++row) {
    if (lengths[row] > 0) tagged.rows[owner(row).first + owner(row).count++] = row;
  }
  std::erase_if(tagged.fish, [](const Fish& fish) { return fish.count == 0; });
  for (const Fish& fish : tagged.fish) {
    const auto rows = tagged.rows.begin() + fish.first;
    std::sort(rows, rows + fish.count, [&](std::uint32_t a, std::uint32_t b) {
      return precedes({ages[a], lengths[a]}, {ages[b], lengths[b]});
    });
  }
  tagged.captures.reserve(total);
  for (const std::uint32_t row : tagged.rows) tagged.captures.push_back({ages[row], lengths[row]});
}

void rescale(const Sample& sample, Tagged& tagged) {
  Moments ages;
  Moments lengths;
  std::set<double> distinct;
  for (const Capture& capture : tagged.captures) {
    ages.add(capture.age, capture.root_count * capture.root_count);
    lengths.add(capture.length, capture.root_count * capture.root_count);
    if (distinct.size() < 3) distinct.insert(capture.age);
  }
  if (distinct.size() < 3 || !(ages.squares > 0)) {
    throw Refusal("A growth curve needs at least 3 different ages, but the column " + sample.roles.at("age").name +
                  " has " + show(ages.squares > 0 ? distinct.size() : 1) + ".");
  }
  if (!(lengths.squares > 0)) {
    throw Refusal("Every value in the column " + sample.roles.at("length").name +
                  " is the same, so there is no growth to fit.");
  }
  tagged.units = {lengths.mean, 2 * std::sqrt(ages.squares / ages.weight), ages.mean};
  for (Capture& capture : tagged.captures) {
    capture = {tagged.units.scaled_age(capture.age), capture.length / tagged.units.length, capture.root_count};
    tagged.youngest = std::min(tagged.youngest, capture.age);
    tagged.oldest = std::max(tagged.oldest, capture.age);
    tagged.longest = std::max(tagged.longest, capture.length);
  }
  for (AgeCell& cell : tagged.cells) {
    cell.squares /= tagged.units.length * tagged.units.length;
    cell.longest /= tagged.units.length;
    tagged.longest = std::max(tagged.longest, cell.longest);
  }
}

void add_predictors(const Sample& sample, const std::vector<Column>& predictors, Tagged& tagged) {
  for (const Column& predictor : predictors) {
    Column& column = tagged.predictors.emplace_back(Column{predictor.name, {}, predictor.labels});
    for (const Fish& fish : tagged.fish) {
      column.values.push_back(predictor.values[tagged.rows[fish.first]]);
      if (std::abs(column.values.back()) > kLargestValue) {
        throw Refusal("The value of " + column.name + " on line " + show(sample.lines[tagged.rows[fish.first]]) +
                      " is too large to be a predictor.");
      }
    }
  }
}

AgeCell Tagged::total_of(std::size_t first, std::size_t count) const {
  if (!are_stocks()) return {static_cast<double>(count)};
  AgeCell total{.first = cells[first].first};
  for (const AgeCell& cell : std::span(cells).subspan(first, count)) {
    total.fish += cell.fish;
    total.squares += cell.squares;
    total.longest = std::max(total.longest, cell.longest);
    total.rows += cell.rows;
  }
  return total;
}

Tagged gather_fish(const Sample& sample, const std::vector<Column>& predictors) {
  Tagged tagged;
  group_by_tag(sample, tagged);
  for (const Column& predictor : predictors) drop_changing(sample, predictor, tagged);
  if (tagged.fish.size() < kFewestFish) {
    throw Refusal(
        "Variation between fish needs at least " + show(kFewestFish) + " fish, but the column " +
        sample.roles.at("id").name + " has " + counted(tagged.fish.size(), "usable tag", "usable tags") + "." +
        (share_like_stocks(tagged) > 0 ? " If it names lakes or years, set the option \"subjects\" to stocks." : ""));
  }
  sort_by_record(tagged);
  rescale(sample, tagged);
  add_predictors(sample, predictors, tagged);
  return tagged;
}

}  // namespace annuli::mixed
