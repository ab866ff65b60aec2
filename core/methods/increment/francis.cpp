#include "methods/increment/francis.hpp"

#include <numbers>

#include "methods/increment/francis_kernel.hpp"

namespace annuli::increment {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;
constexpr double kMostOutlierChance = 0.5;

struct References {
  double alpha;
  double beta;

  // A year's growth falls with length at the slope e^(-K) - 1.
  template <class T>
  GrowthRate<T> growth(const T& at_alpha, const T& at_beta) const {
    const T slope = (at_beta - at_alpha) / (beta - alpha);
    const T factor = logrel(slope);
    return {LengthScale::kPlain, alpha, at_alpha * factor, -slope * factor};
  }
};

template <class T>
std::array<T, kKernelSize> kernel_unknowns(const std::array<T, kKernelSize>& p, const References& references) {
  const std::span common = std::span(p).subspan(2);
  const GrowthRate<T> growth = references.growth(p[0], p[1]);
  const T angle = kTurn * common[kPhase];
  return {growth.speed,
          growth.rate,
          common[kAmplitude] * cos(angle),
          common[kAmplitude] * sin(angle),
          common[kError] * common[kError],
          common[kSquaredNu],
          common[kBiasPlace],
          common[kChancePlace]};
}

std::vector<Link> francis_links(const Cells& cells, const Options& options, Terms terms) {
  // The square of a usual nu.
  constexpr double kUsualSquare = 0.1;
  const Scales& scales = cells.scales;
  std::vector<Link> links;
  for (std::size_t group = 0; group < cells.pairs.size(); ++group) {
    for (const char* name : {"gAlpha", "gBeta"}) links.push_back(unless_fixed(options, name, Link::real(scales.speed)));
  }
  const auto add = [&](const char* name, bool is_in, const Link& link, bool squared = false) {
    links.push_back(is_in ? unless_fixed(options, name, link, squared) : Link::fixed(0));
  };
  add("s", true,
      {Link::kLog, scales.increment_sd, std::log(scales.least_error / scales.increment_sd), inference::kFar});
  add("nu", terms[kVariability], Link::at_least(0, kUsualSquare), true);
  add("m", terms[kBias], Link::real(scales.increment_sd));
  add("p", terms[kOutliers], Link::between(0, kMostOutlierChance));
  add("u", terms[kSeason], Link::between(0, 1));
  const bool has_phase = terms[kSeason] && (links.back().least < links.back().most || links.back().origin > 0);
  add("w", has_phase, Link());
  return links;
}

std::vector<Reported> reported_by_francis(const Model& model, const Cells& cells, const Values& estimates) {
  const std::size_t groups = cells.pairs.size();
  const auto common = static_cast<int>(2 * groups);
  std::vector<Reported> list;
  for (std::size_t group = 0; group < groups; ++group) report(list, model, "gAlpha", growth_places(group)[0], group);
  for (std::size_t group = 0; group < groups; ++group) report(list, model, "gBeta", growth_places(group)[1], group);
  constexpr std::array kNames{"s", "nu", "m", "p", "u", "w"};
  for (int place = 0; place < kCommonCount; ++place)
    report(list, model, kNames[place], common + place, {}, place == kSquaredNu);
  if (!list.empty() && list.back().name == "w") {
    // Its limits lie within half a year of it.
    list.back().quantity.link.least = estimates.back() - 0.5;
    list.back().quantity.link.most = estimates.back() + 0.5;
  }
  for (std::size_t group = 0; group < groups; ++group)
    list.push_back(asymptote_of(model, group, LengthScale::kPlain, cells.scales));
  for (std::size_t group = 0; group < groups; ++group) {
    list.push_back({"K", group,
                    model.likelihood.derived(growth_places(group), Link::at_least(0, 1),
                                             [&model](const auto& p) { return model.growth(p).rate; })});
  }
  return list;
}

// With slow and with quick slowing of growth. A term that is in only because it is fixed may need a phase.
std::vector<Values> first_starts(const Cells& cells, const Options& options) {
  constexpr std::array kRatesTimesLiberty{0.1, 1.0};
  constexpr double kFastestRate = 3;
  const double alpha = options.reference_lengths[0];
  const int phases = fixed_terms(options)[kSeason] ? 4 : 1;
  std::vector<Values> starts;
  for (const double product : kRatesTimesLiberty) {
    const double rate = std::min(product / cells.scales.mean_liberty, product * kFastestRate);
    Values growth;
    for (const PairCells& pairs : cells.pairs) {
      const GrowthRate<double> line{LengthScale::kPlain, alpha, best_speed(pairs, LengthScale::kPlain, alpha, rate),
                                    rate};
      std::array at{line.increment(alpha, 1), line.increment(options.reference_lengths[1], 1)};
      // A fixed rate moves the other with it, which keeps the slope one that a curve can have.
      const double shift = options.fixed.contains("gAlpha")  ? options.fixed.at("gAlpha") - at[0]
                           : options.fixed.contains("gBeta") ? options.fixed.at("gBeta") - at[1]
                                                             : 0;
      growth.insert(growth.end(), {at[0] + shift, at[1] + shift});
    }
    for (int phase = 0; phase < phases; ++phase) {
      Values& start = starts.emplace_back(growth);
      start.insert(start.end(), {cells.scales.increment_sd / 2, 0, 0, 0, 0.5, phase / 4.0});
    }
  }
  return starts;
}

// The phase in which a faint season would raise the likelihood most.
double steepest_phase(const Model& model, const Values& values) {
  const std::vector<Link>& links = model.likelihood.links();
  Eigen::VectorXd point(links.size());
  for (Eigen::Index i = 0; i < point.size(); ++i) point[i] = links[i].nearest(values[i]);
  // With no season, the slope by its amplitude is a cosine in the phase, and its own slope gives the sine.
  const Expansion at = model.likelihood.objective().expand(point);
  const Eigen::Index phase = point.size() - 1;
  return point[phase] + std::atan2(-at.hessian(phase, phase - 1) / kTurn, -at.gradient[phase - 1]) / kTurn;
}

void add_starts_with(Term term, const Peak& inside, const Model& model, std::vector<Values>& starts) {
  constexpr double kUsualSquaredNu = 0.08;
  constexpr double kUsualChance = 0.05;
  constexpr double kUsualAmplitude = 0.4;
  // Either new term takes over some of the scatter.
  constexpr double kScatterLeft = 0.6;
  Values start = inside.values;
  const std::span common = std::span(start).last(kCommonCount);
  if (term == kVariability || term == kOutliers) common[kError] *= kScatterLeft;
  if (term == kVariability) common[kSquaredNu] = kUsualSquaredNu;
  if (term == kOutliers) common[kChancePlace] = kUsualChance;
  if (term == kSeason) {
    common[kPhase] = steepest_phase(model, start);
    common[kAmplitude] = kUsualAmplitude;
  }
  starts.push_back(start);
}

}  // namespace

