// Tunes the step size towards a mean acceptance, by the dual averaging of Hoffman & Gelman (2014), section 3.2.
#pragma once

#include <cmath>

namespace annuli {

class StepSizeTuner {
 public:
  StepSizeTuner(double first_step, double acceptance)
      : goal_(acceptance), anchor_(std::log(first_step)), log_step_(anchor_), log_average_(anchor_) {}

  double step() const { return std::exp(log_step_); }
  double settled_step() const { return std::exp(log_average_); }

  void learn(double acceptance) {
    // The paper has 0.05, for a first step that may be far out. Here the metric starts close to the target's shape.
    constexpr double kPullToAnchor = 0.15;
    ++updates_;
    shortfall_ += (goal_ - acceptance - shortfall_) / (updates_ + 10);
    log_step_ = anchor_ - std::sqrt(updates_) / kPullToAnchor * shortfall_;
    log_average_ += (log_step_ - log_average_) * std::pow(updates_, -0.75);
  }

 private:
  double goal_;
  double anchor_;
  double log_step_;
  double log_average_;
  double shortfall_ = 0;
  double updates_ = 0;
};

}  // namespace annuli
