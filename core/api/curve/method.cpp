#include "api/curve/method.hpp"

#include "api/design.hpp"
#include "api/length_weight.hpp"

namespace annuli {
namespace curve {
namespace {

std::vector<Role> roles() {
  return {{"age", Role::kNumber, Role::kRequired, "Each fish's age; fractions are allowed."},
          {"length", Role::kNumber, Role::kRequired, "Each fish's length."},
          {"group", Role::kCategory, Role::kNamed, "Groups to compare, such as sex or lake."},
          count_role(),
          {"sd", Role::kNumber, Role::kRecognised,
           "Where a row's length is the mean of several fish, their standard deviation."},
          fish_id_role(),
          cluster_role(),
          sampling_weight_role(),
          weight_role()};
}

Plan plan(Spec& spec) {
  Plan plan{.notices = true};
  const Options options = read_options(spec, plan);
  plan.start = [options, spec](const Sample& sample) { return start_job(sample, options, spec); };
  return plan;
}

}  // namespace
}  // namespace curve

Method curve_method() { return {"curve", curve::roles(), curve::plan, curve::read_simulator, curve::result_tables}; }

}  // namespace annuli
