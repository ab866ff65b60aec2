#include "api/mixed/outcome.hpp"

#include <cstring>

namespace annuli::mixed {
namespace {

// Every Item is made of doubles alone.
template <class Item>
void write(const std::vector<Item>& items, Numbers& numbers) {
  static_assert(std::is_trivially_copyable_v<Item> && sizeof(Item) % sizeof(double) == 0);
  numbers.push_back(static_cast<double>(items.size()));
  const std::size_t at = numbers.size();
  numbers.resize(at + items.size() * sizeof(Item) / sizeof(double));
  if (!items.empty()) std::memcpy(&numbers[at], items.data(), items.size() * sizeof(Item));
}

class Reader {
 public:
  explicit Reader(const Numbers& numbers) : next_(numbers.data()) {}

  template <class Item>
  std::vector<Item> list() {
    std::vector<Item> items(static_cast<std::size_t>(*next_++));
    if (!items.empty()) std::memcpy(items.data(), next_, items.size() * sizeof(Item));
    next_ += items.size() * sizeof(Item) / sizeof(double);
    return items;
  }

 private:
  const double* next_;
};

}  // namespace

Numbers packed(const Outcome& outcome) {
  Numbers numbers;
  write(std::vector{outcome.verdict}, numbers);
  write(std::vector{outcome.validation}, numbers);
  for (const Numbers* list : {&outcome.start, &outcome.other_optima, &outcome.other_unknowns, &outcome.unsupported}) {
    write(*list, numbers);
  }
  return numbers;
}

Outcome unpacked_outcome(const Numbers& numbers) {
  Reader reader(numbers);
  return {reader.list<Outcome::Verdict>().front(),
          reader.list<ValidationSummary>().front(),
          reader.list<double>(),
          reader.list<double>(),
          reader.list<double>(),
          reader.list<double>()};
}

Numbers packed(const Replicate& replicate) {
  Numbers numbers;
  write(std::vector{replicate.score}, numbers);
  write(replicate.sample, numbers);
  write(replicate.worst, numbers);
  return numbers;
}

Replicate unpacked_replicate(const Numbers& numbers) {
  Reader reader(numbers);
  return {reader.list<ValidationScore>().front(), reader.list<HeldOutLength>(), reader.list<HeldOutLength>()};
}

}  // namespace annuli::mixed
