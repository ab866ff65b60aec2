// The core of one method, ANNULI_METHOD, as wasm/src/engine/core.ts sees it.
#include <emscripten/bind.h>
#include <emscripten/val.h>

#include <array>
#include <new>

#include "api/session.hpp"

namespace annuli {
namespace {

using emscripten::val;

template <class Number>
val view_of(const std::vector<Number>& numbers) {
  return val(emscripten::typed_memory_view(numbers.size(), numbers.data()));
}

template <class Number>
val copy_out(const std::vector<Number>& numbers) {
  return view_of(numbers).template call<val>("slice");
}

template <class Number>
std::vector<Number> copy_in(const val& array) {
  std::vector<Number> numbers(array["length"].as<std::size_t>());
  view_of(numbers).template call<void>("set", array);
  return numbers;
}

template <class Items, class Convert>
val list_of(const Items& items, Convert convert) {
  val list = val::array();
  for (const auto& item : items) list.call<void>("push", convert(item));
  return list;
}

val object_of(std::initializer_list<std::pair<const char*, val>> members) {
  val object = val::object();
  for (const auto& [key, value] : members) object.set(key, value);
  return object;
}

val texts_out(const std::vector<std::string>& texts) {
  return list_of(texts, [](const std::string& text) { return val(text); });
}

val table_out(const Table& table) {
  std::string names;
  std::vector<std::uint8_t> kinds;
  std::vector<double> values;
  kinds.reserve(table.size() * table.series().size());
  values.reserve(kinds.capacity());
  for (const Table::Series& series : table.series()) {
    names += (names.empty() ? "" : ",") + series.name;
    kinds.insert(kinds.end(), series.kinds.begin(), series.kinds.end());
    values.insert(values.end(), series.values.begin(), series.values.end());
  }
  return object_of({{"rows", val(table.size())},
                    {"names", val(names)},
                    {"kinds", copy_out(kinds)},
                    {"values", copy_out(values)},
                    {"texts", texts_out(table.texts())}});
}

val row_out(const Row& row) {
  Table table;
  table.add(row);
  return table_out(table);
}

struct SettingOut {
  val operator()(std::monostate /*unset*/) const { return val::null(); }
  val operator()(const std::vector<std::string>& texts) const { return texts_out(texts); }
  template <class Plain>
  val operator()(const Plain& value) const {
    return val(value);
  }
};

val warning_out(const Warning& warning) {
  constexpr std::array kSeverities{"note", "caution", "serious"};
  val out = object_of({{"code", val(warning.code)},
                       {"severity", val(std::string(kSeverities[static_cast<int>(warning.severity)]))},
                       {"message", val(warning.message)}});
  if (warning.remedy.changes.empty()) return out;
  val changes = val::object();
  for (const auto& [key, setting] : warning.remedy.changes) changes.set(key, std::visit(SettingOut(), setting));
  out.set("fix", object_of({{"label", val(warning.remedy.label)}, {"changes", changes}}));
  return out;
}

Column column_in(const val& column) {
  return {column["name"].as<std::string>(), copy_in<double>(column["values"]),
          emscripten::vecFromJSArray<std::string>(column["labels"]),
          column["unit"].isString() ? column["unit"].as<std::string>() : ""};
}

std::map<std::string, Column> columns_in(const val& list) {
  std::map<std::string, Column> columns;
  for (const val& column : emscripten::vecFromJSArray<val>(list)) {
    columns[column["key"].as<std::string>()] = column_in(column);
  }
  return columns;
}

Sample sample_in(const val& given) {
  Sample sample{copy_in<std::uint32_t>(given["lines"]), columns_in(given["roles"]), columns_in(given["extras"])};
  for (const val& column : emscripten::vecFromJSArray<val>(given["suspects"]))
    sample.suspects.push_back(column_in(column));
  if (const val measured = given["measured"]; !measured.isUndefined() && !measured.isNull()) {
    sample.measured =
        std::make_shared<Sample>(Sample{copy_in<std::uint32_t>(measured["lines"]), columns_in(measured["roles"])});
  }
  return sample;
}

val plan_out(const Plan& plan) {
  const auto& strata = plan.subsample;
  return object_of({{"extras", texts_out(plan.extra_columns)},
                    {"idleRoles", texts_out(plan.idle_roles)},
                    {"readings", texts_out(plan.readings)},
                    {"subsample", strata ? object_of({{"within", texts_out(strata->columns)},
                                                      {"withinRoles", texts_out(strata->roles)}})
                                         : val::null()},
                    {"notices", val(plan.notices)},
                    {"stocks", val(plan.stocks)},
                    {"gaps", val(plan.gaps)}});
}

// A C++ exception means nothing to JavaScript, so each entry point answers {value}, {refusal} or {fault}.
template <class Body>
val guarded(Body body) {
  try {
    return object_of({{"value", body()}});
  } catch (const Refusal& refusal) {
    return object_of({{"refusal", val(std::string(refusal.what()))}});
  } catch (const std::exception& fault) {
    return object_of({{"fault", val(std::string(fault.what()))}});
  }
}

class BoundSession {
 public:
  val open(const std::string& spec) {
    return guarded([&] { return plan_out(session_.emplace(ANNULI_METHOD(), spec).plan()); });
  }

