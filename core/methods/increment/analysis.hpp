// A whole analysis, in pieces that workers can share. Each numbered piece is run and recorded before the next kind.
//
//   search(fit), refit(task), interval(task), and then the members are complete.
#pragma once

#include <deque>

#include "methods/increment/choices.hpp"
#include "methods/increment/fit.hpp"

namespace annuli::increment {

struct Parameter {
  const Fit* fit;
  Reported reported;
  std::optional<std::size_t> group;  // Of the sample; none if it is common to all.
  Estimate estimate;
};

// Of the groups against none.
struct GroupTest {
  double chi_squared;
  double df;
  double p;
  bool converged;
};

struct Refit {
  Values point;
  bool converged;
};

class Analysis {
 public:
  Analysis(const Sample& sample, Options given);
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;

  std::vector<Peak> search(std::size_t fit) const { return fits[fit].search(choices.most); }
  void record_searches(std::vector<std::vector<Peak>> found);

  std::size_t refit_count() const;
  Refit refit(std::size_t task) const;
  void record_refits(const std::vector<Refit>& refits);

  Estimate interval(std::size_t parameter) const;

  // None without two groups.
  std::optional<GroupTest> test_groups() const;

  // The fit that has this group of the sample, and the group's number in it.
  std::pair<const Fit&, std::size_t> place_of(std::size_t group) const;
  bool levels_off(std::size_t group) const;

  Tags tags;
  const Choices choices;
  const Options& options = choices.options;
  std::deque<Fit> fits;
  std::vector<Peak> models;  // Francis's, as they were tried.
  std::vector<Parameter> parameters;
};

}  // namespace annuli::increment
