#include "api/partition/method.hpp"

namespace annuli {
namespace partition {
namespace {

std::vector<Role> roles() {
  return {{"age", Role::kNumber, Role::kRequired, "The age in whole steps, such as years, since the length x0."},
          {"length", Role::kNumber, Role::kRequired, "The length of the fish."},
          count_role(),
          {"year", Role::kNumber, Role::kRecognised, "The year of capture. Only a yearly environment uses it."},
          fish_id_role()};
}

Plan plan(Spec& spec) {
  const Options options = read_options(spec);
  Plan planned{[options](const Sample& sample) { return start_job(sample, options); }};
  planned.notices = true;
  if (!options.yearly) planned.idle_roles = {"year"};
  return planned;
}

}  // namespace
}  // namespace partition

Method partition_method() {
  return {"partition", partition::roles(), partition::plan, partition::read_simulator, partition::result_tables};
}

}  // namespace annuli