  val start(const val& sample) {
    return guarded([&] {
      session_->start(sample_in(sample));
      return val::null();
    });
  }

  val next_stage() {
    return guarded([&] {
      const Stage* stage = session_->next_stage();
      return stage ? object_of({{"label", val(stage->label)}, {"tasks", val(stage->tasks)}}) : val::null();
    });
  }

  val run(std::size_t task) {
    return guarded([&] {
      const Stage& stage = session_->stage();
      const Numbers output = stage.run(task);
      return object_of({{"output", copy_out(output)},
                        {"preview", stage.preview ? row_out(stage.preview(task, output)) : val::null()}});
    });
  }

  val gather(const val& arrays) {
    return guarded([&] {
      std::vector<Numbers> outputs;
      for (const val& array : emscripten::vecFromJSArray<val>(arrays)) outputs.push_back(copy_in<double>(array));
      session_->stage().gather(std::move(outputs));
      return val::null();
    });
  }

  val finish() {
    return guarded([&] {
      const Result result = session_->finish();
      val tables = val::object();
      for (const auto& [name, table] : result.tables) tables.set(name, table_out(table));

      const auto skipped_out = [](const SkippedRows& rows) {
        return object_of({{"reason", val(rows.reason)}, {"lines", copy_out(rows.lines)}});
      };
      return object_of({{"spec", val(session_->filled_spec())},
                        {"converged", val(result.converged)},
                        {"statistics", row_out(result.statistics)},
                        {"tables", tables},
                        {"warnings", list_of(result.warnings, warning_out)},
                        {"skipped", list_of(result.skipped, skipped_out)}});
    });
  }

 private:
  std::optional<Session> session_;
};

val describe_method() {
  return guarded([] { return val(describe(ANNULI_METHOD())); });
}

val simulate_method(const std::string& settings) {
  return guarded([&] {
    const auto [simulation, filled] = simulate(ANNULI_METHOD(), settings);
    return object_of({{"settings", val(filled)},
                      {"spec", val(simulation.fit_spec)},
                      {"fish", table_out(simulation.fish)},
                      {"truth", table_out(simulation.truth)},
                      {"curve", table_out(simulation.curve)}});
  });
}

}  // namespace

EMSCRIPTEN_BINDINGS(annuli) {
  emscripten::function("describe", &describe_method);
  emscripten::function("simulate", &simulate_method);
  emscripten::class_<BoundSession>("Session")
      .constructor<>()
      .function("open", &BoundSession::open)
      .function("start", &BoundSession::start)
      .function("nextStage", &BoundSession::next_stage)
      .function("run", &BoundSession::run)
      .function("gather", &BoundSession::gather)
      .function("finish", &BoundSession::finish);
}

}  // namespace annuli
