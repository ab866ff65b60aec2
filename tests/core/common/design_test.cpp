// A sampling design's weights against sums by hand, and its variances against closed forms and each other.
#include <catch2/catch.hpp>
#include <cmath>
#include <numeric>

#include "data/moments.hpp"
#include "data/sampling_design.hpp"

using namespace annuli;

namespace {

constexpr int kUnfitted = -1;

struct CaughtRow {
  double length;
  double count;
  double phase = kMeasuredOnly;
  int age = kUnfitted;
  double cluster = 0;
  double stratum = 0;
  double weight = 1;
  std::uint32_t line = 0;  // 0 for a line of its own.
};

using CaughtRows = std::vector<CaughtRow>;

CaughtRow aged_row(double length, double count, int age = 0, double stratum = 0) {
  return {length, count, kMeasuredAndAged, age, 0, stratum};
}

// Each fitted row is a cell.
SamplingDesign design_from(const CaughtRows& rows, const std::optional<Subsample>& subsample, bool clustered = false) {
  Sample sample;
  Sample measured;
  CellMembers cells;
  for (const CaughtRow& row : rows) {
    const std::uint32_t line = row.line > 0 ? row.line : measured.size() + 2;
    const auto add_to = [&](Sample& to) {
      to.lines.push_back(line);
      for (const auto& [role, value] : {std::pair{"length", row.length},
                                        {"count", row.count},
                                        {"phase", row.phase},
                                        {"stratum", row.stratum},
                                        {"samplingWeight", row.weight}})
        to.roles[role].values.push_back(value);
      if (clustered) to.roles["cluster"].values.push_back(row.cluster);
    };
    add_to(measured);
    if (row.age == kUnfitted) continue;
    const auto index = static_cast<std::uint32_t>(sample.size());
    cells.members.push_back({index, index, row.count});
    cells.age_classes.push_back(row.age);
    add_to(sample);
  }
  if (clustered) {
    const std::vector<double>& codes = measured.values("cluster");
    sample.roles["cluster"].labels.resize(static_cast<std::size_t>(*std::max_element(codes.begin(), codes.end())) + 1);
  }
  sample.measured = std::make_shared<Sample>(std::move(measured));
  return {sample, cells, subsample};
}

// The weights must be these, scaled to the number of fitted fish.
void check_weights(const CaughtRows& rows, const std::optional<Subsample>& subsample, std::vector<double> expected) {
  double fish = 0;
  for (const CaughtRow& row : rows) fish += row.age == kUnfitted ? 0 : row.count;
  const double total = std::accumulate(expected.begin(), expected.end(), 0.0);
  for (double& weight : expected) weight *= fish / total;
  for (const bool clustered : {false, true})
    CHECK_THAT(design_from(rows, subsample, clustered).weights(), Catch::Approx(expected));
}

// The weighted mean of a value of each fitted row, and its variances.
struct MeanOfRows {
  template <class ValueOf>
  MeanOfRows(const CaughtRows& rows, const std::optional<Subsample>& subsample, bool clustered, ValueOf value_of)
      : design(design_from(rows, subsample, clustered)) {
    for (const CaughtRow& row : rows) {
      if (row.age != kUnfitted) values.push_back(value_of(row));
    }
    const std::vector<double> weights = design.weights();
    fish = std::accumulate(weights.begin(), weights.end(), 0.0);
    mean = under(weights);
  }

  double under(const std::vector<double>& weights) const {
    return std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0) / fish;
  }

  // By unit: its influence and its factor.
  std::vector<std::pair<double, double>> influences() const {
    std::vector<std::pair<double, double>> found;
    design.linearise(
        SamplingDesign::kForFit, 1,
        [&](std::size_t cell, SparseVector& score) {
          score.push_back({0, (values[cell] - mean) / fish});
        },
        [&](const SparseVector& influence, double factor) {
          found.emplace_back(influence.empty() ? 0 : influence[0].value, factor);
        });
    return found;
  }

  double linearised() const {
    double variance = 0;
    for (const auto& [influence, factor] : influences()) variance += factor * influence * influence;
    return variance;
  }

  double jackknifed() const {
    double variance = 0;
    design.jackknife(SamplingDesign::kForFit, [&](const std::vector<double>& weights, double factor) {
      variance += factor * std::pow(under(weights) - mean, 2);
    });
    return variance;
  }

  double bootstrapped() const {
    Random random(1);
    Moments means;
    for (int draw = 0; draw < 3000; ++draw) means.add(under(design.resampled_weights(random)));
    return means.squares / means.weight;
  }

  SamplingDesign design;
  std::vector<double> values;
  double fish;
  double mean;
};

double length_in(const CaughtRow& row) { return row.length; }
double age_in(const CaughtRow& row) { return row.age; }

