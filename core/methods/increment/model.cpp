#include "methods/increment/model.hpp"

#include "inference/clustered.hpp"

namespace annuli::increment {

Values values_at(const Model& model, const Eigen::VectorXd& point) {
  Values values;
  for (const Link& link : model.likelihood.links()) values.push_back(link.value(point[std::ssize(values)]));
  return values;
}

Peak peak_of(const Model& model, const std::vector<Values>& starts) {
  const std::vector<inference::LocalMaximum> found = inference::peaks_from(model.likelihood, starts);
  const double parameters = inference::Maximum{found[0], &model.likelihood}.parameters();
  Peak peak{{}, found[0].log_likelihood, parameters, parameters, found[0].converged, values_at(model, found[0].point)};
  for (const inference::LocalMaximum& other : std::span(found).subspan(1)) {
    peak.other_values.push_back(values_at(model, other.point));
    peak.other_heights.push_back(other.log_likelihood);
  }
  if (model.likelihood.clusters() < 2 || !peak.converged) return peak;

  // Each direction that the data determine counts by its design effect, and each other as 1.
  const inference::Maximum maximum = inference::maximise(model.likelihood, {peak.values});
  const Eigen::MatrixXd excess = inference::sandwich(maximum).matrix - maximum.covariance.matrix;
  if (maximum.converged)
    peak.effective_parameters += model.likelihood.objective().expand(maximum.point).hessian.cwiseProduct(excess).sum();
  return peak;
}

GrowthRate<double> growth_of(const Model& model, const Values& values, std::size_t group) {
  const Growth growth = model.growth({SecondOrder<2>(values[2 * group]), SecondOrder<2>(values[2 * group + 1])});
  return {growth.scale, growth.origin, growth.speed.value, growth.rate.value};
}

Derived increment_from(const Model& model, std::size_t group, double length, double years, const Scales& scales) {
  return model.likelihood.derived(
      growth_places(group), {Link::kLinear, scales.speed},
      [&model, length, years](const auto& p) { return model.growth(p).increment(length, years); });
}

Link unless_fixed(const Options& options, const std::string& name, const Link& link, bool squared) {
  const auto fixed = options.fixed.find(name);
  return fixed == options.fixed.end() ? link : Link::fixed(squared ? fixed->second * fixed->second : fixed->second);
}

void report(std::vector<Reported>& list, const Model& model, const std::string& name, int place,
            std::optional<std::size_t> group, bool squared) {
  const Link& link = model.likelihood.links()[place];
  if (link.least == link.most) return;
  list.push_back({name, group, model.likelihood.parameter(place), place});
  if (squared) list.back().function = [](const FirstOrder<1>& square) { return sqrt(square); };
}

Reported asymptote_of(const Model& model, std::size_t group, LengthScale scale, const Scales& scales) {
  if (scale == LengthScale::kInverse) {
    return {"Linf", group, model.likelihood.parameter(growth_places(group)[0]), {}, [](const FirstOrder<1>& inverse) {
              return 1 / inverse;
            }};
  }
  // The inverse is that of the distance from a length below any asymptote.
  constexpr double kLowShare = 0.01;
  const double low = scale == LengthScale::kPlain ? 0 : on_scale(scale, kLowShare * scales.shortest);
  const auto inverse = [&model, low](const auto& p) {
    const Growth growth = model.growth(p);
    return growth.rate / growth.speed_at(low);
  };
  return {"Linf",
          group,
          model.likelihood.derived(growth_places(group), Link::at_least(0, 1 / (on_scale(scale, scales.longest) - low)),
                                   inverse),
          {},
          [scale, low](const FirstOrder<1>& value) { return from_scale(scale, low + 1 / value); }};
}

}  // namespace annuli::increment
