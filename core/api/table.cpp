#include "api/table.hpp"

#include <cmath>

namespace annuli {

// Adding 0 turns -0 into 0, which JSON would do too.
Cell::Cell(double value)
    : kind(std::isfinite(value) ? kNumber : kNull), number(std::isfinite(value) ? value + 0.0 : 0) {}

Field::Field(const char* its_name, Cell its_cell) : name(its_name), cell(std::move(its_cell)) {}
Field::Field(std::string its_name, Cell its_cell) : name(std::move(its_name)), cell(std::move(its_cell)) {}
Field::Field(const Field& other) = default;
Field::Field(Field&& other) noexcept = default;
Field& Field::operator=(const Field& other) = default;
Field& Field::operator=(Field&& other) noexcept = default;
Field::~Field() = default;

Row operator+(Row left, const Row& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

Row columns_of(const Estimate& estimate) {
  return {{"estimate", estimate.value}, {"se", estimate.se}, {"lower", estimate.lower}, {"upper", estimate.upper}};
}

void Table::add(std::span<const Field> row) {
  ++rows_;
  for (Series& series : series_) {
    series.kinds.push_back(Cell::kAbsent);
    series.values.push_back(0);
  }
  for (std::size_t i = 0; i < row.size(); ++i) {
    const Cell& cell = row[i].cell;
    Series& series = series_named(row[i].name, i);
    series.kinds.back() = cell.kind;
    series.values.back() = cell.kind == Cell::kText ? index_of(cell.text) : cell.number;
  }
}

Cell Table::at(std::size_t row, std::string_view name) const {
  for (const Series& series : series_) {
    if (series.name != name) continue;
    if (series.kinds.at(row) == Cell::kText) return texts_[static_cast<std::size_t>(series.values[row])];
    Cell cell(series.values[row]);
    cell.kind = static_cast<Cell::Kind>(series.kinds[row]);
    return cell;
  }
  return {};
}

Table::Series& Table::series_named(const std::string& name, std::size_t likely) {
  if (likely < series_.size() && series_[likely].name == name) return series_[likely];
  for (Series& series : series_) {
    if (series.name == name) return series;
  }
  // Saves a short table from growing several times.
  constexpr std::size_t kUsualRows = 16;
  Series& series = series_.emplace_back(Series{name});
  series.kinds.reserve(kUsualRows);
  series.values.reserve(kUsualRows);
  series.kinds.resize(rows_, Cell::kAbsent);
  series.values.resize(rows_);
  return series;
}

double Table::index_of(const std::string& text) {
  const auto [entry, added] = text_indices_.try_emplace(text, texts_.size());
  if (added) texts_.push_back(text);
  return entry->second;
}

}  // namespace annuli
