#include "api/cohort/method.hpp"

#include "api/design.hpp"

namespace annuli {
namespace cohort {
namespace {

std::vector<Role> roles() {
  return {{"year", Role::kNumber, Role::kRequired, "The year of the survey."},
          {"age", Role::kNumber, Role::kRequired, "The age in whole years."},
          {"length", Role::kNumber, Role::kRequired, "The length of the fish."},
          count_role(),
          {"covariate", Role::kNumber, Role::kNamed,
           "One value a year that may explain growth: temperature, density, or the year itself."},
          sampling_weight_role(),
          cluster_role(),
          fish_id_role()};
}

Plan plan(Spec& spec) {
  Plan plan;
  plan.start = [options = read_options(spec, plan)](const Sample& sample) { return start_job(sample, options); };
  plan.notices = true;
  return plan;
}

}  // namespace
}  // namespace cohort

Method cohort_method() {
  return {"cohort", cohort::roles(), cohort::plan, cohort::read_simulator, cohort::result_tables};
}

}  // namespace annuli
