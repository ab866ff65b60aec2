#include "methods/curve/uncertainty.hpp"

#include "methods/curve/observation.hpp"

namespace annuli::curve {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

// Eigen's blocked product is quicker only for large matrices, and would add much to the download.
MatrixXd times(const MatrixXd& left, const MatrixXd& right) {
  MatrixXd product = MatrixXd::Zero(left.rows(), right.cols());
  for (Eigen::Index j = 0; j < right.cols(); ++j) {
    for (Eigen::Index k = 0; k < right.rows(); ++k) {
      if (right(k, j) != 0) product.col(j) += right(k, j) * left.col(k);
    }
  }
  return product;
}

// On a bound the likelihood may bend upwards, and then the information of Gauss and Newton serves.
MatrixXd inverse_information(const Likelihood& likelihood, const Layout& layout) {
  // So that a flat direction has a vast variance, and leaves the others theirs.
  constexpr double kRelativeRidge = 1e-12;
  const int size = layout.size();
  for (const bool curved : {true, false}) {
    MatrixXd information = likelihood.expand(layout, curved).hessian;
    information.diagonal().array() +=
        kRelativeRidge * (information.diagonal().array() + std::max(information(0, 0), 1.0));
    if (auto inverse = solve_positive(information, MatrixXd::Identity(size, size))) return *inverse;
  }
  return MatrixXd::Constant(size, size, NAN);
}

// Roughly, in units of 10 ns.
double refit_cost(const Model& model, const Layout& layout) {
  constexpr double kPerCell = 50;
  constexpr double kPerSelectedCell = 2000;
  constexpr double kPerMisreadRecord = 400;
  const Observation* observation = model.observation.get();
  double cost = observation == nullptr ? 0 : std::pow(layout.size(), 3);
  for (const Model::Part& part : model.parts) {
    cost += part.cells.size() * (observation != nullptr && observation->selectivity ? kPerSelectedCell : kPerCell);
    cost += part.records.size() * (observation != nullptr && observation->readings ? kPerMisreadRecord : 1);
  }
  return cost + layout.size() * layout.size() / 10.0;
}

// None if a refit fails.
std::optional<MatrixXd> jackknife(const Model& model, const Optimum& optimum, const SamplingDesign& sampling,
                                  const Layout& layout) {
  // In -2 log-likelihood. Leaving out one of a thousand units changes that by about 1e-3.
  constexpr double kTolerance = 1e-9;
  constexpr int kMostSteps = 300;
  const VectorXd full = layout.point_of(optimum.coordinates, optimum.nuisance);
  MatrixXd sum = MatrixXd::Zero(layout.size(), layout.size());
  Reweighted reweighted(model);
  bool converged = optimum.converged;
  sampling.jackknife(SamplingDesign::kForFit, [&](const std::vector<double>& weights, double factor) {
    if (!converged) return;
    const Optimum refit =
        minimise(reweighted.with(weights), optimum.coordinates, {.tolerance = kTolerance, .most_steps = kMostSteps});
    converged = refit.converged;
    const VectorXd change = layout.point_of(refit.coordinates, refit.nuisance) - full;
    sum += (factor * change).lazyProduct(change.transpose());
  });
  return converged ? std::optional(sum) : std::nullopt;
}

MatrixXd score_variance(const Model& model, const Likelihood& likelihood, const SamplingDesign& sampling,
                        const Layout& layout) {
  std::size_t group = 0;
  std::size_t first = 0;
  std::optional<GroupLikelihood> own(likelihood.of_group(0));
  const auto score_of = [&](std::size_t cell, SparseVector& score) {
    if (cell - first == model.parts[group].records.size()) {
      first = cell;
      own.emplace(likelihood.of_group(++group));
    }
    for (const auto [local, value] : own->score(model.parts[group].records[cell - first])) {
      if (layout.place(group, local) != Layout::kNowhere)
        score.push_back({static_cast<std::size_t>(layout.place(group, local)), value});
    }
  };
  MatrixXd sum = MatrixXd::Zero(layout.size(), layout.size());
  sampling.linearise(SamplingDesign::kForFit, layout.size(), score_of,
                     [&](const SparseVector& influence, double factor) {
                       for (const SparseEntry& a : influence) {
                         double* column = sum.col(static_cast<Eigen::Index>(a.index)).data();
                         for (const SparseEntry& b : influence) column[b.index] += factor * a.value * b.value;
                       }
                     });
  return sum;
}

}  // namespace

Uncertainty::Uncertainty(const Model& fitted, const Optimum& optimum, const Data& data)
    : layout(fitted), has_design(data.sampling != nullptr) {
  const Likelihood likelihood(fitted, optimum.coordinates,
                              fitted.observation ? optimum.nuisance : nuisance_at(fitted, optimum.coordinates));
  design = model = inverse_information(likelihood, layout);
  effective_parameters = layout.curve_size();
  if (!has_design) return;

  df = aged_units(data, false)[0] - 1;
  for (const double units : aged_units(data, true)) group_df.push_back(units - 1);
  std::optional<MatrixXd> refitted;
  if (data.sampling->prefers_jackknife(refit_cost(fitted, layout)))
    refitted = jackknife(fitted, optimum, *data.sampling, layout);
  jackknifed = refitted.has_value();
  design =
      jackknifed ? *refitted : times(model, times(score_variance(fitted, likelihood, *data.sampling, layout), model));
  if (layout.curve_size() > 0)
    effective_parameters = design_effects_of(*this, MatrixXd::Identity(layout.size(), layout.curve_size())).sum;
}

DesignEffects design_effects_of(const Uncertainty& uncertainty, const MatrixXd& contrasts) {
  const MatrixXd rows = contrasts.transpose();
  const auto effects = solve_positive(times(rows, times(uncertainty.model, contrasts)),
                                      times(rows, times(uncertainty.design, contrasts)));
  if (!effects) return {NAN, NAN};
  return {effects->trace(), effects->cwiseProduct(effects->transpose()).sum()};
}

}  // namespace annuli::curve
