// The model of Laslett, Eveson & Polacheck (2002), for one group: each fish has its own asymptote, and its age at
// release is integrated out. Aged fish add their own term.
#pragma once

#include "growth/curve.hpp"
#include "methods/increment/model.hpp"

namespace annuli::increment {

// The square of cvLinf stands for it, so that 0 is a bound with a slope. Without aged fish the location is held at 0.
enum LaslettPlace { kAsymptote, kRate, kSquaredCv, kSigma, kMeanLogAge, kSdLogAge, kLocation, kLaslettSize };

const StandardCurve& curve_of(const Options& options);

std::unique_ptr<Model> laslett_model(const Cells& cells, const Options& options);
Peak fit_laslett(const Cells& cells, const Options& options);

// The mean length.
Derived length_at_age(const Model& model, const StandardForm& form, double age, const Scales& scales);

}  // namespace annuli::increment
