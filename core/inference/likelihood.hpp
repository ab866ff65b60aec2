// A log likelihood as a sum of terms. A term is a formula for the log density of one cell of like observations, in a
// few of the parameters; it is differentiated automatically. Terms of different kinds simply add.
//
//   Likelihood likelihood({Link::real(10), Link::positive(10)});
//   likelihood.add(Places<2>{0, 1}, {counts}, [&](const auto& parameters, std::size_t cell) {
//     return normal_log_density(lengths[cell], parameters[0], parameters[1]);
//   });
//   const Maximum maximum = maximise(likelihood, {{100, 20}});
//   const Estimate mean = estimate_of(maximum, likelihood.parameter(0), {normal_critical_value(0.95)});
#pragma once

#include <span>
#include <vector>

#include "inference/link.hpp"
#include "inference/quantity.hpp"

namespace annuli::inference {

// The part of one cell's weight that comes from one cluster, such as a haul.
struct ClusterShare {
  std::size_t cell;
  std::size_t cluster;  // From 0. Terms that use one number share that cluster.
  double weight;
};

struct Observations {
  std::vector<double> weights;  // By cell.
  // They sum to the weights. Without any, the weights count independent observations.
  std::vector<ClusterShare> shares;
};

// A quantity with the link in which its interval is found.
struct Derived {
  Quantity coordinate;
  Link link;
};

// Sums of the gradient of the log likelihood by the coordinates.
struct Scores {
  Eigen::MatrixXd by_cluster;   // A column a cluster.
  Eigen::MatrixXd unclustered;  // The outer products of the observations that have no cluster.
};

class Likelihood {
 public:
  // A link for each parameter.
  explicit Likelihood(std::vector<Link> links) : links_(std::move(links)) {}

  // `log_density(parameters, cell)` gets an array of the parameters at `places`, and must be templated on their scalar.
  template <std::size_t N, class LogDensity>
  void add(const Places<N>& places, Observations observations, LogDensity log_density) {
    add_summed(places, std::move(observations),
               [log_density](const auto& parameters, std::size_t first, std::span<const double> weights) {
                 SecondOrder<N> sum;
                 for (std::size_t i = 0; i < weights.size(); ++i) {
                   if (weights[i] != 0) sum += log_density(parameters, first + i) * weights[i];
                 }
                 return sum;
               });
  }

  // For a term whose cells share work, or are differentiated by hand. `weighted_sum(parameters, first, weights)` gives
  // the sum over the cells from `first` on, one for each weight.
  template <std::size_t N, class WeightedSum>
  void add_summed(const Places<N>& places, Observations observations, WeightedSum weighted_sum) {
    const auto add_loss = [=, links = links_at(places)](std::span<const double> weights, Expansion& sum) {
      add_to(sum, -weighted_sum(values_of(links, variables_at<SecondOrder<N>>(sum.point, places)), 0, weights), places);
    };
    const auto scores = [=, links = links_at(places)](const Eigen::VectorXd& point, std::size_t cells) {
      constexpr std::array kOne{1.0};
      const auto parameters = values_of(links, variables_at<SecondOrder<N>>(point, places));
      Eigen::MatrixXd by_cell(N, cells);
      for (std::size_t cell = 0; cell < cells; ++cell) {
        std::copy_n(weighted_sum(parameters, cell, kOne).gradient.begin(), N, by_cell.col(cell).data());
      }
      return by_cell;
    };
    for (const ClusterShare& share : observations.shares) clusters_ = std::max(clusters_, share.cluster + 1);
    terms_.push_back({{places.begin(), places.end()}, std::move(observations), add_loss, scores});
  }

  // `formula(parameters)` is templated likewise.
  template <std::size_t N, class Formula>
  Derived derived(const Places<N>& places, const Link& link, Formula formula) const {
    const auto coordinate = [=, links = links_at(places)](const auto& coordinates) {
      return link.coordinate(formula(values_of(links, coordinates)));
    };
    return {quantity_of(places, coordinate), link};
  }

  Derived parameter(int place) const;

  const std::vector<Link>& links() const { return links_; }
  std::size_t clusters() const { return clusters_; }

  // The negative log likelihood in the coordinates, perhaps without one cluster. It refers to this object.
  Objective objective(std::optional<std::size_t> left_out = {}) const;

  Scores scores(const Eigen::VectorXd& point) const;

  // A search ends once Newton's step would gain less than this, and takes that step. The default leaves an estimate
  // within 1e-5 standard errors before it. A likelihood that is integrated numerically needs more than its own error.
  double tolerance = 1e-10;

 private:
  struct Term {
    std::vector<int> places;
    Observations observations;
    std::function<void(std::span<const double> weights, Expansion& sum)> add_loss;
    // A row for each of the places, and a column a cell.
    std::function<Eigen::MatrixXd(const Eigen::VectorXd& point, std::size_t cells)> scores;
  };

  template <std::size_t N>
  std::array<Link, N> links_at(const Places<N>& places) const {
    std::array<Link, N> links;
    for (std::size_t i = 0; i < N; ++i) links[i] = links_[places[i]];
    return links;
  }

  template <class Scalar, std::size_t N>
  static std::array<Scalar, N> values_of(const std::array<Link, N>& links, std::array<Scalar, N> coordinates) {
    for (std::size_t i = 0; i < N; ++i) coordinates[i] = links[i].value(coordinates[i]);
    return coordinates;
  }

  std::vector<Link> links_;
  std::vector<Term> terms_;
  std::size_t clusters_ = 0;
};

}  // namespace annuli::inference
