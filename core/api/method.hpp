// What a method gives the library: its roles, a fit that can be shared among workers, a simulator, and its tables.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/result.hpp"
#include "api/schema.hpp"
#include "api/simulation.hpp"
#include "api/spec.hpp"
#include "api/stage.hpp"
#include "data/sample.hpp"

namespace annuli {

struct Role {
  enum Kind { kNumber, kCategory, kDate };
  enum Need {
    kRequired,    // Recognised from the header when the spec does not name it.
    kRecognised,  // Likewise, but it may be absent.
    kNamed        // Used only when the spec names it.
  };
  std::string name;
  Kind kind;
  Need need;
  std::string help;
  std::string one_of;  // Of the roles that share this, one is used: the one named, or else the first recognised.
};

inline Role count_role() { return {"count", Role::kNumber, Role::kRecognised, "The number of fish in the row."}; }

// For a method that takes each row as another fish. The library reads this column, and the core never sees it.
inline Role fish_id_role() {
  return {"id", Role::kCategory, Role::kRecognised, "Tells fish apart, so that one with several rows is noticed."};
}

// One fit. Every worker that takes part builds its own Job and gathers the stages before the one it joins, so slow work
// belongs in tasks (a stage may have just one) or in finish(), which only one worker calls. The curve
// method's first fit is the exception: it is usually quick, and each worker repeats it.
class Job {
 public:
  virtual ~Job() = default;
  // Called with 0, 1, 2, ..., each after the last was gathered, until it gives none. A stage may have no tasks.
  virtual std::optional<Stage> stage(std::size_t index) = 0;
  virtual Result finish() = 0;
};

// A spec that has been read. The sample outlives the job.
struct Plan {
  std::function<std::unique_ptr<Job>(const Sample&)> start;
  std::vector<std::string> extra_columns;  // They arrive in Sample::extras, as numbers if all their values are.
  // Roles that this spec does not use. They are not detected, so their missing values drop no rows.
  std::vector<std::string> idle_roles;
  // Columns of age readings. They arrive in Sample::extras, and the role `age` is then the first that a fish has.
  std::vector<std::string> readings;
  // Where ages are a subsample: the columns and roles in whose combinations it was drawn apart.
  struct Strata {
    std::vector<std::string> columns;
    std::vector<std::string> roles;
  };
  std::optional<Strata> subsample;
  // Asks for Sample::suspects and Sample::measured, to notice a design that the spec does not declare.
  bool notices = false;
  // Rows are of several kinds, so a missing length, date, time, age or id arrives as NaN, for the method to judge.
  bool gaps = false;
  // The role `id` names a lake, year or other stock of many fish. It is never guessed, nor checked as a tag is.
  bool stocks = false;
};

struct Method {
  std::string name;
  std::vector<Role> roles;
  // Both only read options, and accept an empty spec.
  Plan (*plan)(Spec& spec);
  std::function<Simulation()> (*simulator)(Spec& settings);
  schema::Result (*tables)();
};

Method curve_method();
Method cohort_method();
Method mixed_method();
Method survey_method();
Method partition_method();
Method increment_method();

}  // namespace annuli
