#include "api/cohort/method.hpp"

namespace annuli {
namespace cohort {
namespace {

std::vector<Role> roles() {
  return {{"year", Role::kNumber, Role::kRequired, "The year of the survey."},
          {"age", Role::kNumber, Role::kRequired, "The age in whole years."},
          {"length", Role::kNumber, Role::kRequired, "The length of the fish."},
          count_role(),
          {"samplingWeight", Role::kNumber, Role::kNamed,
           "How much each fish in the row should count, to correct a biased sample. Only the ratios matter."},
          fish_id_role()};
}

Plan plan(Spec& spec) {
  return {[options = read_options(spec)](const Sample& sample) { return start_job(sample, options); }};
}

}  // namespace
}  // namespace cohort

Method cohort_method() {
  return {"cohort", cohort::roles(), cohort::plan, cohort::read_simulator, cohort::result_tables};
}

}  // namespace annuli
