// Adapts the step size to a target mean acceptance, by the dual averaging of Hoffman & Gelman (2014), section 3.2.
#pragma once

#include <cmath>

namespace annuli {

class DualAveraging {
 public:
  DualAveraging(double first_step, double acceptance)
      : target_acceptance_(acceptance),
        log_first_step_(std::log(first_step)),
        log_step_(log_first_step_),
        log_average_(log_first_step_) {}

  double step() const { return std::exp(log_step_); }
  double averaged_step() const { return std::exp(log_average_); }

  void update(double acceptance) {
    // The paper's gamma. It has 0.05, for a first step that may be far out; here the metric starts close to the target.
    constexpr double kShrinkage = 0.15;
    constexpr double kEarlyDamping = 10;  // The paper's t0, which steadies the first updates.
    constexpr double kForgetting = 0.75;  // The paper's kappa: how fast the average forgets early steps.
    ++updates_;
    shortfall_ += (target_acceptance_ - acceptance - shortfall_) / (updates_ + kEarlyDamping);
    log_step_ = log_first_step_ - std::sqrt(updates_) / kShrinkage * shortfall_;
    log_average_ += (log_step_ - log_average_) * std::pow(updates_, -kForgetting);
  }

 private:
  double target_acceptance_;
  double log_first_step_;  // The paper's mu, towards which the log step is shrunk.
  double log_step_;
  double log_average_;
  double shortfall_ = 0;  // The paper's H-bar: the mean of the target minus the acceptance.
  double updates_ = 0;
};

}  // namespace annuli
