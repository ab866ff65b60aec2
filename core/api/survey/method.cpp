#include "api/survey/method.hpp"

#include <nlohmann/json.hpp>

#include "api/length_weight.hpp"

namespace annuli {
namespace survey {
namespace {

std::vector<Role> roles() {
  // The times of capture stand finest first, for the first that is recognised is used.
  return {{"age", Role::kNumber, Role::kRequired, "The winters that the fish has lived through."},
          {"length", Role::kNumber, Role::kRequired, "Its length."},
          count_role(),
          {"date", Role::kDate, Role::kRecognised, "The date of capture.", "time"},
          {"timeOfYear", Role::kNumber, Role::kRecognised, "The time of capture as a fraction of the year.", "time"},
          {"month", Role::kNumber, Role::kRecognised, "The month of capture, 1 to 12.", "time"},
          {"quarter", Role::kNumber, Role::kRecognised, "The quarter of capture, 1 to 4.", "time"},
          fish_id_role(),
          weight_role()};
}

Plan plan(Spec& spec) {
  // Keeps its place, so that the filled spec reads the same whether the models were listed or not.
  if (!spec.has("models")) spec.fill("models", nullptr);
  return {.start = [spec, options = read_options(spec)](const Sample& rows) { return start_job(rows, options, spec); },
          .notices = true};
}

}  // namespace
}  // namespace survey

Method survey_method() {
  return {"survey", survey::roles(), survey::plan, survey::read_simulator, survey::result_tables};
}

}  // namespace annuli
