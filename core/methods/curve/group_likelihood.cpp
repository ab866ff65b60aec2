#include "methods/curve/group_likelihood.hpp"

#include <algorithm>

namespace annuli::curve {

GroupLikelihood::GroupLikelihood(const Model& model, std::size_t group, const Unknowns& unknowns)
    : model_(model),
      group_(group),
      unknowns_(unknowns),
      curve_(model, group, unknowns.coordinates),
      sigma_(model, curve_, unknowns.log_sigma, unknowns.log_old_cv) {
  for (const double root : unknowns.root_shares) {
    densities_.push_back(density_at(model.observation->readings->youngest + static_cast<double>(densities_.size())));
    log_shares_.push_back(2 * std::log(std::abs(root)));
  }
  log_terms_.resize(densities_.size());
}

GroupLikelihood::Density GroupLikelihood::density_at(double age) const {
  const CurveDual length = curve_.length(age);
  const CurveDual centre = model_.centre(length);
  const LogSigma sigma = sigma_.at(length);
  Density density{age, {}, sigma.slopes, lengths_at(model_, centre.value, sigma.value)};
  std::copy_n(centre.gradient.begin(), kMostParameters, density.centre.begin());
  if (model_.observation && model_.observation->selectivity)
    density.caught = model_.observation->selectivity->caught_of(density.fish);
  density.log_divisor =
      density.caught.log_share + std::log(density.fish.sd / (density.fish.in_logs ? 1 : model_.scales.longest));
  return density;
}

GroupLikelihood::Terms GroupLikelihood::terms_of(const Density& density, double z, double square) const {
  const Caught& caught = density.caught;
  const bool cv = model_.design.errors == Errors::kCv;
  // How far the centre moves the mean, in standard deviations.
  const double reach = (cv ? density.fish.mean : 1) / density.fish.sd;
  Terms terms{.value = -square / 2 - density.log_divisor,
              .centre = reach * (z - caught.mean),
              .sigma = square - caught.mean_square,
              .centre_centre = -reach * reach * caught.variance,
              .centre_sigma = -reach * (2 * (z - caught.mean) + caught.covariance),
              .sigma_sigma = -2 * (square - caught.mean_square) - caught.square_variance};
  if (!cv) return terms;
  // The centre moves the log of the standard deviation too.
  terms.centre_centre += terms.centre + 2 * terms.centre_sigma + terms.sigma_sigma;
  terms.centre_sigma += terms.sigma_sigma;
  terms.centre += terms.sigma;
  return terms;
}

double GroupLikelihood::observed(const Record& record) const {
  return model_.design.errors == Errors::kLognormal ? std::log(record.length) : record.length;
}

double GroupLikelihood::weigh_ages(const Record& record) {
  // An age this far behind in log-likelihood changes no digit that matters. The upper bound only stops an overflow.
  constexpr double kNegligible = -25;
  constexpr double kMostLead = 200;
  const std::span<const LogChance> chances = unknowns_.chances->of(record.pattern);
  const double length = observed(record);
  const auto z_at = [&](int index) { return (length - densities_[index].fish.mean) / densities_[index].fish.sd; };
  const int ages = static_cast<int>(densities_.size());
  double highest = -HUGE_VAL;
  for (int index = 0; index < ages; ++index) {
    const double z = z_at(index);
    log_terms_[index] = chances[index].value - z * z / 2 - densities_[index].log_divisor;
    highest = std::max(highest, log_terms_[index] + log_shares_[index]);
  }
  candidates_.clear();
  double total = 0;
  for (int index = 0; index < ages; ++index) {
    if (!(log_terms_[index] - highest > kNegligible)) continue;
    const double z = z_at(index);
    const double ratio = std::exp(std::min(log_terms_[index] - highest, kMostLead));
    candidates_.push_back({index, ratio, terms_of(densities_[index], z, z * z)});
    total += ratio * unknowns_.root_shares[index] * unknowns_.root_shares[index];
  }

  score_.resize(kFirstSharePlace);
  for (std::size_t place = 0; place < kFirstSharePlace; ++place) score_[place] = {place, 0};
  for (auto& [index, ratio, terms] : candidates_) {
    ratio /= total;
    const double root = unknowns_.root_shares[index];
    const double belief = root * root * ratio;
    for (int place = 0; place < kLengthUnknowns; ++place)
      score_[place].value += belief * densities_[index].slope(place, terms.centre, terms.sigma);
    score_[kLogReadingCvPlace].value += belief * chances[index].slope;
    score_.push_back({static_cast<std::size_t>(kFirstSharePlace + index), 2 * root * ratio});
  }
  return highest + std::log(total);
}

// To the lower triangle.
void GroupLikelihood::add_age(const Density& density, const Terms& terms, double weight, Expansion& sum) const {
  for (int i = 0; i < kLengthUnknowns; ++i) {
    const double by_centre = weight * density.slope(i, terms.centre_centre, terms.centre_sigma);
    const double by_sigma = weight * density.slope(i, terms.centre_sigma, terms.sigma_sigma);
    for (int j = 0; j <= i; ++j) sum.hessian(i, j) += density.slope(j, by_centre, by_sigma);
  }
}

std::vector<GroupLikelihood::Pull> GroupLikelihood::add_known_ages(Expansion& sum) {
  std::vector<Pull> pulls;
  densities_.clear();
  for (const auto& [age, lengths] : model_.parts[group_].cells) {
    const Density& density = densities_.emplace_back(density_at(age));
    const double z = (lengths.mean - density.fish.mean) / density.fish.sd;
    const Terms terms =
        terms_of(density, z, z * z + lengths.squares / lengths.weight / (density.fish.sd * density.fish.sd));
    pulls.emplace_back(lengths.weight * terms.centre, lengths.weight * terms.sigma);
    sum.value += lengths.weight * terms.value;
    for (int place = 0; place < kLengthUnknowns; ++place)
      sum.gradient[place] += lengths.weight * density.slope(place, terms.centre, terms.sigma);
    add_age(density, terms, lengths.weight, sum);
  }
  return pulls;
}

// The Hessian of a log mixture is the mixture's own second derivatives over its value, less the square of the score.
std::vector<GroupLikelihood::Pull> GroupLikelihood::add_misread_ages(Expansion& sum) {
  // Over fish, the weight times the candidate's ratio times each derivative of its likelihood, relative to itself.
  struct AgeSums : Terms {
    double reading = 0;
    double reading_centre = 0;
    double reading_sigma = 0;
    double reading_reading = 0;
  };
  std::vector<AgeSums> ages(densities_.size());
  const Model::Part& part = model_.parts[group_];
  double fish = 0;
  for (std::size_t i = 0; i < part.records.size(); ++i) {
    const double weight = part.weights.empty() ? part.records[i].count : part.weights[i];
    if (weight == 0) continue;
    fish += weight;
    sum.value += weight * weigh_ages(part.records[i]);
    for (std::size_t a = 0; a < score_.size(); ++a) {
      const double weighted = weight * score_[a].value;
      if (weighted == 0) continue;
      const auto place = static_cast<Eigen::Index>(score_[a].index);
      sum.gradient[place] += weighted;
      double* column = sum.hessian.col(place).data();
      for (std::size_t b = a; b < score_.size(); ++b) column[score_[b].index] -= weighted * score_[b].value;
    }
    for (const auto& [index, ratio, terms] : candidates_) {
      const LogChance& read = unknowns_.chances->of(part.records[i].pattern)[index];
      const double factor = weight * ratio;
      AgeSums& age = ages[index];
      age.value += factor;
      age.centre += factor * terms.centre;
      age.sigma += factor * terms.sigma;
      age.reading += factor * read.slope;
      age.centre_centre += factor * (terms.centre_centre + terms.centre * terms.centre);
      age.centre_sigma += factor * (terms.centre_sigma + terms.centre * terms.sigma);
      age.sigma_sigma += factor * (terms.sigma_sigma + terms.sigma * terms.sigma);
      age.reading_centre += factor * read.slope * terms.centre;
      age.reading_sigma += factor * read.slope * terms.sigma;
      age.reading_reading += factor * (read.curvature + read.slope * read.slope);
    }
  }

  std::vector<Pull> pulls;
  sum.value += fish;
  for (std::size_t index = 0; index < ages.size(); ++index) {
    const AgeSums& age = ages[index];
    const auto place = static_cast<Eigen::Index>(kFirstSharePlace + index);
    const double root = unknowns_.root_shares[index];
    const double share = root * root;
    pulls.emplace_back(share * age.centre, share * age.sigma);
    sum.value -= fish * share;
    sum.gradient[place] -= 2 * fish * root;
    add_age(densities_[index], age, share, sum);
    for (int other = 0; other < kLengthUnknowns; ++other) {
      sum.hessian(kLogReadingCvPlace, other) +=
          share * densities_[index].slope(other, age.reading_centre, age.reading_sigma);
      sum.hessian(place, other) += 2 * root * densities_[index].slope(other, age.centre, age.sigma);
    }
    sum.hessian(kLogReadingCvPlace, kLogReadingCvPlace) += share * age.reading_reading;

    sum.hessian(place, kLogReadingCvPlace) += 2 * root * age.reading;
    sum.hessian(place, place) += 2 * (age.value - fish);
  }
  return pulls;
}

// What the second derivatives of the centres and the log sigmas add, by forward differences of their first.
void GroupLikelihood::add_curvature(const std::vector<Pull>& pulls, Expansion& sum) const {
  // Near the root of a double's precision, for coordinates of about 1.
  constexpr double kStep = 1e-7;
  for (int i = 0; i < kLengthUnknowns; ++i) {
    const bool is_slot = i < kMostParameters;
    if (is_slot ? i >= model_.design.size() || model_.design.fixed[i] : !model_.has_two_cvs()) continue;
    Unknowns moved = unknowns_;
    (is_slot ? moved.coordinates[i] : i == kLogSigmaPlace ? moved.log_sigma : moved.log_old_cv) += kStep;
    const GroupCurve curve(model_, group_, moved.coordinates);
    const GroupSigma sigma(model_, curve, moved.log_sigma, moved.log_old_cv);
    LengthSlopes change{};
    for (std::size_t k = 0; k < pulls.size(); ++k) {
      const Density& here = densities_[k];
      const CurveDual length = curve.length(here.age);
      const CurveDual centre = model_.centre(length);
      const LengthSlopes sigma_slopes = sigma.at(length).slopes;
      for (int j = 0; j < kMostParameters; ++j) change[j] += pulls[k].first * (centre.gradient[j] - here.centre[j]);
      for (int j = 0; j < kLengthUnknowns; ++j) change[j] += pulls[k].second * (sigma_slopes[j] - here.sigma[j]);
    }
    // Each mixed derivative is met twice.
    for (int j = 0; j < kLengthUnknowns; ++j)
      sum.hessian(std::max(i, j), std::min(i, j)) += change[j] / kStep / (i == j ? 1 : 2);
  }
}

Expansion GroupLikelihood::expand(bool curved) {
  const auto size = static_cast<Eigen::Index>(kFirstSharePlace + unknowns_.root_shares.size());
  Expansion sum{{}, 0, Eigen::VectorXd::Zero(size), Eigen::MatrixXd::Zero(size, size)};
  const std::vector<Pull> pulls = unknowns_.chances == nullptr ? add_known_ages(sum) : add_misread_ages(sum);
  if (curved) add_curvature(pulls, sum);
  for (Eigen::Index i = 0; i < size; ++i) {
    for (Eigen::Index j = 0; j < i; ++j) sum.hessian(j, i) = sum.hessian(i, j);
  }
  return sum;
}

const SparseVector& GroupLikelihood::score(const Record& record) {
  if (unknowns_.chances != nullptr) {
    weigh_ages(record);
    for (std::size_t index = 0; index < densities_.size(); ++index)
      score_.push_back({kFirstSharePlace + index, -2 * unknowns_.root_shares[index]});
    return score_;
  }
  if (densities_.empty() || densities_.back().age != record.age) densities_ = {density_at(record.age)};
  const Density& density = densities_.back();
  const double z = (observed(record) - density.fish.mean) / density.fish.sd;
  const Terms terms = terms_of(density, z, z * z);
  score_.clear();
  for (int place = 0; place < kLengthUnknowns; ++place)
    score_.push_back({static_cast<std::size_t>(place), density.slope(place, terms.centre, terms.sigma)});
  return score_;
}

double GroupLikelihood::likeliest_age(const Record& record) {
  if (unknowns_.chances == nullptr) return record.age;
  weigh_ages(record);
  std::size_t best = 0;
  for (std::size_t index = 1; index < densities_.size(); ++index) {
    if (log_terms_[index] + log_shares_[index] > log_terms_[best] + log_shares_[best]) best = index;
  }
  return densities_[best].age;
}

}  // namespace annuli::curve
