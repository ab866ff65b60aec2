// The likelihood of all groups as a function of one vector: the curves' coordinates, and then the nuisance unknowns.
// Those are log sigma, once or for each group; with two CVs, the log of cvOld likewise; and with misread ages, the log
// of the readers' cv unless it is known, and each group's root shares.
//
// Least squares is its maximum where every fish can be caught and is aged right, with one CV at most. Otherwise it is
// maximised here, by Newton's method. Its information and scores give the covariance under a sampling design.
#pragma once

#include "methods/curve/group_likelihood.hpp"
#include "methods/curve/minimise.hpp"

namespace annuli::curve {

// Of cvYoung and cvOld. Without it, a curve through the one fish of a reference age would be infinitely likely.
inline constexpr double kLeastCv = 0.002;

// Among the nuisance unknowns.
std::size_t reading_cv_index(const Model& model);
// Of sigma and of cvOld, which is the same without two CVs.
std::pair<double, double> log_sigmas_of(const Model& model, const std::vector<double>& nuisance, std::size_t group);

// Where each unknown stands in the vector.
class Layout {
 public:
  static constexpr int kNowhere = -1;

  explicit Layout(const Model& model, ParameterSet held = {});

  // `local` is a slot or a LocalPlace. Nowhere if it is fixed.
  int place(std::size_t group, std::size_t local) const { return places_[group * locals_ + local]; }
  int curve_size() const { return curve_size_; }
  int size() const { return size_; }
  // Of a function of one group's curve.
  Eigen::VectorXd gradient_of(std::size_t group, const CurveDual& function) const;
  Eigen::VectorXd point_of(const Coordinates& coordinates, const std::vector<double>& nuisance) const;

 private:
  std::size_t locals_;
  std::vector<int> places_;
  int curve_size_ = 0;
  int size_ = 0;
};

class Likelihood {
 public:
  // At these values of the unknowns.
  Likelihood(const Model& model, Coordinates coordinates, std::vector<double> nuisance);

  // Of minus the log-likelihood, less the terms that the likelihood of least squares has too.
  Expansion expand(const Layout& layout, bool curved = true) const;
  // It refers to this object.
  GroupLikelihood of_group(std::size_t group) const;

 private:
  const Model& model_;
  Coordinates coordinates_;
  std::vector<double> nuisance_;
  std::optional<ReadingChances> chances_;
};

// Those that go with a least-squares curve: its scatter, a moderate reading error, and the shares of the ages as read.
std::vector<double> nuisance_at(const Model& model, const Coordinates& coordinates);

// What minimise() does for a model with an observation.
Optimum maximise_likelihood(const Model& model, Coordinates start, const MinimiseOptions& options);

}  // namespace annuli::curve
