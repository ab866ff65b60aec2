#include "numerics/sampler/posterior.hpp"

namespace annuli {
namespace {

// The bounds that the parameter's transform keeps.
Bounds mapped_bounds(const Posterior& posterior, std::size_t parameter) {
  const std::vector<std::size_t>& plain = posterior.untransformed;
  return std::find(plain.begin(), plain.end(), parameter) == plain.end() ? posterior.priors[parameter].bounds
                                                                         : Bounds();
}

std::vector<Wall> all_walls(const Posterior& posterior) {
  std::vector<Wall> walls = posterior.walls;
  for (const std::size_t parameter : posterior.untransformed) {
    const Bounds bounds = posterior.priors[parameter].bounds;
    for (const auto& [bound, inwards] : {std::pair(bounds.lower, 1), std::pair(bounds.upper, -1)}) {
      if (std::isinf(bound)) continue;
      walls.push_back({std::vector<double>(posterior.priors.size()), -inwards * bound});
      walls.back().normal[parameter] = inwards;
    }
  }
  return walls;
}

struct Mapped {
  std::vector<Transformed> parameters;
  std::vector<double> offsets;  // By parameter.
  std::vector<double> shears;   // By ridge: the derivative of its offset by its leader's free coordinate.
};

void transform(const Posterior& posterior, std::span<const double> free, Mapped& mapped) {
  mapped.parameters.resize(free.size());
  mapped.offsets.assign(free.size(), 0);
  mapped.shears.clear();
  const auto map = [&](bool followers) {
    for (std::size_t i = 0; i < free.size(); ++i) {
      const auto moves_it = [i](const Ridge& ridge) { return ridge.follower == i; };
      if (std::any_of(posterior.ridges.begin(), posterior.ridges.end(), moves_it) != followers) continue;
      const Bounds bounds = mapped_bounds(posterior, i);
      const bool is_stretched = posterior.stretch && posterior.stretch->parameter == i;
      mapped.parameters[i] =
          is_stretched ? stretched(*posterior.stretch, bounds, free[i]) : bounded(bounds, free[i] + mapped.offsets[i]);
    }
  };
  map(false);
  for (const Ridge& ridge : posterior.ridges) {
    const Transformed& leader = mapped.parameters[ridge.leader];
    const ValueAndSlope offset = ridge.offset(leader.value);
    mapped.offsets[ridge.follower] += offset.value;
    mapped.shears.push_back(offset.slope * leader.slope);
  }
  map(true);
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
    for (const Wall& wall : posterior.walls) {
      if (!(wall.clearance(values) > 0)) return -std::numeric_limits<double>::infinity();
    }
    double log_density = posterior.log_likelihood(values, gradient);
    for (std::size_t i = 0; i < free.size(); ++i) {
      const ValueAndSlope prior = log_prior(posterior.priors[i], values[i]);
      log_density += prior.value + parameters[i].log_jacobian.value;
      gradient[i] = (gradient[i] + prior.slope) * parameters[i].slope + parameters[i].log_jacobian.slope;
    }
    for (std::size_t i = 0; i < posterior.ridges.size(); ++i) {
      gradient[posterior.ridges[i].leader] += mapped.shears[i] * gradient[posterior.ridges[i].follower];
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
    free[stretch->parameter] = unstretched(*stretch, free[stretch->parameter]);
  Mapped mapped;
  transform(posterior, free, mapped);
  for (std::size_t i = 0; i < free.size(); ++i) free[i] -= mapped.offsets[i];
  return free;
}

Mode find_mode(const Posterior& posterior, const std::vector<std::vector<double>>& guesses) {
  std::vector<std::vector<double>> points;
  points.reserve(guesses.size());
  for (const std::vector<double>& guess : guesses) points.push_back(free_point(posterior, guess));
  // A log barrier does what a transform's Jacobian does: it keeps the peak off the walls, and gives it a width.
  const auto with_barrier = [density = free_density(posterior), walls = all_walls(posterior)](
                                std::span<const double> free, std::span<double> gradient) {
    double log_density = density(free, gradient);
    for (const Wall& wall : walls) {
      const double clearance = wall.clearance(free);
      log_density += std::log(clearance);
      for (std::size_t i = 0; i < free.size(); ++i) gradient[i] += wall.normal[i] / clearance;
    }
    return log_density;
  };
  return find_mode(LogDensity(with_barrier), points);
}

Chain run_chain(const Posterior& posterior, const Mode& mode, const SamplerOptions& options, Random& random) {
  Chain chain = run_chain(free_density(posterior), mode, options, random, all_walls(posterior));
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
    draws.cut_short += chain.cut_short;
    draws.steps += chain.steps;
  }
  return draws;
}

}  // namespace annuli
