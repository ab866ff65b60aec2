#include "methods/mixed/search.hpp"

#include "data/messages.hpp"
#include "methods/mixed/starts.hpp"

namespace annuli::mixed {
namespace {

// With more terms, the models inside are too many to fit, so the terms of one parameter are dropped together.
constexpr std::size_t kMostDroppedSingly = 3;

// As Pop is of Pop:Cohort. Without it, the model would be no smaller.
bool is_margin(const Term& term, const Terms& terms) {
  return std::any_of(terms.begin(), terms.end(), [&](const Term& other) {
    return other.size() > term.size() && std::all_of(term.begin(), term.end(), [&](std::size_t column) {
             return std::find(other.begin(), other.end(), column) != other.end();
           });
  });
}

std::vector<Model> with_standard_curves(const Model& model) {
  std::vector<Model> models;
  for (const StandardCurve& curve : standard_curves()) models.emplace_back(model).curve = &curve;
  return models;
}

// The next smaller models.
std::vector<Model> inner_models(const Model& model) {
  std::vector<Model> inner = has_shape(model.curve) ? with_standard_curves(model) : std::vector<Model>();
  const bool singly = model.terms[0].size() + model.terms[1].size() + model.terms[2].size() <= kMostDroppedSingly;
  for (int k = 0; k < 3; ++k) {
    const Terms& terms = model.terms[k];
    if (singly) {
      for (const Term& term : terms) {
        if (!is_margin(term, terms)) std::erase(inner.emplace_back(model).terms[k], term);
      }
    } else if (!terms.empty()) {
      inner.emplace_back(model).terms[k].clear();
    }
  }
  return inner;
}

Model without_correlations(Model model) {
  model.correlated = false;
  return model;
}

struct Attempt {
  Fit fit;
  bool is_acceptable;
};

std::optional<Attempt> attempt(const Problem& problem, const std::vector<Optimum>& optima) {
  // In log-likelihood: a change in AIC of 1.
  constexpr double kRepeatTolerance = 0.5;
  if (optima.empty()) return std::nullopt;
  const Optimum& best = optima.front();
  Fit fit{solve_from(problem, best.unknowns), best.unknowns, {}, {}};
  if (!std::isfinite(fit.solution.value)) return std::nullopt;
  for (const Optimum& other : optima) {
    if (!other.converged || other.value <= best.value) continue;
    fit.other_optima.push_back(other.value - best.value);
    fit.other_unknowns.insert(fit.other_unknowns.end(), other.unknowns.begin(), other.unknowns.end());
  }
  const double unreliable_share = fit.solution.likelihood.unreliable_count() / fish_in(problem);
  // Solved afresh, fish that have two modes may take the other, and the value then differs.
  const bool repeatable = std::abs(fit.solution.value - best.value) <
                          std::max(kRepeatTolerance, kMostUnreliableByLaplace * fish_in(problem) / 2);
  const bool is_acceptable =
      fit.solution.converged && (problem.by_quadrature ? unreliable_share < kMostUnreliableByQuadrature
                                                       : unreliable_share < kMostUnreliableByLaplace && repeatable);
  return Attempt{std::move(fit), is_acceptable};
}

}  // namespace

bool Search::is_trusted(const Optimum& optimum) const {
  return optimum.converged &&
         (integration_ == Integration::kLaplace || optimum.unreliable_share < kMostUnreliableByLaplace);
}

Starts Search::starts_from(const std::vector<Model>& models, const Problem& problem) {
  Starts starts;
  for (const Model& model : models) {
    const std::vector<Optimum>& optima = optima_of(model);
    if (optima.empty()) continue;
    const Eigen::VectorXd& best = optima.front().unknowns;
    const Problem from = make_problem(*tagged_, model);
    const bool same_coefficients = model.curve == problem.model.curve && model.terms == problem.model.terms;
    starts.push_back(same_coefficients ? unknowns_of(problem, best, spread_of(from, best))
                                       : projected_unknowns(from, best, problem));
  }
  return starts;
}

// Descends from the best model inside. The optima change only if that gains something.
void Search::improve_from_inside(const Problem& problem, std::vector<Optimum>& optima) {
  std::vector<Model> best;
  double least = HUGE_VAL;
  for (const Model& model : inner_models(problem.model)) {
    const std::vector<Optimum>& inner = optima_of(model);
    if (inner.empty() || !is_trusted(inner.front()) || inner.front().value >= least) continue;
    best = {model};
    least = inner.front().value;
  }
  // Richards's curve is slow, and has had the benefit of the smaller models through the standard curves.
  if (problem.has_shape() && !optima.empty() && optima.front().converged && optima.front().value < least) return;
  for (const Optimum& found : distinct_optima(problem, starts_from(best, problem), 1, kFineTolerance)) {
    if (!optima.empty()) {
      const Optimum& own = optima.front();
      const bool is_higher = found.value < own.value - kSameOptimum && (is_trusted(found) || !is_trusted(own));
      if (!is_higher && own.converged && own.value < least + kFineTolerance) continue;
    }
    optima.push_back(found);
    optima = distinct_among(problem, std::move(optima), 1);
  }
}

const std::vector<Optimum>& Search::optima_of(const Model& model) {
  const Key key{model.curve, model.terms, model.random, model.correlated};
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  const Problem problem = make_problem(*tagged_, model);
  const Model simpler = without_correlations(model);
  const Starts sure_starts = model.correlated ? starts_from({simpler}, problem) : Starts();
  std::vector<Optimum> optima =
      problem.has_shape() ? screened_search(problem, starts_from(with_standard_curves(simpler), problem), sure_starts)
                          : wide_search(problem, sure_starts);
  // Where correlations break the approximation, they break it as slowly in the models inside.
  if (!model.correlated || optima.empty() || is_trusted(optima.front())) improve_from_inside(problem, optima);
  return known_[key] = std::move(optima);
}

std::vector<Optimum> Search::optima_by_quadrature(const Problem& problem) {
  // Quadrature is too slow for all of them.
  constexpr int kStartsKept = 3;
  const Model simpler = without_correlations(problem.model);
  Starts starts = problem.has_shape() ? starts_from(with_standard_curves(simpler), problem) : starting_points(problem);
  if (starts.size() > kStartsKept) starts.resize(kStartsKept);
  for (const Eigen::VectorXd& start : starts_from({simpler}, problem)) starts.push_back(start);
  return screened_search(problem, starts, {});
}

Fit Search::fit(const Model& model) {
  Problem problem = make_problem(*tagged_, model);
  const auto by_quadrature = [&] {
    problem.by_quadrature = true;
    return attempt(problem, optima_by_quadrature(problem));
  };
  std::optional<Attempt> best =
      integration_ == Integration::kQuadrature ? by_quadrature() : attempt(problem, optima_of(model));
  if (integration_ == Integration::kAutomatic && best && !best->is_acceptable &&
      problem.histories.size() <= kMostForQuadrature) {
    std::optional<Attempt> second = by_quadrature();
    if (second && second->is_acceptable) best = std::move(second);
  }
  if (!best) {
    throw Refusal(
        "No growth curve comes near these lengths. Check that the columns of age and length are the right ones, and "
        "look for values that are many times too large.");
  }
  return std::move(best->fit);
}

}  // namespace annuli::mixed
