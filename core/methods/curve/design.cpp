#include "methods/curve/design.hpp"

#include <algorithm>
#include <set>

namespace annuli::curve {
namespace {

Curve curve_for(const Options& options, std::map<std::string, double>& fixed, CurveConstants& constants) {
  const auto named = std::find_if(curve_table().begin(), curve_table().end(), [&](const NamedCurve& entry) {
    return entry.name == options.curve && (entry.form.empty() || entry.form == options.form);
  });
  if (named->form != "ogle") return named->make();
  if (const auto length = fixed.extract("Lr")) {
    constants.length = length.mapped();
    if (fixed.contains("Linf") && fixed.at("Linf") <= constants.length) {
      throw Refusal("In the option \"fixed\", Linf must be above Lr, or the curve would not rise.");
    }
    if (named->name != Options().curve && constants.length <= 0)
      throw Refusal("The option \"fixed.Lr\" must be above 0, for the " + named->name +
                    " curve has no age at length 0.");
    return named->make();
  }
  if (const auto age = fixed.extract("tr")) {
    constants.age = age.mapped();
    return named->with_given_age();
  }
  throw Refusal("The ogle form needs Lr or tr in the option \"fixed\": the length whose age you want, or the reverse.");
}

int slot_of(const Design& design, const std::string& name, const std::string& option) {
  for (int slot = 0; slot < design.size(); ++slot) {
    if (design.curve.parameters[slot].name == name) return slot;
  }
  throw Refusal("The option \"" + option + "\" names \"" + name + "\", but this curve estimates " +
                listed(design.names_of(~ParameterSet())) + (option == "byGroup" ? ", and sigma." : "."));
}

void check_fixed_value(const CurveParameter& parameter, double value) {
  using Parameter = CurveParameter;
  const bool positive = parameter.kind == Parameter::kAsymptote || parameter.kind == Parameter::kRate ||
                        parameter.kind == Parameter::kPositiveLength || parameter.kind == Parameter::kLengthPerAge ||
                        parameter.kind == Parameter::kGrowthRate || parameter.kind == Parameter::kSteepness;
  if ((positive && value <= 0) || (parameter.kind == Parameter::kAmplitude && value < 0)) {
    throw Refusal("The option \"fixed." + parameter.name + "\" must be " + (positive ? "above" : "at least") +
                  " 0, not " + show(value) + ".");
  }
}

void check_seasons(const Design& design, const Data& data) {
  // Times of year are told apart to three decimals.
  constexpr int kSeasonsPerYear = 1000;
  // C and ts follow Linf, K and t0.
  constexpr int kFirstSeasonalSlot = 3;
  const std::size_t needed = 1 + (design.free() >> kFirstSeasonalSlot).count();
  std::set<long> seasons;
  for (const Group& group : data.groups) {
    for (const AgeCell& cell : group.cells)
      seasons.insert(std::lround(std::fmod(cell.age, 1) * kSeasonsPerYear) % kSeasonsPerYear);
  }
  if (seasons.size() >= needed) return;
  throw Refusal("The seasonal curve needs ages in years, with fractions, at " + show(needed) +
                " or more times of the year. These ages fall at " + show(seasons.size()) +
                ". Add the time of capture to the ages, or use a curve without seasons.");
}

}  // namespace

ParameterSet Design::free() const {
  ParameterSet set;
  for (int slot = 0; slot < size(); ++slot) set[slot] = !fixed[slot];
  return set;
}

std::vector<std::string> Design::names_of(ParameterSet set) const {
  std::vector<std::string> names;
  for (int slot = 0; slot < size(); ++slot) {
    if (set[slot]) names.push_back(curve.parameters[slot].name);
  }
  return names;
}

Design design_for(const Options& options) {
  Design design{.errors = options.errors};
  std::map<std::string, double> fixed = options.fixed;
  design.curve = curve_for(options, fixed, design.constants);
  for (const auto& [name, value] : fixed) {
    const int slot = slot_of(design, name, "fixed");
    check_fixed_value(design.curve.parameters[slot], value);
    design.fixed[slot] = value;
  }
  if (!options.by_group) design.by_group = design.free();
  for (const std::string& name : options.by_group.value_or(std::vector<std::string>())) {
    if (options.fixed.contains(name)) throw Refusal("The option \"byGroup\" names " + name + ", which is fixed.");
    design.by_group.set(slot_of(design, name, "byGroup"));
  }
  return design;
}

bool uses_reference_ages(const Options& options) { return design_for(options).curve.parameters[0].name == "L1"; }

Design suited_to(Design design, const Options& options, const Data& data) {
  std::tie(design.constants.first_age, design.constants.last_age) = reference_ages(options, data);

  // Francis's lengths can also make a curve that bends upwards. Models that share one are fitted in those lengths, so
  // the models that they are tested against must be too.
  if (data.groups.size() > 1 && uses_reference_ages(options)) design.curve.family.holds_curve = false;

  const std::size_t ages = distinct_ages(data);
  if (ages < design.free().count()) {
    throw Refusal("There " + std::string(ages == 1 ? "is" : "are") + " only " +
                  counted(ages, "distinct age", "distinct ages") + ", too few for the " + show(design.free().count()) +
                  " parameters " + listed(design.names_of(design.free())) + ". Add ages, or fix a parameter.");
  }
  const std::size_t parameters = design.parameter_count(data.groups.size());
  if (data.fish <= parameters) {
    throw Refusal("Too few fish: " + show(data.fish) + " for " + counted(parameters, "parameter", "parameters") +
                  " leave none to measure the scatter. Add fish or ages, or fix a parameter.");
  }
  if (design.curve.family.seasonal) check_seasons(design, data);
  return design;
}

}  // namespace annuli::curve
