#include "numerics/sampler/posterior.hpp"

#include "numerics/sampler/transform.hpp"

namespace annuli {
namespace {

// Returns the derivative of the ridge's offset by its leader's free coordinate.
double transform(const Posterior& posterior, std::span<const double> free, std::vector<Transformed>& parameters) {
  const std::optional<Ridge>& ridge = posterior.ridge;
  parameters.resize(free.size());
  for (std::size_t i = 0; i < free.size(); ++i) {
    if (!ridge || i != ridge->follower) parameters[i] = bounded(posterior.priors[i].bounds, free[i]);
  }
  if (!ridge) return 0;
  const ValueAndSlope offset = ridge->offset(parameters[ridge->leader].value);
  parameters[ridge->follower] = bounded(posterior.priors[ridge->follower].bounds, free[ridge->follower] + offset.value);
  return offset.slope * parameters[ridge->leader].slope;
}

}  // namespace

LogDensity free_density(const Posterior& posterior) {
  return [&posterior, parameters = std::vector<Transformed>(), values = std::vector<double>(posterior.priors.size())](
             std::span<const double> free, std::span<double> gradient) mutable {
    const double shear = transform(posterior, free, parameters);
    for (std::size_t i = 0; i < free.size(); ++i) {
      values[i] = parameters[i].value;
      const Bounds bounds = posterior.priors[i].bounds;
      if (!(values[i] > bounds.lower && values[i] < bounds.upper)) return -std::numeric_limits<double>::infinity();
    }
    double log_density = posterior.log_likelihood(values, gradient);
    for (std::size_t i = 0; i < free.size(); ++i) {
      const ValueAndSlope prior = log_prior(posterior.priors[i], values[i]);
      log_density += prior.value + parameters[i].log_jacobian.value;
      gradient[i] = (gradient[i] + prior.slope) * parameters[i].slope + parameters[i].log_jacobian.slope;
    }
    if (posterior.ridge) gradient[posterior.ridge->leader] += shear * gradient[posterior.ridge->follower];
    return log_density;
  };
}

std::vector<double> values_at(const Posterior& posterior, std::span<const double> free) {
  std::vector<Transformed> parameters;
  transform(posterior, free, parameters);
  std::vector<double> values;
  values.reserve(parameters.size());
  for (const Transformed& parameter : parameters) values.push_back(parameter.value);
  return values;
}

std::vector<double> free_point(const Posterior& posterior, std::span<const double> values) {
  std::vector<double> free(values.size());
  for (std::size_t i = 0; i < free.size(); ++i) free[i] = unbounded(posterior.priors[i].bounds, values[i]);
  if (const std::optional<Ridge>& ridge = posterior.ridge) {
    free[ridge->follower] -= ridge->offset(values_at(posterior, free)[ridge->leader]).value;
  }
  return free;
}

Mode find_mode(const Posterior& posterior, const std::vector<std::vector<double>>& guesses) {
  std::vector<std::vector<double>> points;
  points.reserve(guesses.size());
  for (const std::vector<double>& guess : guesses) points.push_back(free_point(posterior, guess));
  return find_mode(free_density(posterior), points);
}

Chain run_chain(const Posterior& posterior, const Mode& mode, const SamplerOptions& options, Random& random) {
  Chain chain = run_chain(free_density(posterior), mode, options, random);
  const std::size_t size = posterior.priors.size();
  std::vector<Transformed> parameters;
  for (std::size_t first = 0; first < chain.points.size(); first += size) {
    transform(posterior, std::span(&chain.points[first], size), parameters);
    for (std::size_t i = 0; i < size; ++i) chain.points[first + i] = parameters[i].value;
  }
  return chain;
}

std::vector<double> Draws::at(std::size_t draw) const {
  std::vector<double> parameters;
  parameters.reserve(values.size());
  for (const std::vector<double>& parameter : values) parameters.push_back(parameter[draw]);
  return parameters;
}

Draws pooled(std::span<const Chain> chains, std::size_t parameters) {
  Draws draws{std::vector<std::vector<double>>(parameters), chains.size()};
  for (const Chain& chain : chains) {
    for (std::size_t i = 0; i < chain.points.size(); ++i) draws.values[i % parameters].push_back(chain.points[i]);
    draws.divergences += chain.divergences;
    draws.cut_short += chain.cut_short;
    draws.steps += chain.steps;
  }
  return draws;
}

std::vector<std::size_t> thinned(std::size_t count, std::size_t most) {
  std::vector<std::size_t> kept(std::min(count, most));
  for (std::size_t i = 0; i < kept.size(); ++i) kept[i] = static_cast<std::uint64_t>(i) * count / kept.size();
  return kept;
}

}  // namespace annuli
