// Finds the rows whose value a method cannot take, and refuses them by line.
#pragma once

#include <cmath>

#include "data/messages.hpp"
#include "data/sample.hpp"

namespace annuli {

inline bool is_fractional(double value) { return value != std::floor(value); }

class RowCheck {
 public:
  explicit RowCheck(const Sample& sample) : sample_(sample) {}
  // Looks only at these rows, which must outlive it.
  RowCheck(const Sample& sample, const std::vector<std::size_t>& rows) : sample_(sample), rows_(&rows) {}

  const std::string& column(const std::string& role) const { return sample_.roles.at(role).name; }

  template <class Test>
  std::vector<std::uint32_t> lines_where(const std::string& role, Test test) const {
    const std::vector<double>& values = sample_.values(role);
    std::vector<std::uint32_t> lines;
    for (std::size_t i = 0; i < (rows_ != nullptr ? rows_->size() : values.size()); ++i) {
      const std::size_t row = rows_ != nullptr ? (*rows_)[i] : i;
      if (test(values[row])) lines.push_back(sample_.lines[row]);
    }
    return lines;
  }

  // Refuses with: <need>, but the column "Age" <fault> (lines 4 and 9). <advice>
  template <class Test>
  void refuse_where(const std::string& role, Test test, const std::string& need, const std::string& fault,
                    const std::string& advice) const {
    const auto lines = lines_where(role, test);
    if (lines.empty()) return;
    throw Refusal(need + ", but the column \"" + column(role) + "\" " + fault + " (" + listed_lines(lines) + "). " +
                  advice);
  }

  // Refuses with: The column "Month" must hold <what>. See lines 4 and 9.
  template <class Test>
  void refuse_where(const std::string& role, Test test, const std::string& what) const {
    const auto lines = lines_where(role, test);
    if (lines.empty()) return;
    throw Refusal("The column \"" + column(role) + "\" must hold " + what + ". See " + listed_lines(lines) + ".");
  }

 private:
  const Sample& sample_;
  const std::vector<std::size_t>* rows_ = nullptr;
};

}  // namespace annuli
