#include "methods/increment/fabens.hpp"

namespace annuli::increment {

std::unique_ptr<Model> fabens_model(const Cells& cells, const Options& options) {
  const Scales& scales = cells.scales;
  const LengthScale scale = options.curve;
  const double origin = on_scale(scale, scales.mean_release);
  const double speed = scale == LengthScale::kPlain ? scales.speed : scales.speed / scales.mean_release;
  const bool fixes_asymptote = options.fixed.contains("Linf");
  std::vector<Link> links;
  for (std::size_t group = 0; group < cells.pairs.size(); ++group) {
    links.push_back(unless_fixed(
        options, "Linf", scale == LengthScale::kInverse ? Link::at_least(0, 1 / scales.longest) : Link::real(speed)));
    links.push_back(unless_fixed(options, "K", Link::at_least(0, scales.speed / scales.mean_release)));
  }
  const auto sigma = static_cast<int>(links.size());
  links.push_back(Link::positive(scales.increment_sd));

  auto model = std::make_unique<Model>(std::move(links));
  const auto growth = [=]<class T>(const T& first, const T& rate) {
    const T speed = fixes_asymptote                  ? rate * (on_scale(scale, first) - origin)
                    : scale == LengthScale::kInverse ? -rate * (first + origin)
                                                     : first;
    return GrowthRate<T>{scale, origin, speed, rate};
  };
  for (std::size_t group = 0; group < cells.pairs.size(); ++group) {
    const PairCells& pairs = cells.pairs[group];
    const auto [first, rate] = growth_places(group);
    model->likelihood.add(
        Places<3>{first, rate, sigma}, pairs.observations, [&pairs, growth](const auto& p, std::size_t i) {
          return normal_log_density(pairs.increment[i],
                                    growth(p[0], p[1]).increment(pairs.release[i], pairs.liberty[i]), p[2]);
        });
  }
  model->growth = [growth](const auto& p) { return growth(p[0], p[1]); };
  model->reported = [&model = *model, &cells, scale, fixes_asymptote](const Values& /*estimates*/) {
    std::vector<Reported> list;
    for (std::size_t group = 0; !fixes_asymptote && group < cells.pairs.size(); ++group)
      list.push_back(asymptote_of(model, group, scale, cells.scales));
    for (std::size_t group = 0; group < cells.pairs.size(); ++group)
      report(list, model, "K", growth_places(group)[1], group);
    return list;
  };
  model->fit_of = [growth](const Values& values, std::size_t group, const TagPair& pair) {
    return PairFit{growth(values[2 * group], values[2 * group + 1]).increment(pair.release, pair.liberty),
                   values.back()};
  };
  return model;
}

// From growth that barely slows to growth that is mostly over within the usual time at liberty.
Peak fit_fabens(const Cells& cells, const Options& options) {
  constexpr std::array kRatesTimesLiberty{0.03, 0.4, 2.5};
  std::vector<Values> starts;
  for (const double product : kRatesTimesLiberty) {
    const double rate = product / cells.scales.mean_liberty;
    Values& start = starts.emplace_back();
    for (const PairCells& pairs : cells.pairs) {
      const double first =
          options.curve == LengthScale::kInverse
              ? 1 / cells.scales.longest
              : best_speed(pairs, options.curve, on_scale(options.curve, cells.scales.mean_release), rate);
      start.insert(start.end(), {first, rate});
    }
    start.push_back(cells.scales.increment_sd);
  }
  return peak_of(*fabens_model(cells, options), starts);
}

inference::Covariance least_squares_covariance(const Model& model, const Cells& cells,
                                               const inference::Maximum& maximum) {
  const Eigen::Index size = maximum.point.size();
  const std::vector<Link>& links = model.likelihood.links();
  const double variance = std::pow(maximum.value(static_cast<int>(size) - 1), 2) * cells.pair_count /
                          (cells.pair_count - maximum.parameters() + 1);
  Eigen::MatrixXd information = Eigen::MatrixXd::Zero(size, size);
  std::vector<bool> free(size);
  for (std::size_t group = 0; group < cells.pairs.size(); ++group) {
    const Places<2> places = growth_places(group);
    auto unknowns = inference::variables_at<SecondOrder<2>>(maximum.point, places);
    for (int i = 0; i < 2; ++i) {
      unknowns[i] = links[places[i]].value(unknowns[i]);
      free[places[i]] = links[places[i]].least < links[places[i]].most && !maximum.is_on_bound(places[i]);
    }
    const Growth growth = model.growth(unknowns);
    const PairCells& pairs = cells.pairs[group];
    for (std::size_t cell = 0; cell < pairs.size(); ++cell) {
      const std::array slopes = growth.increment(pairs.release[cell], pairs.liberty[cell]).gradient;
      for (int i = 0; i < 2; ++i) {
        for (int j = 0; j < 2; ++j)
          information(places[i], places[j]) += pairs.observations.weights[cell] * slopes[i] * slopes[j] / variance;
      }
    }
  }
  return inference::inverse_information(information, free);
}

}  // namespace annuli::increment
