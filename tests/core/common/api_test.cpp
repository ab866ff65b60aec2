#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <optional>

#include "api/packing.hpp"
#include "api/spec.hpp"
#include "api/table.hpp"
#include "data/messages.hpp"

using namespace annuli;
using Catch::Contains;

TEST_CASE("a spec fills in defaults, but not those of an absent section") {
  Spec spec(R"({"validate": {}})");
  CHECK(read_level(spec) == 0.95);
  CHECK(spec.section("validate", "").integer("replicates", 5, {1, 9}, "") == 5);
  CHECK(spec.section("yield", "").number("b", 3, kPositive, "") == 3);
  CHECK(spec.filled().dump() == R"({"level":0.95,"validate":{"replicates":5}})");
}

TEST_CASE("a spec refuses bad values and unknown keys by name") {
  Spec spec(R"({"level": 95, "form": "x", "draws": 1.5, "predict": {"age": [1]}})");
  CHECK_THROWS_WITH(read_level(spec), Contains("\"level\"") && Contains("not 95"));
  CHECK_THROWS_WITH(spec.choice("form", {"typical", "ogle"}, ""), Contains("typical or ogle"));
  CHECK_THROWS_WITH(spec.integer("draws", 1, {1, 9}, ""), Contains("whole number"));
  spec.section("predict", "").numbers("ages", {}, 5, "");
  CHECK_THROWS_WITH(spec.refuse_unknown_keys(), Contains("\"predict.age\""));
}

TEST_CASE("a table tells absent from null, and holds no NaN") {
  Table table;
  table.add({{"name", "K"}, {"upper", kNone}});
  table.add(Row{{"name", "Linf"}, {"group", "F"}} + columns_of({.upper = 2}));
  CHECK(table.at(0, "upper").kind == Cell::kNull);
  CHECK(table.at(0, "group").kind == Cell::kAbsent);
  CHECK(table.at(1, "group").text == "F");
  CHECK(table.at(1, "upper").number == 2);
}

TEST_CASE("a task's output comes back whole from its numbers") {
  struct Inner {
    std::vector<int> odd;
    bool flag;
  };
  struct Outer {
    std::optional<double> absent;
    std::vector<Inner> nested;
    std::vector<std::vector<double>> ragged;
    Estimate estimate;
  };
  const auto back = unpacked<Outer>(packed(Outer{{}, {{{1, -2, 3}, true}, {{}, false}}, {{}, {0.5, HUGE_VAL}}, {7}}));
  CHECK(!back.absent);
  REQUIRE(back.nested.size() == 2);
  CHECK(back.nested[0].odd == std::vector{1, -2, 3});
  CHECK((back.nested[0].flag && !back.nested[1].flag && back.nested[1].odd.empty()));
  CHECK(back.ragged == std::vector<std::vector<double>>{{}, {0.5, HUGE_VAL}});
  CHECK((back.estimate.value == 7 && std::isnan(back.estimate.se)));
}

TEST_CASE("messages show numbers and lists as people write them") {
  CHECK(show(20019) == "20019");
  CHECK(show(0.196652) == "0.1967");
  CHECK(listed({"a", "b", "c"}) == "a, b and c");
  CHECK(listed({"a", "b", "c"}, 1) == "a and 2 more");
  CHECK(listed_lines({4}) == "line 4");
}
