#include "api/design.hpp"

#include <set>

#include "data/estimate.hpp"

namespace annuli {
namespace {

std::string percent(double share) { return show(100 * share, 2) + " %"; }

// The unit that carries too much of the weight, if any. Among few units, an even share is already large.
std::optional<SamplingDesign::Heaviest> too_heavy(const SamplingDesign& design) {
  constexpr double kHeavyShare = 0.25;
  const SamplingDesign::Heaviest heaviest = design.heaviest_cluster();
  return heaviest.share >= std::max(kHeavyShare, 2 / design.units()) ? std::optional(heaviest) : std::nullopt;
}

void warn_of_clusters(Warnings& warnings, const SamplingDesign& design, const Column& cluster, double aged_clusters) {
  constexpr double kFewClusters = 15;

  if (aged_clusters < kFewClusters) {
    warnings.push_back({"few-clusters", Severity::kCaution,
                        "The aged fish come from only " + show(aged_clusters) + " clusters of \"" + cluster.name +
                            "\". The intervals rest on the differences between so few, so they are wide, and "
                            "themselves uncertain. More hauls would help; more fish from each would not."});
  }
  const auto heavy = too_heavy(design);
  if (!heavy) return;
  warnings.push_back(
      {"heavy-cluster", Severity::kCaution,
       "The cluster " + cluster.labels[heavy->cluster] + " of \"" + cluster.name + "\" carries " +
           percent(heavy->share) +
           " of the weight. The estimates lean on it, and the intervals may be too narrow. Compare a fit without it."});
}

// Where the measured fish went.
struct BinAccount {
  double measured = 0;
  double aged = 0;
  double moved = 0;
  double lost = 0;
  double unmeasured = 0;              // The aged fish of strata in which none was measured.
  std::set<std::string> lost_strata;  // Those with no aged fish.
  std::set<std::string> unmeasured_strata;
};

BinAccount account_of(const SamplingDesign& design, const Sample& sample) {
  const LengthBins& bins = design.bins();
  const BinTotals& totals = design.totals();
  const Raising raising = bins.raising(totals);
  const auto label_of = [&](std::size_t bin) {
    return sample.has("stratum") ? sample.roles.at("stratum").labels[static_cast<std::size_t>(bins[bin].stratum)] : "";
  };
  std::set<double> measured_strata;
  for (std::size_t bin = 0; bin < bins.size(); ++bin) {
    if (totals.measured[bin] > 0) measured_strata.insert(bins[bin].stratum);
  }
  BinAccount account;
  for (std::size_t bin = 0; bin < bins.size(); ++bin) {
    account.measured += totals.measured[bin];
    account.aged += totals.aged[bin];
    if (raising.joins[bin] == Raising::kNowhere) {
      account.lost += totals.measured[bin];
      account.lost_strata.insert(label_of(bin));
    } else if (raising.joins[bin] != bin) {
      account.moved += totals.measured[bin];
    } else if (!measured_strata.contains(bins[bin].stratum)) {
      account.unmeasured += totals.aged[bin];
      account.unmeasured_strata.insert(label_of(bin));
    }
  }
  return account;
}

double sum_of_measured(const Sample& measured) {
  const std::vector<double>& phases = measured.values("phase");
  const std::vector<double> counts = measured.values_or("count", 1);
  double sum = 0;
  for (std::size_t row = 0; row < phases.size(); ++row) sum += phases[row] == kAgedOnly ? 0 : counts[row];
  return std::round(sum);
}

void warn_of_bins(Warnings& warnings, const BinAccount& account) {
  constexpr double kTroublingShare = 0.05;
  const auto names = [](const std::set<std::string>& strata) { return listed({strata.begin(), strata.end()}, 6); };
  const auto severity_for = [&](double fish) {
    return fish > kTroublingShare * account.measured ? Severity::kCaution : Severity::kNote;
  };
  if (account.measured <= account.aged * (1 + 1e-12) && account.moved + account.lost == 0) {
    warnings.push_back({"option-unused", Severity::kCaution,
                        "The option \"subsample\" raised nothing, for no fish was measured without being aged. Add the "
                        "unaged fish, as rows with a length and no age."});
    return;
  }
  if (account.moved > 0) {
    warnings.push_back(
        {"bins-joined", severity_for(account.moved),
         percent(account.moved / account.measured) +
             " of the measured fish are in length bins with no aged fish. Each such bin joined the nearest that has "
             "some, so its fish count with the lengths and ages found there." +
             (severity_for(account.moved) == Severity::kCaution ? " Check the width of the bins." : "")});
  }
  if (account.lost > 0) {
    warnings.push_back({"stratum-not-aged", severity_for(account.lost),
                        "No fish was aged in " + names(account.lost_strata) + ", so " +
                            percent(account.lost / account.measured) +
                            " of the measured fish have no part in the fit."});
  }
  if (account.unmeasured > 0) {
    warnings.push_back({"stratum-not-measured", Severity::kCaution,
                        "There are no length records for " + names(account.unmeasured_strata) + ", so " +
                            percent(account.unmeasured / account.aged) +
                            " of the aged fish are not raised, and count for little beside the rest. Fit them apart, "
                            "or leave them out."});
  }
}

}  // namespace

std::optional<Subsample> read_subsample(Spec& spec, Plan& plan) {
  Spec section = spec.section(
      "subsample", "Ages are from some fish of each length bin. Raises them to all the fish that were measured.");
  const auto width =
      section.optional_number("width", {1e-9, 1e12}, "The width of a length bin, in the unit of the lengths.");
  const auto within =
      section.names("within", {}, "Columns, such as year or lake, in which fish were chosen for ageing apart.");
  const bool balance =
      section.flag("balanceAges", false, "Lets each age count as its aged fish, and not as its share of the catch.");
  if (!section.given()) return std::nullopt;
  if (!width) section.refuse("width", "is needed: the width of the length bins in which fish were chosen for ageing");
  plan.subsample = {within.value_or(Spec::Names()), {}};
  return Subsample{*width, balance};
}

void report_design(Result& result, const SamplingDesign& design, const Sample& sample, double aged_clusters) {
  if (design.is_clustered()) {
    result.statistics.push_back({"clusters", design.units()});
    warn_of_clusters(result.warnings, design, sample.roles.at("cluster"), aged_clusters);
  } else if (const auto heavy = too_heavy(design)) {
    result.warnings.push_back(
        {"heavy-cluster", Severity::kCaution,
         "One fish carries " + percent(heavy->share) +
             " of the weight. The estimates lean on it, and the intervals may be too narrow. Check the " +
             (sample.has("samplingWeight") ? "weights in \"" + sample.roles.at("samplingWeight").name + "\"."
                                           : "width of the bins.")});
  }
  if (!design.subsample()) return;
  if (design.bins().size() == 1) {
    result.warnings.push_back({"option-unused", Severity::kCaution,
                               "All the fish are in one length bin, so none counts for more than another. Give the "
                               "option \"subsample.width\" in the unit of the lengths."});
  }
  const BinAccount account = account_of(design, sample);
  result.statistics = result.statistics + Row{{"measured", sum_of_measured(*sample.measured)},
                                              {"movedShare", if_known(account.moved / account.measured)}};
  warn_of_bins(result.warnings, account);
}

schema::Columns design_statistics() {
  using namespace schema;
  return {
      {"clusters", kCount, "The clusters, those with only unaged fish included.", kOptional},
      {"measured", kCount, "With `subsample`, the fish that were measured, raised to the catch in a DATRAS file.",
       kOptional},
      {"movedShare", kNumber, "The share of those whose length bin had no aged fish, and joined another.", kOptional}};
}

}  // namespace annuli
