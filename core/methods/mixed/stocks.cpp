#include "methods/mixed/stocks.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "data/messages.hpp"
#include "data/moments.hpp"

namespace annuli::mixed {
namespace {

constexpr std::size_t kFewestStocks = 3;

// To leave out a whole stock, as is done with a tag, would lose too much.
void refuse_changing(const Sample& sample, const Column& predictor, const Tagged& tagged) {
  const Column& id = sample.roles.at("id");
  for (const Fish& stock : tagged.fish) {
    const std::span rows(tagged.rows.data() + stock.first, stock.count);
    for (const std::uint32_t row : rows) {
      if (predictor.values[row] == predictor.values[rows[0]]) continue;
      const auto [first, second] = std::minmax(sample.lines[rows[0]], sample.lines[row]);
      throw Refusal(predictor.name + " differs within the stock " + id.labels[stock.tag] + " (" +
                    listed_lines({first, second}) +
                    "), but a predictor or group must describe a whole stock, as its depth or region does. If it "
                    "describes single fish, as sex does, filter on it, or make each of its values in each " +
                    id.name + " a stock.");
    }
  }
}

// Replaces a capture a row by a capture an age.
void pool_by_age(const Sample& sample, Tagged& tagged) {
  const std::vector<double> counts = sample.values_or("count", 1);
  const std::vector<Capture> singles = std::exchange(tagged.captures, {});
  tagged.members = std::exchange(tagged.rows, {});
  for (Fish& stock : tagged.fish) {
    const auto first_cell = static_cast<std::uint32_t>(tagged.cells.size());
    for (std::uint32_t next = stock.first, end = stock.first + stock.count; next < end;) {
      const std::uint32_t first = next;
      Moments lengths;
      for (; next < end && singles[next].age == singles[first].age; ++next) {
        lengths.add(singles[next].length, counts[tagged.members[next]]);
      }
      tagged.captures.push_back({singles[first].age, lengths.mean, std::sqrt(lengths.weight)});
      tagged.cells.push_back({lengths.weight, lengths.squares, singles[next - 1].length, first, next - first});
      tagged.rows.push_back(tagged.members[first]);
    }
    stock = {stock.tag, first_cell, static_cast<std::uint32_t>(tagged.cells.size()) - first_cell, stock.tag};
  }
}

}  // namespace

double share_like_stocks(const Tagged& tagged) {
  // A fish may well be caught in each season of one year of age.
  constexpr int kMostOfOneFish = 4;
  double repeats = 0;
  int most = 0;
  for (const Fish& fish : tagged.fish) {
    const auto captures = tagged.captures_of(fish);
    int different = 1;
    for (std::size_t k = 1; k < captures.size(); ++k) {
      const bool same_age = captures[k].age == captures[k - 1].age;
      repeats += same_age;
      different = same_age ? different + (captures[k].length != captures[k - 1].length) : 1;
      most = std::max(most, different);
    }
  }
  return most > kMostOfOneFish ? repeats / static_cast<double>(tagged.captures.size()) : 0;
}

Tagged gather_stocks(const Sample& sample, const std::vector<Column>& predictors) {
  Tagged tagged;
  group_by_tag(sample, tagged);
  if (tagged.fish.size() < kFewestStocks) {
    throw Refusal("Variation between stocks needs at least " + show(kFewestStocks) + " stocks, but the column " +
                  sample.roles.at("id").name + " has " + show(tagged.fish.size()) +
                  " with usable fish. To compare so few, take them as groups in the curve method.");
  }
  for (const Column& predictor : predictors) refuse_changing(sample, predictor, tagged);
  pool_by_age(sample, tagged);
  rescale(sample, tagged);
  add_predictors(sample, predictors, tagged);
  return tagged;
}

}  // namespace annuli::mixed
