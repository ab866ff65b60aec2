#include "api/mixed/method.hpp"

namespace annuli {
namespace mixed {
namespace {

std::vector<Role> roles() {
  return {{"id", Role::kCategory, Role::kRequired, "The tag or other mark that tells one fish from another."},
          {"age", Role::kNumber, Role::kRequired, "The fish's age at this capture."},
          {"length", Role::kNumber, Role::kRequired, "The fish's length at this capture."},
          {"group", Role::kCategory, Role::kNamed,
           "Groups to report apart. Unless predictors are chosen, it predicts all three parameters."}};
}

Plan plan(Spec& spec) {
  const Options options = read_options(spec);
  return {[options, spec](const Sample& sample) { return start_job(sample, options, spec); }, columns_named(options)};
}

}  // namespace
}  // namespace mixed

Method mixed_method() { return {"mixed", mixed::roles(), mixed::plan, mixed::read_simulator, mixed::result_tables}; }

}  // namespace annuli
