#include <algorithm>

#include "api/cohort/method.hpp"
#include "api/design.hpp"

namespace annuli::cohort {
namespace {

void read_classes(Spec& spec, Options& options) {
  Spec classes = spec.section("classes", "Gives each class of age or length its own asymptote and variance.");
  options.classes_by = classes.enumerated<ClassesBy>(
      "by", {"age", "length"}, "Whether a cohort's age or its mean length, at the start of a step, decides its class.");
  options.bounds =
      classes.numbers("bounds", {.least = 0}, 5, "The bounds between classes. A value on one is in the lower class.");
  if (classes.given() && options.bounds.empty()) classes.refuse("bounds", "must list at least one bound");
  if (std::adjacent_find(options.bounds.begin(), options.bounds.end(), std::greater_equal()) != options.bounds.end()) {
    classes.refuse("bounds", "must rise from each bound to the next");
  }
}

}  // namespace

Options read_options(Spec& spec, Plan& plan) {
  Options options;
  options.yearly = spec.choice("asymptote", {"yearly", "constant"},
                               "Whether each year has its own asymptote and variance.") == "yearly";
  read_classes(spec, options);
  options.shrink = spec.flag("shrink", true, "Lets a cohort's mean length fall in a year whose asymptote is below it.");
  options.max_length = spec.optional_number(
      "maxLength", {1e-9, 1e9}, "The species' greatest asymptote. The limitation is the asymptote as a share of it.");
  options.min_age = spec.optional_number("minAge", {.least = 0}, "Leaves out younger fish.");
  options.max_age = spec.optional_number("maxAge", {.least = 0}, "Leaves out older fish.");
  if (options.max_age && options.min_age >= options.max_age)
    spec.refuse("maxAge", "must be above the option \"minAge\"");
  options.subsample = read_subsample(spec, plan);
  if (plan.subsample) plan.subsample->roles = {"year"};
  options.covariate_year =
      spec.enumerated<CovariateYear>("covariateYear", {"start", "end", "mean"},
                                     "Growth runs from one survey to the next. It is paired with the covariate of the "
                                     "year in which it starts or ends, or with their mean.");
  options.jackknife = spec.flag("jackknife", false, "Fits again with each year left out in turn.");
  options.level = read_level(spec);
  read_seed(spec);
  return options;
}

}  // namespace annuli::cohort
