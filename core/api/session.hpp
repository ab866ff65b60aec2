// The entry points of the core, which the WebAssembly bindings and native programs share.
#pragma once

#include <string>

#include "api/method.hpp"

namespace annuli {

// JSON: the method's roles, options, simulator settings, statistics and tables.
std::string describe(const Method& method);

struct SimulationRun {
  Simulation simulation;
  std::string settings;  // JSON, with defaults filled in.
};
SimulationRun simulate(const Method& method, const std::string& settings);

// One worker's part in one fit: start, then next_stage, run and gather until no stage is left, then finish.
class Session {
 public:
  Session(const Method& method, const std::string& spec);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  const Plan& plan() const { return plan_; }
  void start(Sample sample);
  // Null when no stage is left.
  const Stage* next_stage();
  const Stage& stage() const { return stage_.value(); }
  Result finish() { return job_->finish(); }
  std::string filled_spec() const;

 private:
  Spec spec_;
  Plan plan_;
  Sample sample_;
  std::unique_ptr<Job> job_;
  std::optional<Stage> stage_;
  std::size_t stages_begun_ = 0;
};

// A whole fit on the calling thread.
Result fit(const Method& method, const std::string& spec, Sample sample);

}  // namespace annuli
