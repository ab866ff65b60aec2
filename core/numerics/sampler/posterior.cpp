#include "numerics/sampler/posterior.hpp"

namespace annuli {
namespace {

// The bounds that the parameter's transform keeps.
Bounds mapped_bounds(const Posterior& posterior, std::size_t parameter) {
  if (posterior.stretch && posterior.stretch->location == parameter) return {};
  const std::vector<std::size_t>& plain = posterior.untransformed;
  return std::find(plain.begin(), plain.end(), parameter) == plain.end() ? posterior.priors[parameter].bounds
                                                                         : Bounds();
}

std::vector<LinearConstraint> all_constraints(const Posterior& posterior) {
  std::vector<LinearConstraint> constraints = posterior.constraints;
  for (const std::size_t parameter : posterior.untransformed) {
    const Bounds bounds = posterior.priors[parameter].bounds;
    for (const auto& [bound, inwards] : {std::pair(bounds.lower, 1), std::pair(bounds.upper, -1)}) {
      if (std::isinf(bound)) continue;
      constraints.push_back({std::vector<double>(posterior.priors.size()), -inwards * bound});
      constraints.back().normal[parameter] = inwards;
    }
  }
  return constraints;
}

struct Mapped {
  std::vector<Transformed> parameters;
  std::vector<double> offsets;        // By parameter.
  std::vector<double> offset_slopes;  // By shear: the derivative of its offset by its source's free coordinate.
};

void transform(const Posterior& posterior, std::span<const double> free, Mapped& mapped) {
  mapped.parameters.resize(free.size());
  mapped.offsets.assign(free.size(), 0);
  mapped.offset_slopes.clear();
  const auto map = [&](bool sheared) {
    for (std::size_t i = 0; i < free.size(); ++i) {
      const auto shifts_it = [i](const Shear& shear) { return shear.shifted == i; };
      if (std::any_of(posterior.shears.begin(), posterior.shears.end(), shifts_it) != sheared) continue;
      const Bounds bounds = mapped_bounds(posterior, i);
      const bool has_tail_map = posterior.tail_map && posterior.tail_map->parameter == i;
      mapped.parameters[i] = has_tail_map ? tail_mapped(*posterior.tail_map, bounds, free[i])
                                          : bounded(bounds, free[i] + mapped.offsets[i]);
    }
  };
  map(false);
  for (const Shear& shear : posterior.shears) {
    const Transformed& source = mapped.parameters[shear.source];
    const ValueAndSlope offset = shear.offset(source.value);
    mapped.offsets[shear.shifted] += offset.value;
    mapped.offset_slopes.push_back(offset.slope * source.slope);
  }
  map(true);
  if (const std::optional<Stretch>& stretch = posterior.stretch) {
    const double rate = mapped.parameters[stretch->rate].value;
    Transformed& location = mapped.parameters[stretch->location];
    location = {stretch->centre + location.value / rate, 1 / rate, {-std::log(rate), 0}};
  }
}

// A log barrier (Nocedal & Wright 2006) does for a constraint what the Jacobian does for a transform: it keeps the
// mode off the boundary, and gives it a finite curvature.
LogDensity with_barrier(const Posterior& posterior) {
  return [density = free_density(posterior), constraints = all_constraints(posterior)](std::span<const double> free,
                                                                                       std::span<double> gradient) {
    double log_density = density(free, gradient);
    for (const LinearConstraint& constraint : constraints) {
      const double slack = constraint.slack(free);
      log_density += std::log(slack);
      for (std::size_t i = 0; i < free.size(); ++i) gradient[i] += constraint.normal[i] / slack;
    }
    return log_density;
  };
}

}  // namespace

LogDensity free_density(const Posterior& posterior) {
  return [&posterior, mapped = Mapped(), values = std::vector<double>(posterior.priors.size())](
             std::span<const double> free, std::span<double> gradient) mutable {
    transform(posterior, free, mapped);
    const std::vector<Transformed>& parameters = mapped.parameters;
    for (std::size_t i = 0; i < free.size(); ++i) {
      values[i] = parameters[i].value;
      const Bounds bounds = posterior.priors[i].bounds;
      if (!(values[i] > bounds.lower && values[i] < bounds.upper)) return -std::numeric_limits<double>::infinity();
    }
    for (const LinearConstraint& constraint : posterior.constraints) {
      if (!(constraint.slack(values) > 0)) return -std::numeric_limits<double>::infinity();
    }
    double log_density = posterior.log_likelihood(values, gradient);
    for (std::size_t i = 0; i < free.size(); ++i) {
      const ValueAndSlope prior = log_prior(posterior.priors[i], values[i]);
      log_density += prior.value + parameters[i].log_jacobian.value;
      gradient[i] = (gradient[i] + prior.slope) * parameters[i].slope + parameters[i].log_jacobian.slope;
    }
    if (const std::optional<Stretch>& stretch = posterior.stretch) {
      const double by_rate =
          -gradient[stretch->location] * (values[stretch->location] - stretch->centre) - 1 / values[stretch->rate];
      gradient[stretch->rate] += by_rate * parameters[stretch->rate].slope;
    }
    for (std::size_t i = 0; i < posterior.shears.size(); ++i) {
      gradient[posterior.shears[i].source] += mapped.offset_slopes[i] * gradient[posterior.shears[i].shifted];
    }
    return log_density;
  };
}

std::vector<double> values_at(const Posterior& posterior, std::span<const double> free) {
  Mapped mapped;
  transform(posterior, free, mapped);
  std::vector<double> values;
  values.reserve(free.size());
  for (const Transformed& parameter : mapped.parameters) values.push_back(parameter.value);
  return values;
}

std::vector<double> free_point(const Posterior& posterior, std::span<const double> values) {
  std::vector<double> free(values.size());
  for (std::size_t i = 0; i < free.size(); ++i) free[i] = unbounded(mapped_bounds(posterior, i), values[i]);
  if (const std::optional<Stretch>& stretch = posterior.stretch)
    free[stretch->location] = values[stretch->rate] * (values[stretch->location] - stretch->centre);
  if (const std::optional<TailMap>& tail_map = posterior.tail_map)
    free[tail_map->parameter] = inverse_tail_map(*tail_map, free[tail_map->parameter]);
  Mapped mapped;
  transform(posterior, free, mapped);
  for (std::size_t i = 0; i < free.size(); ++i) free[i] -= mapped.offsets[i];
  return free;
}

Mode find_mode(const Posterior& posterior, const std::vector<std::vector<double>>& guesses) {
  std::vector<std::vector<double>> points;
  points.reserve(guesses.size());
  for (const std::vector<double>& guess : guesses) points.push_back(free_point(posterior, guess));
  return find_mode(with_barrier(posterior), points);
}

Metric metric_at(const Posterior& posterior, const std::vector<double>& free) {
  return metric_at(with_barrier(posterior), free);
}

Chain run_chain(const Posterior& posterior, const Mode& mode, const SamplerOptions& options, Random& random) {
  Chain chain = run_chain(free_density(posterior), mode, options, random, all_constraints(posterior));
  const std::size_t size = posterior.priors.size();
  Mapped mapped;
  for (std::size_t first = 0; first < chain.points.size(); first += size) {
    transform(posterior, std::span(&chain.points[first], size), mapped);
    for (std::size_t i = 0; i < size; ++i) chain.points[first + i] = mapped.parameters[i].value;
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
    draws.max_depth_hits += chain.max_depth_hits;
    draws.steps += chain.steps;
  }
  return draws;
}

}  // namespace annuli
