#include "api/session.hpp"

#include <array>
#include <nlohmann/json.hpp>

namespace annuli {

std::string describe(const Method& method) {
  constexpr std::array kKinds{"number", "category", "date"};
  constexpr std::array kNeeds{"required", "recognised", "named"};
  Json roles = Json::array();
  for (const Role& role : method.roles) {
    roles.push_back(
        {{"name", role.name}, {"kind", kKinds[role.kind]}, {"need", kNeeds[role.need]}, {"help", role.help}});
    if (!role.one_of.empty()) roles.back()["oneOf"] = role.one_of;
  }
  Spec spec = Spec::describing();
  method.plan(spec);
  Spec settings = Spec::describing();
  method.simulator(settings);
  Json description{
      {"name", method.name}, {"roles", roles}, {"options", spec.descriptions()}, {"settings", settings.descriptions()}};
  schema::describe(method.tables(), description);
  return description.dump();
}

SimulationRun simulate(const Method& method, const std::string& settings) {
  Spec spec(settings);
  const auto run = method.simulator(spec);
  spec.refuse_unknown_keys();
  return {run(), spec.filled().dump()};
}

Session::Session(const Method& method, const std::string& spec) : spec_(spec), plan_(method.plan(spec_)) {
  spec_.refuse_unknown_keys();
}

void Session::start(Sample sample) {
  sample_ = std::move(sample);
  job_ = plan_.start(sample_);
}

const Stage* Session::next_stage() {
  stage_ = job_->stage(stages_begun_++);
  return stage_ ? &*stage_ : nullptr;
}

std::string Session::filled_spec() const { return spec_.filled().dump(); }

Result fit(const Method& method, const std::string& spec, Sample sample) {
  Session session(method, spec);
  session.start(std::move(sample));
  while (const Stage* stage = session.next_stage()) {
    std::vector<Numbers> outputs;
    for (std::size_t task = 0; task < stage->tasks; ++task) outputs.push_back(stage->run(task));
    stage->gather(std::move(outputs));
  }
  return session.finish();
}

}  // namespace annuli