std::unique_ptr<Model> francis_model(const Cells& cells, const Options& options, Terms terms) {
  auto model = std::make_unique<Model>(francis_links(cells, options, terms));
  const References references{options.reference_lengths[0], options.reference_lengths[1]};
  const KernelSettings settings{references.alpha, cells.scales.increment_range, terms[kSeason], terms[kOutliers]};
  const auto common = static_cast<int>(2 * cells.pairs.size());
  for (std::size_t group = 0; group < cells.pairs.size(); ++group) {
    const auto [alpha, beta] = growth_places(group);
    const Places<kKernelSize> places{alpha, beta, common, common + 1, common + 2, common + 3, common + 4, common + 5};
    model->likelihood.add_summed(places, cells.pairs[group].observations,
                                 [&pairs = cells.pairs[group], references, settings](const auto& p, std::size_t first,
                                                                                     std::span<const double> weights) {
                                   const auto inner = kernel_unknowns(p, references);
                                   std::array<double, kKernelSize> at{};
                                   for (int i = 0; i < kKernelSize; ++i) at[i] = inner[i].value;
                                   return composed(francis_sum(at, settings, pairs, first, weights), inner);
                                 });
  }
  model->growth = [references](const auto& p) { return references.growth(p[0], p[1]); };
  model->reported = [&model = *model, &cells](const Values& estimates) {
    return reported_by_francis(model, cells, estimates);
  };
  model->fit_of = [references, settings, common](const Values& values, std::size_t group, const TagPair& pair) {
    const std::span rest = std::span(values).subspan(common);
    const auto [sine, cosine] = season_of(pair);
    const double time = pair.liberty + rest[kAmplitude] * (std::cos(kTurn * rest[kPhase]) * sine +
                                                           std::sin(kTurn * rest[kPhase]) * cosine);
    const double growth = references.growth(values[2 * group], values[2 * group + 1]).increment(pair.release, time);
    PairFit fit{growth + rest[kBiasPlace], std::sqrt(rest[kError] * rest[kError] + rest[kSquaredNu] * growth * growth)};
    const double stray = rest[kChancePlace] / settings.increment_range;
    const double ordinary =
        (1 - rest[kChancePlace]) * std::exp(normal_log_density(pair.increment(), fit.increment, fit.sd));
    if (settings.mixture) fit.outlier_probability = stray > 0 ? stray / (stray + ordinary) : 0;
    return fit;
  };
  return model;
}

Terms fixed_terms(const Options& options) {
  Terms terms;
  for (int term = 0; term < kSeason; ++term) terms[term] = options.fixed.contains(kTermNames[term]);
  return terms.set(kSeason, options.fixed.contains("u") || options.fixed.contains("w"));
}

// Each model starts from each of those with one term fewer. Terms interact, so no one order of adding them will do.
std::vector<Peak> fit_francis(const Cells& cells, const Options& options, Terms most) {
  // Ample for AIC, for the last Newton step is taken too.
  constexpr double kRankingTolerance = 1e-3;
  const Terms least = fixed_terms(options);
  std::vector<Peak> peaks;
  for (unsigned bits = 0; bits < 1U << kTermCount; ++bits) {
    const Terms terms(bits);
    if ((terms & ~most).any() || (least & ~terms).any()) continue;
    const std::unique_ptr<Model> model = francis_model(cells, options, terms);
    model->likelihood.tolerance = kRankingTolerance;
    std::vector<Values> starts = terms == least ? first_starts(cells, options) : std::vector<Values>();
    for (const Peak& inside : peaks) {
      for (int term = 0; term < kTermCount; ++term) {
        if ((inside.terms ^ terms) == Terms().set(term) && terms[term])
          add_starts_with(static_cast<Term>(term), inside, *model, starts);
      }
    }
    peaks.push_back(peak_of(*model, starts));
    peaks.back().terms = terms;
  }
  return peaks;
}

}  // namespace annuli::increment
