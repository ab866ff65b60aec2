// What each of the three models gives the analysis: its likelihood, and how to read its parameters.
#pragma once

#include <memory>

#include "data/estimate.hpp"
#include "inference/search.hpp"
#include "methods/increment/cells.hpp"

namespace annuli::increment {

using inference::Derived;
using inference::Link;
using inference::Places;
using Values = std::vector<double>;  // A model's unknowns, each in its own unit.

// A number of the table of estimates. It is a monotone function of a quantity in which the likelihood is better
// behaved.
struct Reported {
  std::string name;
  std::optional<std::size_t> group;  // None if it is common to all.
  Derived quantity;
  std::optional<int> place;  // Of the unknown that it is, if it is one.
  std::function<FirstOrder<1>(const FirstOrder<1>&)> function = [](const FirstOrder<1>& same) { return same; };
};

struct PairFit {
  double increment;  // Expected.
  double sd;
  double outlier_probability = kNone;
  double release_age = kNone;
};

using Growth = GrowthRate<SecondOrder<2>>;

// It refers to its cells, and its quantities and fits refer to it.
struct Model {
  explicit Model(std::vector<Link> links) : likelihood(std::move(links)) {}

  inference::Likelihood likelihood;
  // Of a group, from its two growth parameters. Those of group g are at the places 2 g and 2 g + 1.
  std::function<Growth(const std::array<SecondOrder<2>, 2>&)> growth;
  // Those that are not fixed, given the estimates.
  std::function<std::vector<Reported>(const Values&)> reported;
  std::function<PairFit(const Values&, std::size_t group, const TagPair&)> fit_of;
};

// The highest peak of one model, in a form that can pass between workers.
struct Peak {
  Terms terms;
  double log_likelihood;
  double parameters;            // Those not fixed.
  double effective_parameters;  // With clusters, they stand for those in AIC (Lumley & Scott 2015).
  bool converged;
  Values values;
  std::vector<Values> other_values;  // At the lower peaks that were found.
  std::vector<double> other_heights;

  double aic() const { return 2 * (effective_parameters - log_likelihood); }
};

inline Places<2> growth_places(std::size_t group) {
  return {static_cast<int>(2 * group), static_cast<int>(2 * group + 1)};
}

Values values_at(const Model& model, const Eigen::VectorXd& point);
Peak peak_of(const Model& model, const std::vector<Values>& starts);

GrowthRate<double> growth_of(const Model& model, const Values& values, std::size_t group);
Derived increment_from(const Model& model, std::size_t group, double length, double years, const Scales& scales);

// The link, unless the options fix this parameter. With `squared`, the unknown is the square of the parameter.
Link unless_fixed(const Options& options, const std::string& name, const Link& link, bool squared = false);
// Adds the unknown at this place, unless it is fixed.
void report(std::vector<Reported>& list, const Model& model, const std::string& name, int place,
            std::optional<std::size_t> group = {}, bool squared = false);
// Through its inverse, which is 0 where growth does not level off.
Reported asymptote_of(const Model& model, std::size_t group, LengthScale scale, const Scales& scales);

}  // namespace annuli::increment
