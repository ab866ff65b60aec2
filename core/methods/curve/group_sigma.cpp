#include "methods/curve/group_sigma.hpp"

namespace annuli::curve {

LengthsAtAge lengths_at(const Model& model, double centre, double log_sigma) {
  const double sigma = std::exp(log_sigma);
  if (model.design.errors == Errors::kCv) return {std::exp(centre), sigma * std::exp(centre), false};
  const bool in_logs = model.design.errors == Errors::kLognormal;
  return {centre, in_logs ? sigma : sigma * model.scales.longest, in_logs};
}

GroupSigma::GroupSigma(const Model& model, const GroupCurve& curve, double log_sigma, double log_old_cv)
    : log_sigma_(log_sigma), log_old_cv_(log_old_cv) {
  if (!model.has_two_cvs()) return;
  const auto [young, old] = model.observation->cv_ages.value();
  reference_lengths_.emplace(curve.length(young), curve.length(old));
}

LogSigma GroupSigma::at(const CurveDual& length) const {
  LogSigma sigma{log_sigma_};
  sigma.slopes[kLogSigmaPlace] = 1;
  if (!reference_lengths_) return sigma;
  const auto& [first, last] = *reference_lengths_;
  CurveDual share = (length - first) / (last - first);
  // A flat curve gives NaN, and takes the CV of the young.
  if (!(share.value > 0 && share.value < 1)) share = CurveDual(share.value >= 1 ? 1 : 0);
  const double young = std::exp(log_sigma_);
  const double old = std::exp(log_old_cv_);
  const double cv = young + (old - young) * share.value;
  sigma.value = std::log(cv);
  for (int slot = 0; slot < kMostParameters; ++slot) sigma.slopes[slot] = (old - young) * share.gradient[slot] / cv;
  sigma.slopes[kLogSigmaPlace] = young * (1 - share.value) / cv;
  sigma.slopes[kLogOldCvPlace] = old * share.value / cv;
  return sigma;
}

}  // namespace annuli::curve
