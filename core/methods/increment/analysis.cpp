#include "methods/increment/analysis.hpp"

#include <algorithm>
#include <tuple>

#include "data/messages.hpp"
#include "inference/hypothesis_tests.hpp"

namespace annuli::increment {
namespace {

void check_clusters(const Tags& tags, const std::string& column) {
  std::vector<std::optional<std::uint32_t>> first(tags.groups.size());
  std::vector<bool> has_two(tags.groups.size());
  for (const TagPair& pair : tags.pairs) {
    if (pair.cluster != first[pair.group].value_or(pair.cluster)) has_two[pair.group] = true;
    first[pair.group] = pair.cluster;
  }
  const std::size_t single = std::find(has_two.begin(), has_two.end(), false) - has_two.begin();
  if (single == has_two.size()) return;
  throw Refusal("The tagged fish" + (tags.grouped ? " of " + tags.groups[single] : "") +
                " all come from one cluster of \"" + column +
                "\", so there is no telling how clusters differ. Choose a column with smaller clusters.");
}

// Two curves are the same if they give the same growth at two lengths. Groups that are fitted apart count as
// independent.
void test_with_clusters(const Analysis& analysis, GroupTest& test) {
  const Scales& scales = analysis.fits[0].cells.scales;
  const std::vector<Link>& links = analysis.fits[0].model->likelihood.links();
  std::vector<double> lengths;
  for (const int place : {0, 1}) {
    if (links[place].least < links[place].most) lengths.push_back(place == 0 ? scales.shortest : scales.longest);
  }
  const auto each = std::ssize(lengths);
  const auto groups = std::ssize(analysis.tags.groups);
  std::vector<Expansion> growths;
  double clusters = 0;
  for (const Fit& fit : analysis.fits) clusters = std::max<double>(clusters, fit.cells.clusters);
  for (Eigen::Index group = 0; group < groups; ++group) {
    const auto [fit, own] = analysis.place_of(group);
    for (const double length : lengths)
      growths.push_back(
          increment_from(*fit.model, own, length, scales.mean_liberty, scales).coordinate(fit.maximum.point));
  }
  const auto covariance_of = [&](Eigen::Index a, Eigen::Index b) {
    const Fit& fit = analysis.place_of(a / each).first;
    return &fit == &analysis.place_of(b / each).first
               ? growths[a].gradient.dot(fit.covariance().matrix * growths[b].gradient)
               : 0;
  };
  const Eigen::Index size = each * (groups - 1);
  if (size == 0) return;
  Eigen::VectorXd contrasts(size);
  Eigen::MatrixXd covariance(size, size);
  for (Eigen::Index i = 0; i < size; ++i) {
    contrasts[i] = growths[each + i].value - growths[i % each].value;
    for (Eigen::Index j = 0; j < size; ++j) {
      covariance(i, j) = covariance_of(each + i, each + j) - covariance_of(each + i, j % each) -
                         covariance_of(i % each, each + j) + covariance_of(i % each, j % each);
    }
  }
  // Hotelling's correction, for a covariance from so many clusters (Korn & Graubard 1990).
  const double df = clusters - size;
  const auto wald = inference::wald_test(contrasts * std::sqrt(df / (clusters - 1)), covariance, df);
  test = {wald.statistic * size, static_cast<double>(size), wald.p, test.converged};
}

}  // namespace

Analysis::Analysis(const Sample& sample, Options given)
    : tags(tags_of(sample, given)), choices(choices_for(std::move(given), tags)) {
  const std::size_t groups = tags.groups.size();
  const bool apart = options.model == ModelKind::kLaslett;
  for (std::size_t fit = 0; fit < (apart ? groups : 1); ++fit) {
    Grouping grouping(groups);
    for (std::size_t group = 0; group < groups; ++group) {
      if (!apart || group == fit) grouping[group] = apart ? 0 : group;
    }
    fits.emplace_back(tags, options, grouping);
  }
  if (tags.clustered) check_clusters(tags, sample.roles.at("cluster").name);
}

void Analysis::record_searches(std::vector<std::vector<Peak>> found) {
  for (std::size_t i = 0; i < fits.size(); ++i) {
    std::vector<Peak>& peaks = found[i];
    if (options.terms) peaks.erase(peaks.begin(), peaks.end() - 1);
    // A model needs more pairs than parameters, and one that did not converge is chosen only if none did.
    const auto standing = [&](const Peak& peak) {
      return std::tuple(peak.parameters >= fits[i].cells.pair_count, !peak.converged, peak.aic());
    };
    Peak& best = *std::min_element(peaks.begin(), peaks.end(),
                                   [&](const Peak& a, const Peak& b) { return standing(a) < standing(b); });
    fits[i].settle_on(best);
    best = fits[i].peak;
    if (options.model == ModelKind::kFrancis) models = std::move(peaks);
    for (Reported& reported : fits[i].model->reported(fits[i].peak.values)) {
      const std::optional group = reported.group ? std::optional(i + *reported.group) : std::nullopt;
      parameters.push_back({&fits[i], std::move(reported), group});
    }
  }
}

std::size_t Analysis::refit_count() const {
  std::size_t count = 0;
  for (const Fit& fit : fits) count += fit.refit_count();
  return count;
}

Refit Analysis::refit(std::size_t task) const {
  auto fit = fits.begin();
  for (; task >= fit->refit_count(); ++fit) task -= fit->refit_count();
  const inference::LocalMaximum found = fit->refit(task);
  return {{found.point.begin(), found.point.end()}, found.converged};
}

void Analysis::record_refits(const std::vector<Refit>& refits) {
  auto next = refits.begin();
  for (Fit& fit : fits) {
    std::vector<inference::LocalMaximum> own;
    for (; own.size() < fit.refit_count(); ++next)
      own.push_back(
          {Eigen::Map<const Eigen::VectorXd>(next->point.data(), std::ssize(next->point)), kNone, next->converged});
    fit.record_refits(own);
  }
}

std::pair<const Fit&, std::size_t> Analysis::place_of(std::size_t group) const {
  if (fits.size() > 1) return {fits[group], 0};
  return {fits[0], group};
}

bool Analysis::levels_off(std::size_t group) const {
  const auto [fit, own] = place_of(group);
  const GrowthRate<double> growth = growth_of(*fit.model, fit.peak.values, own);
  return growth.rate > 0;
}

Estimate Analysis::interval(std::size_t index) const {
  const auto& [fit, reported, group, unset] = parameters[index];
  // Francis's growth may quicken with length, which no Linf and K describe.
  if (options.model == ModelKind::kFrancis && !reported.place && !levels_off(group.value_or(0))) return {};
  return fit->estimate_of(reported, options.profile);
}

// With clusters it is Wald's test, of the growth parameters.
std::optional<GroupTest> Analysis::test_groups() const {
  const std::size_t groups = tags.groups.size();
  if (groups < 2) return std::nullopt;
  GroupTest test{.converged = std::all_of(fits.begin(), fits.end(), [](const Fit& fit) { return fit.peak.converged; })};
  if (tags.clustered) {
    test_with_clusters(*this, test);
  } else {
    const Peak pooled = Fit(tags, options, Grouping(groups, 0)).search(fits[0].peak.terms).back();
    double gain = -pooled.log_likelihood;
    test.df = -pooled.parameters;
    for (const Fit& fit : fits) {
      gain += fit.peak.log_likelihood;
      test.df += fit.peak.parameters;
    }
    test.chi_squared = 2 * std::max(gain, 0.0);
    test.p = inference::likelihood_ratio_test(test.chi_squared, test.df).p;
    test.converged &= pooled.converged;
  }
  return test.df > 0 ? std::optional(test) : std::nullopt;
}

}  // namespace annuli::increment
