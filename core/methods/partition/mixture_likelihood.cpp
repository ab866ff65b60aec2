#include "methods/partition/mixture_likelihood.hpp"

#include <algorithm>

#include "numerics/condensed_rule.hpp"
#include "numerics/summaries.hpp"

namespace annuli::partition {
namespace {

constexpr int kLowestOrder = 6;     // Exact for a log density that is a polynomial of degree 11.
constexpr int kHighestOrder = 480;  // So many distinct lengths are kept as they are, and stand for all of any more.

// A high order is shared among panels that have equally many of the distinct lengths.
QuadratureRule rule_of(const QuadratureRule& lengths, std::size_t order) {
  constexpr std::size_t kMostInPanel = 24;  // To condense costs the square of it.
  const std::size_t size = lengths.nodes.size();
  if (size <= order) return lengths;
  const std::size_t panels = (order + kMostInPanel - 1) / kMostInPanel;
  QuadratureRule rule;
  for (std::size_t panel = 0; panel < panels; ++panel) {
    const auto part = [&](const std::vector<double>& all) {
      return std::vector(all.begin() + size * panel / panels, all.begin() + size * (panel + 1) / panels);
    };
    const QuadratureRule own = condensed({part(lengths.nodes), part(lengths.weights)}, order / panels);
    rule.nodes.insert(rule.nodes.end(), own.nodes.begin(), own.nodes.end());
    rule.weights.insert(rule.weights.end(), own.weights.begin(), own.weights.end());
  }
  return rule;
}

// A small part of the lengths' own coefficient of variation. To widen the gamma given k to it adds less than 1 part in
// 40,000 to their variance.
double least_cv_of(const Cells& cells) {
  constexpr double kParts = 200;
  constexpr double kLeastResolved = 1e-5;  // A narrower gamma's log density is lost to rounding.
  return std::max(cells.typical_cv / kParts, kLeastResolved);
}

// By draw, and then by cell.
using CellTerms = std::vector<std::vector<double>>;

CellTerms cell_terms(const Cells& cells, const Orders& orders, const std::vector<Parameters>& draws) {
  MixtureLikelihood likelihood(cells, orders);
  Parameters unused;
  CellTerms terms;
  for (const Parameters& draw : draws) {
    likelihood(draw, unused);
    terms.push_back(likelihood.by_cell());
  }
  return terms;
}

// Of the cells from `first` to before `end`, over the draws. An error that is the same in all changes no posterior.
double error_sd(const CellTerms& terms, const CellTerms& exact, std::size_t first, std::size_t end) {
  std::vector<double> errors(terms.size());
  for (std::size_t draw = 0; draw < terms.size(); ++draw) {
    for (std::size_t cell = first; cell < end; ++cell) errors[draw] += terms[draw][cell] - exact[draw][cell];
  }
  return sd_of(errors);
}

}  // namespace

Orders lowest_orders(const Cells& cells) {
  Orders orders;
  for (const Survey& survey : cells.surveys) orders.insert(orders.end(), survey.cells.size(), kLowestOrder);
  return orders;
}

// Raises the orders of the worst cells by half, again and again.
Orders refined_orders(const Cells& cells, Orders orders, const std::vector<Parameters>& draws, double tolerance) {
  const std::size_t size = orders.size();
  const CellTerms exact = cell_terms(cells, Orders(size, kHighestOrder), draws);
  while (true) {
    const CellTerms terms = cell_terms(cells, orders, draws);
    if (!(error_sd(terms, exact, 0, size) > tolerance)) return orders;
    std::vector<double> errors(size);
    for (std::size_t cell = 0; cell < size; ++cell) errors[cell] = error_sd(terms, exact, cell, cell + 1);
    const double worst = *std::max_element(errors.begin(), errors.end());
    for (std::size_t cell = 0; cell < size; ++cell) {
      if (errors[cell] >= worst / 2) orders[cell] = std::min(orders[cell] * 3 / 2, kHighestOrder);
    }
  }
}

MixtureLikelihood::MixtureLikelihood(const Cells& cells, const Orders& orders)
    : cells_(&cells), mixture_(least_cv_of(cells)) {
  for (const Survey& survey : cells.surveys) {
    for (const AgeCell& cell : survey.cells) rules_.push_back(rule_of(cell.distinct, orders[rules_.size()]));
  }
}

void MixtureLikelihood::set(const Parameters& parameters) {
  mixture_.set(parameters);
  environment_.assign(parameters.effects.rbegin(), parameters.effects.rend());
  for (double& environment : environment_) environment = std::exp(environment);
}

Life MixtureLikelihood::life_of(int age, std::optional<int> year) const {
  if (!year || cells_->years == 0) return {age};
  return {age, std::span(environment_).subspan(cells_->years - *year, age)};
}

double MixtureLikelihood::operator()(const Parameters& parameters, Parameters& gradient) {
  set(parameters);
  gradient.named = {};
  gradient.effects.assign(cells_->years, 0);
  by_cell_.clear();
  double total = 0;
  for (const Survey& survey : cells_->surveys) {
    for (const AgeCell& cell : survey.cells) {
      const Life life = life_of(cell.age, survey.year);
      by_cell_.push_back(mixture_.log_likelihood(life, rules_[by_cell_.size()]));
      total += by_cell_.back();
      mixture_.add_gradient(life, gradient,
                            std::span(gradient.effects).subspan(cells_->years - survey.year, life.environment.size()));
    }
  }
  std::reverse(gradient.effects.begin(), gradient.effects.end());
  return std::isfinite(total) ? total : -HUGE_VAL;
}

const std::vector<double>& MixtureLikelihood::log_densities(const Parameters& parameters, int age,
                                                            std::optional<int> year,
                                                            const std::vector<double>& lengths) {
  set(parameters);
  mixture_.log_likelihood(life_of(age, year), {lengths, std::vector<double>(lengths.size())});
  return mixture_.log_densities();
}

}  // namespace annuli::partition
