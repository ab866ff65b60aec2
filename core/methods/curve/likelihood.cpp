#include "methods/curve/likelihood.hpp"

#include <algorithm>

namespace annuli::curve {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

// Scatter of a billionth of the length is none, and that of a thousand lengths is endless.
constexpr double kLeastLogSigma = -20.7;
constexpr double kMostLogSigma = 6.9;

const Readings* readings_of(const Model& model) {
  return model.observation && model.observation->readings ? &*model.observation->readings : nullptr;
}

bool estimates_reading_cv(const Model& model) { return readings_of(model) != nullptr && !readings_of(model)->cv; }

std::size_t sigma_count(const Model& model) { return model.own_sigmas ? model.parts.size() : 1; }

// Among the nuisance unknowns.
std::size_t first_share(const Model& model) { return reading_cv_index(model) + (estimates_reading_cv(model) ? 1 : 0); }

std::size_t shares_in(const Model& model) { return readings_of(model) == nullptr ? 0 : readings_of(model)->ages(); }

void set_bounds(const Model& model, const Layout& layout, const MinimiseOptions& options, Objective& objective) {
  objective.lower = VectorXd::Constant(layout.size(), -HUGE_VAL);
  objective.upper = VectorXd::Constant(layout.size(), HUGE_VAL);
  const auto bound = [&](int place, double least, double most) {
    if (place == Layout::kNowhere) return;
    objective.lower[place] = least;
    objective.upper[place] = most;
  };
  for (std::size_t group = 0; group < model.parts.size(); ++group) {
    for (int slot = 0; slot < kMostParameters; ++slot) {
      const Link& link = options.bounds(model, group, slot);
      bound(layout.place(group, slot), link.least, link.most);
    }
    for (const int local : {kLogSigmaPlace, kLogOldCvPlace})
      bound(layout.place(group, local), model.has_two_cvs() ? std::log(kLeastCv) : kLeastLogSigma, kMostLogSigma);
  }
  bound(layout.place(0, kLogReadingCvPlace), std::log(kLeastReadingCv), std::log(kMostReadingCv));
}

// Its curvature is that of Gauss and Newton, for far from the constraint the rest would swamp the likelihood's.
void add_penalty(const Model& model, const Layout& layout, const Penalty& penalty, double weight,
                 const Slots& coordinates, Expansion& sum) {
  const CurveDual violation = penalty.violation(GroupCurve(model, penalty.group, coordinates));
  const VectorXd gradient = layout.gradient_of(penalty.group, violation);
  sum.value += weight * violation.value * violation.value;
  sum.gradient += 2 * weight * violation.value * gradient;
  sum.hessian += (2 * weight * gradient).lazyProduct(gradient.transpose());
}

}  // namespace

std::size_t reading_cv_index(const Model& model) { return sigma_count(model) * (model.has_two_cvs() ? 2 : 1); }

std::pair<double, double> log_sigmas_of(const Model& model, const std::vector<double>& nuisance, std::size_t group) {
  const std::size_t index = model.own_sigmas ? group : 0;
  return {nuisance[index], nuisance[index + (model.has_two_cvs() ? sigma_count(model) : 0)]};
}

Layout::Layout(const Model& model, ParameterSet held)
    : locals_(kFirstSharePlace + shares_in(model)), places_(model.parts.size() * locals_, kNowhere) {
  const auto add = [&](std::size_t local, bool own) {
    for (std::size_t group = 0; group < model.parts.size(); ++group)
      places_[group * locals_ + local] = own || group == 0 ? size_++ : size_ - 1;
  };
  for (int slot = 0; slot < model.design.size(); ++slot) {
    if (!model.design.fixed[slot] && !held[slot]) add(slot, model.per_group[slot]);
  }
  curve_size_ = size_;
  add(kLogSigmaPlace, model.own_sigmas);
  if (model.has_two_cvs()) add(kLogOldCvPlace, model.own_sigmas);
  if (estimates_reading_cv(model)) add(kLogReadingCvPlace, false);
  for (std::size_t i = 0; i < places_.size(); ++i) {
    if (i % locals_ >= kFirstSharePlace) places_[i] = size_++;
  }
}

VectorXd Layout::gradient_of(std::size_t group, const CurveDual& function) const {
  VectorXd gradient = VectorXd::Zero(size_);
  for (int slot = 0; slot < kMostParameters; ++slot) {
    if (place(group, slot) != kNowhere) gradient[place(group, slot)] = function.gradient[slot];
  }
  return gradient;
}

VectorXd Layout::point_of(const Coordinates& coordinates, const std::vector<double>& nuisance) const {
  VectorXd point = VectorXd::Zero(size_);
  for (std::size_t group = 0; group < coordinates.size(); ++group) {
    for (int slot = 0; slot < kMostParameters; ++slot) {
      if (place(group, slot) != kNowhere) point[place(group, slot)] = coordinates[group][slot];
    }
  }
  std::copy(nuisance.begin(), nuisance.end(), point.data() + curve_size_);
  return point;
}

Likelihood::Likelihood(const Model& model, Coordinates coordinates, std::vector<double> nuisance)
    : model_(model), coordinates_(std::move(coordinates)), nuisance_(std::move(nuisance)) {
  if (const Readings* readings = readings_of(model))
    chances_.emplace(*readings, readings->cv ? *readings->cv : std::exp(nuisance_[reading_cv_index(model)]));
}

