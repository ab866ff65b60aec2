#include "methods/curve/records.hpp"

#include <algorithm>
#include <cmath>

namespace annuli::curve {
namespace {

void add_pool(std::span<const AgeCell> pool, std::vector<AgeCell>& cells) {
  if (pool.size() <= 2) {
    cells.insert(cells.end(), pool.begin(), pool.end());
    return;
  }
  Moments age;
  Moments length;
  for (const AgeCell& cell : pool) {
    age.add(cell.age, cell.length.weight);
    length.add(cell.length.mean, cell.length.weight);
    length.squares += cell.length.squares;
  }
  double products = 0;
  for (const AgeCell& cell : pool) {
    products += cell.length.weight * (cell.age - age.mean) * (cell.length.mean - length.mean);
  }
  const double slope = products / age.squares;
  const double sd = std::sqrt(age.squares / age.weight);
  const double squares = std::max(0.0, length.squares - slope * products);
  for (const double offset : {-sd, sd}) {
    cells.push_back({age.mean + offset, {age.weight / 2, length.mean + slope * offset, squares / 2}});
  }
}

std::vector<AgeCell> pooled(std::span<const AgeCell> exact) {
  constexpr std::size_t kPools = kMostExactAges / 4;
  const double widest = (exact.back().age - exact.front().age) / kPools;
  const std::size_t largest = exact.size() / kPools + 1;
  std::vector<AgeCell> cells;
  std::size_t first = 0;
  for (std::size_t next = 1; next <= exact.size(); ++next) {
    if (next < exact.size() && next - first < largest && exact[next].age - exact[first].age <= widest) continue;
    add_pool(exact.subspan(first, next - first), cells);
    first = next;
  }
  return cells;
}

}  // namespace

void merge_identical(Group& group) {
  std::vector<Record>& records = group.records;
  std::sort(records.begin(), records.end(), [](const Record& a, const Record& b) { return comes_before(a, b); });
  std::size_t kept = 0;
  for (const Record record : records) {
    group.fish += record.count;
    group.longest = std::max(group.longest, record.length);
    const bool same_age = kept > 0 && records[kept - 1].age == record.age;
    if (!same_age) ++group.ages;
    if (same_age && records[kept - 1].length == record.length && records[kept - 1].pattern == record.pattern) {
      records[kept - 1].count += record.count;
    } else {
      records[kept++] = record;
    }
  }
  records.resize(kept);
  records.shrink_to_fit();
}

std::vector<AgeCell> cells_of(std::span<const Record> records, std::span<const double> weights, Errors errors) {
  std::vector<AgeCell> cells;
  for (std::size_t i = 0; i < records.size(); ++i) {
    const Record& record = records[i];
    const double weight = weights.empty() ? record.count : weights[i];
    if (weight == 0) continue;
    if (cells.empty() || cells.back().age != record.age) cells.push_back({record.age, {}});
    cells.back().length.add(errors == Errors::kLognormal ? std::log(record.length) : record.length, weight);
  }
  return cells.size() > kMostExactAges ? pooled(cells) : cells;
}

}  // namespace annuli::curve