// Hauls of equal size. With a quota, fish are aged until their bin of 50 has that many.
CaughtRows hauls_of(int hauls, int fish, int quota = 0) {
  Random random(7);
  CaughtRows rows;
  std::vector<double> effects(hauls);
  for (double& effect : effects) effect = 12 * random.normal();
  std::map<double, int> taken;
  for (int i = 0; i < hauls * fish; ++i) {
    const int age = static_cast<int>(std::min(random.below(5), random.below(5)));
    const double length = std::clamp(150 + 50 * age + effects[i % hauls] + 25 * random.normal(), 100.0, 399.0);
    const bool aged = quota == 0 || ++taken[std::floor(length / 50)] <= quota;
    rows.push_back({length, 1, aged ? kMeasuredAndAged : kMeasuredOnly, aged ? age : kUnfitted, 1.0 * (i % hauls)});
  }
  return rows;
}

// As a trawl survey lists them: all the fish as length records, and the aged ones again.
CaughtRows listed_apart(const CaughtRows& rows) {
  CaughtRows apart;
  for (CaughtRow row : rows) {
    apart.push_back({row.length, row.count, kMeasuredOnly, kUnfitted, row.cluster, row.stratum, row.weight});
    row.phase = kAgedOnly;
    if (row.age != kUnfitted) apart.push_back(row);
  }
  return apart;
}

}  // namespace

TEST_CASE("an aged fish stands for the measured fish of its bin") {
  const Subsample tens{10};
  check_weights({aged_row(10, 1), aged_row(19, 3), {15, 8}, aged_row(20, 2)}, tens, {3, 9, 2});
  SECTION("an empty bin joins the nearest, and the lower of two") {
    check_weights({{5, 1}, aged_row(15, 1), {25, 2}, {35, 4}, {45, 8}, aged_row(55, 1), {95, 16}}, tens, {8, 25});
  }
  SECTION("within its stratum") {
    check_weights({aged_row(15, 1),
                   {55, 4},
                   aged_row(55, 1, 0, 1),
                   {15, 2, kMeasuredOnly, kUnfitted, 0, 1},
                   {55, 99, kMeasuredOnly, kUnfitted, 0, 2}},
                  tens, {5, 3});
  }
  SECTION("a length on a bound is in the bin above, whatever the rounding") {
    check_weights({aged_row(0.29, 1), aged_row(0.3, 1), {0.35, 4}}, Subsample{0.1}, {1, 5});
  }
  SECTION("aged fish that are not fitted take their share") {
    check_weights(
        {aged_row(15, 1), aged_row(15, 3, kUnfitted), {15, 8}, aged_row(25, 1), aged_row(35, 1, kUnfitted), {35, 50}},
        tens, {3, 1});
  }
  SECTION("fish listed apart from the catch are not counted twice, and weigh at least 1") {
    check_weights({{15, 2, kAgedOnly, 0}, {15, 10}, {25, 4, kAgedOnly, 0}, {25, 1.5}, {35, 1, kAgedOnly, 0}}, tens,
                  {10, 4, 1});
  }
  SECTION("both kinds of aged fish may be in one sample") {
    check_weights({{15, 2, kAgedOnly, 0}, {15, 10}, aged_row(25, 4), {25, 2}}, tens, {10, 6});
  }
  SECTION("a line of a wide table may hold fish that are fitted and fish that are not") {
    CaughtRows rows{aged_row(15, 1), aged_row(15, 3, kUnfitted), {15, 8}, aged_row(25, 1)};
    rows[0].line = rows[1].line = 99;
    check_weights(rows, tens, {3, 1});
  }
  SECTION("sampling weights count in both phases") {
    CaughtRows rows{aged_row(15, 1), aged_row(16, 1), {15, 4}, aged_row(25, 1)};
    rows[0].weight = 3;
    rows[2].weight = 2;
    check_weights(rows, tens, {9, 3, 1});
    check_weights(rows, std::nullopt, {3, 1, 1});
  }
}

TEST_CASE("balanced ages count as their aged fish") {
  const CaughtRows rows{aged_row(15, 2, 0), {15, 18}, aged_row(25, 1, 0),
                        aged_row(25, 1, 1), {25, 8},  aged_row(35, 1, 1)};
  check_weights(rows, Subsample{10, true}, {3 * 20 / 25.0, 3 * 5 / 25.0, 2 * 5 / 6.0, 2 / 6.0});
  CHECK(design_from(rows, Subsample{10, true}).weights(SamplingDesign::kAsCaught) ==
        design_from(rows, Subsample{10}).weights());
}

TEST_CASE("units are counted, and the heaviest is found") {
  const CaughtRows rows{{15, 1, kMeasuredAndAged, 0, 0},
                        {15, 1, kMeasuredAndAged, 1, 0},
                        {25, 2, kMeasuredAndAged, 1, 1},
                        {15, 6, kMeasuredOnly, kUnfitted, 3}};
  const SamplingDesign design = design_from(rows, Subsample{10}, true);
  CHECK(design.units() == 3);
  CHECK(design.units_by_class({0, 1, 1}, 2) == std::vector<double>{1, 2});
  CHECK(design.heaviest_cluster().cluster == 0);
  CHECK(design.heaviest_cluster().share == Approx(0.8));
  CHECK(design_from(rows, std::nullopt, true).units() == 2);
  CHECK(design_from(rows, Subsample{10}).units() == 10);
}

