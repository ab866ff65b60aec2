#include "data/messages.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

namespace annuli {
namespace {

std::string joined(const std::vector<std::string>& first, std::size_t total, const std::string& last) {
  std::string text;
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (i > 0) text += i + 1 == total ? " " + last + " " : ", ";
    text += first[i];
  }
  return total > first.size() ? text + " " + last + " " + std::to_string(total - first.size()) + " more" : text;
}

}  // namespace

std::string show(double value, int digits) {
  std::array<char, 40> text{};
  const double size = std::abs(value);
  const bool whole_part_suffices = size >= std::pow(10.0, digits - 1) && size < 1e15;
  std::snprintf(text.data(), text.size(), whole_part_suffices ? "%.*f" : "%.*g", whole_part_suffices ? 0 : digits,
                value);
  return text.data();
}

std::string counted(double count, const std::string& one, const std::string& many) {
  return show(count) + " " + (count == 1 ? one : many);
}

std::string listed(const std::vector<std::string>& items, std::size_t most, const std::string& last) {
  return joined({items.begin(), items.begin() + std::min(most, items.size())}, items.size(), last);
}

std::string listed_lines(const std::vector<std::uint32_t>& lines) {
  std::vector<std::string> first(std::min<std::size_t>(lines.size(), 10));
  for (std::size_t i = 0; i < first.size(); ++i) first[i] = std::to_string(lines[i]);
  return (lines.size() == 1 ? "line " : "lines ") + joined(first, lines.size(), "and");
}

}  // namespace annuli
