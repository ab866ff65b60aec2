// Finds the highest optimum of the likelihood with no starting values from the user.
//
// A model has its own starts, and also starts from the best model inside it, which is found in the same way. Those are
// made from the model itself, so a fit depends on the model and the fish alone, and not on what was fitted before.
#pragma once

#include <tuple>

#include "methods/mixed/optima.hpp"
#include "methods/mixed/solution.hpp"

namespace annuli::mixed {

enum class Integration {
  kAutomatic,  // The Laplace approximation, or quadrature where that breaks down and the fish are not too many.
  kLaplace,
  kQuadrature
};

// Beyond this many distinct fish, quadrature takes minutes, and is used only on request.
inline constexpr std::size_t kMostForQuadrature = 30000;

// A fit is accepted while the share of fish with unreliable integrals is below these.
inline constexpr double kMostUnreliableByLaplace = 5e-4;
inline constexpr double kMostUnreliableByQuadrature = 0.05;

struct Fit {
  Solution solution;
  Eigen::VectorXd start;               // From which solve_from() gives exactly this solution.
  std::vector<double> other_optima;    // How far their log-likelihoods lie below, the nearest first.
  std::vector<double> other_unknowns;  // Those of each of these in turn.
};

class Search {
 public:
  Search(const Tagged& tagged, Integration integration) : tagged_(&tagged), integration_(integration) {}

  // Refuses data on which the likelihood cannot be computed at all.
  Fit fit(const Model& model);

 private:
  using Key = std::tuple<const StandardCurve*, std::array<Terms, 3>, std::array<bool, 3>, bool>;

  // By the Laplace approximation.
  const std::vector<Optimum>& optima_of(const Model& model);
  std::vector<Optimum> optima_by_quadrature(const Problem& problem);
  void improve_from_inside(const Problem& problem, std::vector<Optimum>& optima);
  // The best optimum of each model, as unknowns of the problem.
  Starts starts_from(const std::vector<Model>& models, const Problem& problem);
  // Whether it would be reported, rather than left to quadrature.
  bool is_trusted(const Optimum& optimum) const;

  const Tagged* tagged_;
  Integration integration_;
  std::map<Key, std::vector<Optimum>> known_;  // The models of a ranking share most of those inside them.
};

}  // namespace annuli::mixed