TEST_CASE("the variance of a mean of equal clusters is that of the clusters' means") {
  const int fish = GENERATE(1, 8);
  const CaughtRows rows = hauls_of(30, fish);
  std::vector<Moments> hauls(30);
  for (const CaughtRow& row : rows) hauls[static_cast<std::size_t>(row.cluster)].add(row.length);
  Moments means;
  for (const Moments& haul : hauls) means.add(haul.mean);
  const double expected = means.squares / 29 / 30;
  const MeanOfRows mean(rows, std::nullopt, fish > 1, length_in);
  CHECK(mean.jackknifed() == Approx(expected));
  CHECK(mean.linearised() == Approx(expected));
  CHECK(mean.bootstrapped() == Approx(expected).epsilon(0.08));
}

TEST_CASE("a row of several fish is several units") {
  const MeanOfRows mean({aged_row(10, 6), aged_row(20, 4)}, std::nullopt, false, length_in);
  const double expected = (6 * 16 + 4 * 36) / 9.0 / 10;
  CHECK(mean.jackknifed() == Approx(expected));
  CHECK(mean.linearised() == Approx(expected));
  CHECK(mean.bootstrapped() == Approx(expected).epsilon(0.08));
}

// Cochran (1977), chapter 12: the variance within the bins, and that between them over the fish measured.
TEST_CASE("the variance of a two-phase mean is that of double sampling") {
  const CaughtRows rows = hauls_of(1, 3000, 60);
  std::map<double, std::pair<double, Moments>> bins;
  for (const CaughtRow& row : rows) {
    auto& [share, ages] = bins[std::floor(row.length / 50)];
    share += 1.0 / 3000;
    if (row.age != kUnfitted) ages.add(row.age);
  }
  Moments between;
  double expected = 0;
  for (const auto& [index, bin] : bins) {
    const auto& [share, ages] = bin;
    between.add(ages.mean, share);
    expected += share * share * ages.squares / (ages.weight - 1) / ages.weight;
  }
  expected += between.squares / 3000;
  const MeanOfRows mean(rows, Subsample{50}, false, age_in);
  CHECK(mean.mean == Approx(between.mean));
  CHECK(mean.linearised() == Approx(expected).epsilon(0.025));
  CHECK(mean.jackknifed() == Approx(expected).epsilon(0.025));
  CHECK(mean.bootstrapped() == Approx(expected).epsilon(0.08));
}

TEST_CASE("the three variances agree for a subsample of hauls") {
  const CaughtRows rows = hauls_of(100, 30, 100);
  const Subsample subsample{50, GENERATE(false, true)};
  const MeanOfRows mean(rows, subsample, true, length_in);
  CHECK(mean.jackknifed() == Approx(mean.linearised()).epsilon(0.05));
  CHECK(mean.bootstrapped() == Approx(mean.linearised()).epsilon(0.1));
}

TEST_CASE("a cluster's influence is the derivative by its counts") {
  constexpr double kStep = 1e-5;
  const Subsample subsample{GENERATE(50.0, 7.0), GENERATE(false, true)};
  CaughtRows rows = hauls_of(6, 60, 12);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i].stratum = static_cast<double>(i % 7 == 0);
    rows[i].weight = 1 + rows[i].cluster / 4;
  }
  if (GENERATE(false, true)) {
    rows = listed_apart(rows);
    // Some bins then have fewer fish in the catch than were aged, and none has just as many.
    for (CaughtRow& row : rows) row.count = row.phase == kMeasuredOnly ? 0.61 : 1;
  }
  for (std::size_t i = 0; i < rows.size(); i += 11) rows[i].age = kUnfitted;
  const auto influences = MeanOfRows(rows, subsample, true, length_in).influences();
  REQUIRE(influences.size() == 6);
  for (int haul = 0; haul < 6; ++haul) {
    const auto moved = [&](double by) {
      CaughtRows changed = rows;
      for (CaughtRow& row : changed) row.count *= row.cluster == haul ? 1 + by : 1;
      return MeanOfRows(changed, subsample, true, length_in).mean;
    };
    CHECK(influences[haul].first == Approx((moved(kStep) - moved(-kStep)) / (2 * kStep)).margin(1e-5));
  }
}

TEST_CASE("the jackknife makes the weights afresh") {
  const CaughtRows rows = hauls_of(5, 30, 3);
  const Subsample subsample{20, GENERATE(false, true)};
  const MeanOfRows mean(rows, subsample, true, length_in);
  double expected = 0;
  for (int haul = 0; haul < 5; ++haul) {
    CaughtRows left = rows;
    std::erase_if(left, [&](const CaughtRow& row) { return row.cluster == haul; });
    expected += 0.8 * std::pow(MeanOfRows(left, subsample, true, length_in).mean - mean.mean, 2);
  }
  CHECK(mean.jackknifed() == Approx(expected));
}
