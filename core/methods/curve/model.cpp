#include "methods/curve/model.hpp"

#include <algorithm>

namespace annuli::curve {
namespace {

bool is_anchored_coordinate(const CurveParameter& parameter, const CurveFamily& family) {
  // With a positive shape the coordinate is K less the least K that has an asymptote; see GroupCurve.
  if (parameter.kind == CurveParameter::kRate) return family.shape && *family.shape <= 0;
  return parameter.kind == CurveParameter::kShape || parameter.kind == CurveParameter::kAmplitude ||
         parameter.kind == CurveParameter::kPhase;
}

bool can_be_anchored(const Design& design) {
  for (int slot = 0; slot < design.size(); ++slot) {
    const bool held = design.fixed[slot] || (design.by_group.any() && !design.by_group[slot]);
    if (held && !is_anchored_coordinate(design.curve.parameters[slot], design.curve.family)) return false;
  }
  return design.curve.family.holds_curve;
}

// Below `least`, a hyperbola that joins the identity with the same slope and stays above 0.
CurveDual kept_positive(const CurveDual& length, double least) {
  return length.value >= least ? length : least * least / (2 * least - length);
}

template <int Size>
void add_to(System::Block& block, const CurveDual& mean, double weighted_residual, double curvature) {
  for (int i = 0; i < Size; ++i) {
    block.side[i] += weighted_residual * mean.gradient[i];
    for (int j = 0; j < Size; ++j) block.matrix[i][j] += curvature * mean.gradient[i] * mean.gradient[j];
  }
}

// This is the innermost loop of every fit, and is much quicker unrolled.
void add_to(System::Block& block, int size, const CurveDual& mean, double weighted_residual, double curvature) {
  return size == 3 ? add_to<3>(block, mean, weighted_residual, curvature)
                   : add_to<kMostParameters>(block, mean, weighted_residual, curvature);
}

// Weighs each group inversely to its mean square. `unit` is the objective over the number of fish.
void weigh_by_variance(double unit, double fish, Model::Linearisation& out) {
  out.objective = unit * fish;
  const bool cv = !out.log_slopes.empty();
  for (std::size_t group = 0; group < out.groups.size(); ++group) {
    const Model::GroupSums& own = out.groups[group];
    if (own.fish == 0) continue;
    System::Block& block = out.blocks[group];
    const Slots slopes = cv ? out.log_slopes[group] : Slots();
    const double weight = unit / own.variance();
    for (int i = 0; i < kMostParameters; ++i) {
      block.side[i] = weight * block.side[i] - unit * slopes[i];
      // The last term is the information that goes to estimating the group's CV.
      for (int j = 0; j < kMostParameters; ++j)
        block.matrix[i][j] =
            (weight + (cv ? 2 * unit : 0)) * block.matrix[i][j] - 2 * unit * slopes[i] * slopes[j] / own.fish;
    }
  }
}

}  // namespace

GroupCurve::GroupCurve(const Model& model, std::size_t group, const Slots& coordinates) : model_(model) {
  for (int slot = 0; slot < model.design.size(); ++slot) {
    values_[slot] = model.links[slot].value(CurveDual(coordinates[slot], slot));
  }
  if (!model.anchored) return;
  const CurveFamily& family = model.design.curve.family;
  const Model::Part& part = model.parts[group];
  const CurveDual shape = family.shape ? CurveDual(*family.shape) : values_[kShapeSlot];
  // A curve of positive shape has an asymptote only if K exceeds shape * rise / span.
  const CurveDual least_rate =
      shape.value > 0 ? shape * values_[kRiseSlot] / (part.last_age - part.first_age) : CurveDual(0);
  const CurveDual level = family.linear ? values_[kLevelSlot] : values_[kLevelSlot] + std::log(model.scales.longest);
  anchored_ = AnchoredCurve<CurveDual>{family.linear,
                                       family.seasonal,
                                       part.first_age,
                                       part.last_age,
                                       level,
                                       values_[kRiseSlot],
                                       values_[kRateSlot] + least_rate,
                                       shape,
                                       values_[kAmplitudeSlot],
                                       values_[kPhaseSlot]};
}

CurveDual GroupCurve::length(const CurveDual& age) const {
  return anchored_ ? anchored_->length(age) : model_.design.curve.length(values_, model_.design.constants, age);
}

CurveDual GroupCurve::age_at(double target) const {
  if (anchored_) return age_at_length(*anchored_, target);
  const double amplitude = model_.design.curve.family.seasonal ? values_[kAmplitudeSlot].value : 0;
  const Scales& scales = model_.scales;
  return age_at_length([this](const CurveDual& age) { return length(age); }, target, scales.youngest,
                       scales.youngest + scales.span, amplitude);
}

CurveDual GroupCurve::log_asymptote() const {
  // An age so great that any curve with an asymptote has reached it.
  constexpr double kSpansToAsymptote = 1e8;
  if (anchored_) return anchored_->log_asymptote();
  if (model_.design.curve.parameters[0].kind == CurveParameter::kAsymptote) return log(values_[0]);
  return log(length(model_.scales.youngest + kSpansToAsymptote * model_.scales.span));
}

CurveDual GroupCurve::rate() const {
  if (anchored_) return anchored_->rate;
  if (model_.design.curve.parameters[kRateSlot].kind == CurveParameter::kRate) return values_[kRateSlot];
  return francis_rate(values_, model_.design.constants);
}

CurveDual GroupCurve::parameter(int slot) const {
  return anchored_ ? model_.design.curve.parameters[slot].of(*anchored_, model_.design.constants) : values_[slot];
}

Model::Model(Design given, const Data& data)
    : design(std::move(given)), scales(data.scales), fish(data.fish), own_sigmas(data.own_sigmas) {
  // Bounds on the rise that keep the curve within the range of a double: in log length, and as a coordinate.
  constexpr int kMostLogRise = 600;
  constexpr int kMostRiseCoordinate = 200;
  if (data.groups.size() == 1) design.by_group = design.free();
  anchored = can_be_anchored(design);
  per_group = design.by_group;
  common = design.free() & ~per_group;
  for (const Group& group : data.groups) {
    const bool has_group_anchors = per_group.any() && group.ages > 1;
    parts.push_back({group.cells, has_group_anchors ? group.records.front().age : scales.youngest,
                     has_group_anchors ? group.records.back().age : scales.youngest + scales.span, group.records,
                     group.weights});
  }
  for (int slot = 0; slot < design.size(); ++slot) links[slot] = link_for(design.curve.parameters[slot].kind, scales);
  if (anchored) {
    const bool linear = design.curve.family.linear;
    links[kLevelSlot] = {Link::kLinear, linear ? scales.longest : 1, linear ? 0 : -kFar, kFar};
    links[kRateSlot] = link_for(CurveParameter::kRate, scales);
    // A steep sigmoid is all but 0 at the first age, so its rise in logs may be as large as a double can take.
    const double steepest = design.curve.family.shape.value_or(0) > 0 ? std::log1p(kMostLogRise) : kMostRiseCoordinate;
    links[kRiseSlot] = linear ? Link{Link::kLinear, scales.longest, 0, kFar} : Link{Link::kLog1p, 1, 0, steepest};
  } else if (design.curve.parameters[kRateSlot].kind == CurveParameter::kRate) {
    // Without old fish the optimum lies along Linf K = constant, which is straight in logarithms.
    links[kRateSlot] = {Link::kLog, 1 / scales.span, std::log(kNoRate), std::log(scales.fastest_rate * scales.span)};
  }
}

CurveDual Model::centre(const CurveDual& length) const {
  return design.errors == Errors::kNormal ? length : log(kept_positive(length, least_mean()));
}

void Model::linearise(const Coordinates& coordinates, Linearisation& out) const {
  const int size = design.size();
  const bool cv = design.errors == Errors::kCv;
  const double unit = design.errors == Errors::kNormal ? 1 / (scales.longest * scales.longest) : 1;
  out.sums = other_groups;
  out.blocks.assign(parts.size(), {});
  out.groups.assign(parts.size(), {});
  out.log_slopes.assign(cv ? parts.size() : 0, {});
  for (std::size_t group = 0; group < parts.size(); ++group) {
    const GroupCurve curve(*this, group, coordinates[group]);
    GroupSums& own = out.groups[group];
    for (const auto& [age, observed] : parts[group].cells) {
      const CurveDual mean = centre(curve.length(age));
      own.fish += observed.weight;
      if (!cv) {
        const double residual = observed.mean - mean.value;
        own.squares += unit * (observed.squares + observed.weight * residual * residual);
        add_to(out.blocks[group], size, mean, unit * observed.weight * residual, unit * observed.weight);
        continue;
      }
      const double expected = std::exp(mean.value);
      const double ratio = observed.mean / expected;
      const double scatter = observed.squares / (expected * expected);
      own.squares += scatter + observed.weight * (ratio - 1) * (ratio - 1);
      out.sums.log_means += observed.weight * std::log(expected / scales.longest);
      add_to(out.blocks[group], size, mean, scatter + observed.weight * ratio * (ratio - 1), observed.weight);
      for (int i = 0; i < size; ++i) out.log_slopes[group][i] += observed.weight * mean.gradient[i];
    }
    out.sums.squares += own.squares;
    if (own_sigmas && own.fish > 0) out.sums.log_variances += own.fish * std::log(own.variance());
  }
  const double factor = std::exp(2 * out.sums.log_means / fish);
  if (own_sigmas) return weigh_by_variance(factor * std::exp(out.sums.log_variances / fish), fish, out);
  out.objective = out.sums.squares * factor;

  const double variance = out.sums.squares / fish;
  for (std::size_t group = 0; group < out.log_slopes.size(); ++group) {
    System::Block& block = out.blocks[group];
    for (int i = 0; i < size; ++i) {
      block.side[i] = factor * (block.side[i] - variance * out.log_slopes[group][i]);
      for (double& entry : block.matrix[i]) entry *= factor * (1 + 2 * variance);
    }
  }
}

Model::Linearisation Model::linearise(const Coordinates& coordinates) const {
  Linearisation out;
  linearise(coordinates, out);
  return out;
}

Coordinates Model::constrained(Coordinates coordinates) const {
  for (int slot = 0; slot < design.size(); ++slot) {
    if (per_group[slot]) continue;
    double shared = 0;
    for (const Slots& slots : coordinates) shared += slots[slot] / coordinates.size();
    shared = std::clamp(shared, links[slot].least, links[slot].most);
    if (design.fixed[slot]) shared = links[slot].coordinate(CurveDual(*design.fixed[slot])).value;
    for (Slots& slots : coordinates) slots[slot] = shared;
  }
  return coordinates;
}

Model Model::only(std::size_t group, const Coordinates& coordinates) const {
  Model single = *this;
  single.parts[group].cells = {};
  single.other_groups = single.linearise(coordinates).sums;
  single.parts = {parts[group]};
  return single;
}

bool Model::lacks_asymptote(const Slots& coordinates) const {
  // A search towards an infinite asymptote slows and stops short of the bound, so this near in logs counts as there.
  constexpr int kMarginBelowBound = 3;
  if (anchored) return coordinates[kRateSlot] <= kNoRate && coordinates[kRiseSlot] > 0;
  const double log_ratio = GroupCurve(*this, 0, coordinates).log_asymptote().value - std::log(scales.longest);
  return !design.fixed[0] && !(log_ratio < kFar - kMarginBelowBound);
}

const Model& Reweighted::with(std::span<const double> weights) {
  for (std::size_t group = 0; group < cells_.size(); ++group) {
    Model::Part& part = model_.parts[group];
    part.weights = weights.first(part.records.size());
    weights = weights.subspan(part.records.size());
    cells_[group] = cells_of(part.records, part.weights, model_.design.errors);
    part.cells = cells_[group];
  }
  return model_;
}

}  // namespace annuli::curve
