// Turns a task's output into a list of numbers that can pass between workers, and back.
//
// It takes trivially copyable values, which must hold no pointers; vectors; and plain structs of up to eight of these,
// to any depth. A struct's members are found by structured binding, so a new one cannot be forgotten.
#pragma once

#include <cstring>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace annuli {

using Numbers = std::vector<double>;

namespace packing {

// Stands for any member in a trial initialisation.
struct Anything {
  template <class Member>
  operator Member() const;
};

template <class Struct, class... Found>
constexpr std::size_t member_count() {
  if constexpr (requires { Struct{Found{}..., Anything{}}; }) {
    return member_count<Struct, Found..., Anything>();
  } else {
    return sizeof...(Found);
  }
}

template <class Struct>
auto members_of(Struct& value) {
  constexpr std::size_t kCount = member_count<std::remove_const_t<Struct>>();
  if constexpr (kCount == 2) {
    auto& [a, b] = value;
    return std::tie(a, b);
  } else if constexpr (kCount == 3) {
    auto& [a, b, c] = value;
    return std::tie(a, b, c);
  } else if constexpr (kCount == 4) {
    auto& [a, b, c, d] = value;
    return std::tie(a, b, c, d);
  } else if constexpr (kCount == 5) {
    auto& [a, b, c, d, e] = value;
    return std::tie(a, b, c, d, e);
  } else if constexpr (kCount == 6) {
    auto& [a, b, c, d, e, f] = value;
    return std::tie(a, b, c, d, e, f);
  } else if constexpr (kCount == 7) {
    auto& [a, b, c, d, e, f, g] = value;
    return std::tie(a, b, c, d, e, f, g);
  } else {
    auto& [a, b, c, d, e, f, g, h] = value;
    return std::tie(a, b, c, d, e, f, g, h);
  }
}

template <class T>
inline constexpr bool kIsVector = false;
template <class Item>
inline constexpr bool kIsVector<std::vector<Item>> = true;

// Calls `copy(address, bytes)` on each run of plain bytes in the value. Reading resizes each vector as it goes.
template <class T, class Copy>
void walk(T& value, Copy& copy) {
  if constexpr (std::is_trivially_copyable_v<std::remove_const_t<T>>) {
    copy(&value, sizeof value);
  } else if constexpr (kIsVector<std::remove_const_t<T>>) {
    std::size_t size = value.size();
    copy(&size, sizeof size);
    if constexpr (!std::is_const_v<T>) value.resize(size);
    if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
      if (size > 0) copy(value.data(), size * sizeof value[0]);
    } else {
      for (auto& item : value) walk(item, copy);
    }
  } else {
    std::apply([&](auto&... members) { (walk(members, copy), ...); }, members_of(value));
  }
}

inline std::size_t numbers_for(std::size_t bytes) { return (bytes + sizeof(double) - 1) / sizeof(double); }

}  // namespace packing

// The numbers are only a carrier for bytes: they must be copied whole, and never computed with.
template <class T>
Numbers packed(const T& value) {
  Numbers numbers;
  const auto write = [&](const void* from, std::size_t bytes) {
    const std::size_t at = numbers.size();
    numbers.resize(at + packing::numbers_for(bytes));
    std::memcpy(&numbers[at], from, bytes);
  };
  packing::walk(value, write);
  return numbers;
}

template <class T>
T unpacked(const Numbers& numbers) {
  T value{};
  const double* next = numbers.data();
  const auto read = [&](void* to, std::size_t bytes) {
    std::memcpy(to, next, bytes);
    next += packing::numbers_for(bytes);
  };
  packing::walk(value, read);
  return value;
}

}  // namespace annuli
