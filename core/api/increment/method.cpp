#include "api/increment/method.hpp"

#include "api/design.hpp"

namespace annuli {
namespace increment {
namespace {

std::vector<Role> roles() {
  const auto recognised = [](const char* name, Role::Kind kind, const char* help) {
    return Role{name, kind, Role::kRecognised, help};
  };
  return {recognised("releaseLength", Role::kNumber, "The length when the fish was tagged."),
          recognised("recaptureLength", Role::kNumber, "The length when it was caught again."),
          recognised("releaseDate", Role::kDate, "The date of tagging."),
          recognised("recaptureDate", Role::kDate, "The date of recapture."),
          recognised("timeAtLiberty", Role::kNumber, "The time between the two, where there are no dates."),
          recognised("age", Role::kNumber, "The age in years of a fish that was aged and not tagged."),
          recognised("length", Role::kNumber, "The length of an aged fish, or at one capture of a history."),
          recognised("id", Role::kCategory, "The tag, where each capture has its own row."),
          recognised("date", Role::kDate, "The date of that capture."),
          recognised("year", Role::kNumber, "Its year, where there is no date."),
          count_role(),
          {"group", Role::kCategory, Role::kNamed, "Groups to compare, such as sex or area."},
          cluster_role()};
}

Plan plan(Spec& spec) {
  const Options options = read_options(spec);
  return {.start = [options, spec](const Sample& sample) { return start_job(sample, options, spec); }, .gaps = true};
}

}  // namespace
}  // namespace increment

Method increment_method() {
  return {"increment", increment::roles(), increment::plan, increment::read_simulator, increment::result_tables};
}

}  // namespace annuli
