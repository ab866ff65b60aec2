// A table of flat rows, kept by column so that it leaves WebAssembly as typed arrays.
//
//   table.add(Row{{"name", "Linf"}, {"group", common ? Cell() : Cell(label)}} + columns_of(estimate));
//
// A number that is not finite becomes null. An empty Cell leaves its field out of the row. A field's name has no comma.
#pragma once

#include <cmath>
#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "data/estimate.hpp"

namespace annuli {

struct Cell {
  enum Kind : std::uint8_t { kAbsent, kNull, kNumber, kFlag, kText };

  Cell() = default;
  Cell(double value);
  template <std::integral Whole>
  Cell(Whole value) : kind(std::same_as<Whole, bool> ? kFlag : kNumber), number(static_cast<double>(value)) {}
  Cell(std::string value) : kind(kText), text(std::move(value)) {}
  Cell(const char* value) : Cell(std::string(value)) {}
  Cell(std::string_view value) : Cell(std::string(value)) {}

  bool operator==(const Cell& other) const {
    return kind == other.kind && number == other.number && text == other.text;
  }

  Kind kind = kAbsent;
  double number = 0;
  std::string text;
};

// For a number that does not apply, rather than one that does not exist: NaN leaves the field out.
inline Cell if_known(double value) { return std::isnan(value) ? Cell() : Cell(value); }

// Its members are out of line, since reports are compiled for size and make thousands of these.
struct Field {
  Field(const char* its_name, Cell its_cell = {});
  Field(std::string its_name, Cell its_cell = {});
  Field(const Field& other);
  Field(Field&& other) noexcept;
  Field& operator=(const Field& other);
  Field& operator=(Field&& other) noexcept;
  ~Field();

  std::string name;
  Cell cell;
};
using Row = std::vector<Field>;

Row operator+(Row left, const Row& right);

// The fields estimate, se, lower and upper.
Row columns_of(const Estimate& estimate);

class Table {
 public:
  struct Series {
    std::string name;
    std::vector<std::uint8_t> kinds;
    std::vector<double> values;  // For text, an index into texts().
  };

  void add(std::span<const Field> row);
  void add(std::initializer_list<Field> row) { add(std::span(row.begin(), row.size())); }

  std::size_t size() const { return rows_; }
  const std::vector<Series>& series() const { return series_; }
  const std::vector<std::string>& texts() const { return texts_; }
  Cell at(std::size_t row, std::string_view name) const;

 private:
  Series& series_named(const std::string& name, std::size_t likely);
  double index_of(const std::string& text);

  std::size_t rows_ = 0;
  std::vector<Series> series_;
  std::vector<std::string> texts_;
  std::unordered_map<std::string, std::size_t> text_indices_;
};

}  // namespace annuli
