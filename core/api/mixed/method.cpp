#include "api/mixed/method.hpp"

namespace annuli {
namespace mixed {
namespace {

std::vector<Role> roles() {
  return {{"id", Role::kCategory, Role::kRequired,
           "The tag that tells one fish from another; for stocks, the lake, year or other stock."},
          {"age", Role::kNumber, Role::kRequired, "The fish's age at this capture."},
          {"length", Role::kNumber, Role::kRequired, "The fish's length at this capture."},
          {"count", Role::kNumber, Role::kRecognised, "For stocks, the number of fish in the row."},
          {"group", Role::kCategory, Role::kNamed,
           "Groups to report apart. Unless predictors are chosen, it predicts all three parameters."}};
}

Plan plan(Spec& spec) {
  const Options options = read_options(spec);
  Plan plan{[options, spec](const Sample& sample) { return start_job(sample, options, spec); }, columns_named(options)};
  plan.stocks = options.of_stocks();
  if (!plan.stocks) plan.idle_roles = {"count"};
  return plan;
}

}  // namespace
}  // namespace mixed

Method mixed_method() { return {"mixed", mixed::roles(), mixed::plan, mixed::read_simulator, mixed::result_tables}; }

}  // namespace annuli