GroupLikelihood Likelihood::of_group(std::size_t group) const {
  const std::size_t shares = shares_in(model_);
  const auto [log_sigma, log_old_cv] = log_sigmas_of(model_, nuisance_, group);
  return {
      model_,
      group,
      {coordinates_[group], log_sigma, log_old_cv,
       std::span(nuisance_).subspan(first_share(model_) + group * shares, shares), chances_ ? &*chances_ : nullptr}};
}

Expansion Likelihood::expand(const Layout& layout, bool curved) const {
  Expansion sum{layout.point_of(coordinates_, nuisance_), model_.observation ? -model_.observation->log_chance_sum : 0,
                VectorXd::Zero(layout.size()), MatrixXd::Zero(layout.size(), layout.size())};
  for (std::size_t group = 0; group < model_.parts.size(); ++group) {
    const Expansion own = of_group(group).expand(curved);
    sum.value -= own.value;
    for (Eigen::Index i = 0; i < own.gradient.size(); ++i) {
      const int row = layout.place(group, i);
      if (row == Layout::kNowhere) continue;
      sum.gradient[row] -= own.gradient[i];
      for (Eigen::Index j = 0; j < own.gradient.size(); ++j) {
        if (layout.place(group, j) != Layout::kNowhere) sum.hessian(layout.place(group, j), row) -= own.hessian(j, i);
      }
    }
  }
  return sum;
}

std::vector<double> nuisance_at(const Model& model, const Coordinates& coordinates) {
  constexpr double kUsualReadingCv = 0.1;
  const Model::Linearisation linear = model.linearise(coordinates);
  const double least = model.has_two_cvs() ? std::log(kLeastCv) : kLeastLogSigma;
  std::vector<double> nuisance;
  for (std::size_t i = 0; i < reading_cv_index(model); ++i) {
    const Model::GroupSums& own = linear.groups[i % sigma_count(model)];
    const double variance = model.own_sigmas && own.fish > 0 ? own.variance() : linear.sums.squares / model.fish;
    nuisance.push_back(std::max(std::log(variance) / 2, least));
  }
  const Readings* readings = readings_of(model);
  if (readings == nullptr) return nuisance;
  if (estimates_reading_cv(model)) nuisance.push_back(std::log(kUsualReadingCv));
  for (const Model::Part& part : model.parts) {
    double fish = 0;
    for (const AgeCell& cell : part.cells) fish += cell.length.weight;
    // An age that was never read starts with a tenth of a fish.
    std::vector<double> shares(readings->ages(), 0.1 / std::max(fish, 1.0));
    for (const AgeCell& cell : part.cells)
      shares[static_cast<int>(cell.age) - readings->youngest] += cell.length.weight / fish;
    for (const double share : shares) nuisance.push_back(std::sqrt(share));
  }
  return nuisance;
}

// The objective is that of least squares carried over: -2 log-likelihood = fish * log(objective) + a constant.
Optimum maximise_likelihood(const Model& model, Coordinates start, const MinimiseOptions& options) {
  // The quadrature's error is no smaller.
  constexpr double kLeastTolerance = 1e-10;
  // A share of exactly 0 has no slope, and could not grow. This is a ten-thousandth of a fish.
  const double least_root = 0.01 / std::sqrt(model.fish);
  const Layout layout(model, options.held);
  std::vector<double> nuisance = model.nuisance;
  for (double& root : std::span(nuisance).subspan(first_share(model))) root = std::max(std::abs(root), least_root);
  const auto move_to = [&](const VectorXd& point) {
    for (std::size_t group = 0; group < start.size(); ++group) {
      for (int slot = 0; slot < kMostParameters; ++slot) {
        if (layout.place(group, slot) != Layout::kNowhere) start[group][slot] = point[layout.place(group, slot)];
      }
    }
    nuisance.assign(point.data() + layout.curve_size(), point.data() + point.size());
  };
  const Penalty* penalty = options.penalty;
  const double weight =
      penalty == nullptr ? 0 : penalty->weight / (2 * likelihood_unit(model, penalty->least_objective));
  const auto expand = [&](const VectorXd& point) {
    move_to(point);
    Expansion here = Likelihood(model, start, nuisance).expand(layout);
    if (penalty != nullptr) add_penalty(model, layout, *penalty, weight, start[penalty->group], here);
    if (!std::isfinite(here.value + here.hessian.sum())) here.value = HUGE_VAL;
    return here;
  };
  Objective objective{expand, [] {}, MatrixXd::Identity(layout.size(), layout.size())};
  set_bounds(model, layout, options, objective);
  const Descent descent =
      descend(objective, layout.point_of(start, nuisance),
              {.tolerance = std::max(options.tolerance, kLeastTolerance), .most_expansions = options.most_steps});

  move_to(descent.end.point);
  const double violation =
      penalty == nullptr ? 0 : penalty->violation(GroupCurve(model, penalty->group, start[penalty->group])).value;
  const double penalised = weight * violation * violation;
  const double value = model.fish * std::exp(2 * (descent.end.value - penalised) / model.fish - 1);
  return {std::move(start), std::isnan(value) ? HUGE_VAL : value, 2 * penalised * likelihood_unit(model, value),
          descent.converged, std::move(nuisance)};
}

}  // namespace annuli::curve
