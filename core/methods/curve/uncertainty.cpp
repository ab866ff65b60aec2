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

// The ridge gives a flat direction a vast variance, and leaves the others theirs.
std::optional<MatrixXd> ridged_inverse(MatrixXd matrix) {
  constexpr double kRelativeRidge = 1e-12;
  if (matrix.size() == 0) return matrix;
  matrix.diagonal().array() += kRelativeRidge * (matrix.diagonal().array() + std::max(matrix(0, 0), 1.0));
  return solve_positive(matrix, MatrixXd::Identity(matrix.rows(), matrix.cols()));
}

// On a bound the likelihood may bend upwards, and then the information of Gauss and Newton serves.
MatrixXd inverse_information(const Likelihood& likelihood, const Layout& layout) {
  for (const bool curved : {true, false}) {
    if (auto inverse = ridged_inverse(likelihood.expand(layout, curved).hessian)) return *inverse;
  }
  return MatrixXd::Constant(layout.size(), layout.size(), NAN);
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

// Turns a refit into the step in the tangent plane that changes the fitted lengths most nearly as it does (Bates &
// Watts 1988, chapter 2). The refit's own coordinates may have moved far along a curved ridge, where the delta method
// fails.
class TangentPlane {
 public:
  TangentPlane(const Model& model, const Coordinates& coordinates, const Layout& layout)
      : model_(model), layout_(layout) {
    MatrixXd normal = MatrixXd::Zero(layout.curve_size(), layout.curve_size());
    for (std::size_t group = 0; group < model.parts.size(); ++group) {
      const GroupCurve curve(model, group, coordinates[group]);
      for (const auto& [age, lengths] : model.parts[group].cells) {
        const CurveDual& centre = centres_.emplace_back(model.centre(curve.length(age)));
        for (int slot = 0; slot < kMostParameters; ++slot) {
          const int place = layout.place(group, slot);
          if (place != Layout::kNowhere)
            add(group, centre, lengths.weight * centre.gradient[slot], normal.col(place).data());
        }
      }
    }
    inverse_ = ridged_inverse(normal).value_or(MatrixXd::Constant(normal.rows(), normal.cols(), NAN));
  }

  VectorXd step_to(const Coordinates& refit) const {
    VectorXd side = VectorXd::Zero(layout_.curve_size());
    auto centre = centres_.begin();
    for (std::size_t group = 0; group < model_.parts.size(); ++group) {
      const GroupCurve curve(model_, group, refit[group]);
      for (const auto& [age, lengths] : model_.parts[group].cells) {
        add(group, *centre, lengths.weight * (model_.centre(curve.length(age)).value - centre->value), side.data());
        ++centre;
      }
    }
    return inverse_ * side;
  }

 private:
  void add(std::size_t group, const CurveDual& centre, double factor, double* sums) const {
    for (int slot = 0; slot < kMostParameters; ++slot) {
      if (layout_.place(group, slot) != Layout::kNowhere)
        sums[layout_.place(group, slot)] += factor * centre.gradient[slot];
    }
  }

  const Model& model_;
  const Layout& layout_;
  std::vector<CurveDual> centres_;
  MatrixXd inverse_;
};

// None if a refit fails.
std::optional<MatrixXd> jackknife(const Model& model, const Optimum& optimum, const SamplingDesign& sampling,
                                  const Layout& layout, std::vector<Uncertainty::Refit>& refits) {
  // In -2 log-likelihood. Leaving out one of a thousand units changes that by about 1e-3.
  constexpr double kTolerance = 1e-9;
  constexpr int kMostSteps = 300;
  const auto point_of = [&](const Model& fitted, const Optimum& found) {
    const bool is_implied = !fitted.observation && fitted.own_sigmas;
    return layout.point_of(found.coordinates, is_implied ? nuisance_at(fitted, found.coordinates) : found.nuisance);
  };
  const VectorXd full = point_of(model, optimum);
  MatrixXd sum = MatrixXd::Zero(layout.size(), layout.size());
  const TangentPlane plane(model, optimum.coordinates, layout);
  Reweighted reweighted(model);
  bool converged = optimum.converged;
  sampling.jackknife(SamplingDesign::kForFit, [&](const std::vector<double>& weights, double factor) {
    if (!converged) return;
    const Model& replicate = reweighted.with(weights);
    const Optimum refit = minimise(replicate, optimum.coordinates, {.tolerance = kTolerance, .most_steps = kMostSteps});
    converged = refit.converged;
    VectorXd change = point_of(replicate, refit) - full;
    change.head(layout.curve_size()) = plane.step_to(refit.coordinates);
    sum += (factor * change).lazyProduct(change.transpose());
    refits.push_back({refit.coordinates, factor});
  });
  return converged && std::isfinite(sum.sum()) ? std::optional(sum) : std::nullopt;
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
    refitted = jackknife(fitted, optimum, *data.sampling, layout, refits);
  if (!refitted) refits.clear();
  design =
      refitted ? *refitted : times(model, times(score_variance(fitted, likelihood, *data.sampling, layout), model));
  if (layout.curve_size() == 0) return;
  // Parameters that the data do not determine have no design effects, and then each counts as one.
  const double effects = design_effects_of(*this, MatrixXd::Identity(layout.size(), layout.curve_size())).sum;
  if (std::isfinite(effects)) effective_parameters = effects;
}

DesignEffects design_effects_of(const Uncertainty& uncertainty, const MatrixXd& contrasts) {
  const MatrixXd rows = contrasts.transpose();
  const auto effects = solve_positive(times(rows, times(uncertainty.model, contrasts)),
                                      times(rows, times(uncertainty.design, contrasts)));
  if (!effects) return {NAN, NAN};
  return {effects->trace(), effects->cwiseProduct(effects->transpose()).sum()};
}

}  // namespace annuli::curve
