// Francis's (1988) model: growth rates at two lengths, with terms for the variability of growth, the bias of
// measurement, outliers and the season.
//
// The unknowns are each group's gAlpha and gBeta, and then those of Common.
#pragma once

#include "methods/increment/model.hpp"

namespace annuli::increment {

// The square of nu stands for it, so that nu = 0 is a bound with a slope.
enum Common { kError, kSquaredNu, kBiasPlace, kChancePlace, kAmplitude, kPhase, kCommonCount };

std::unique_ptr<Model> francis_model(const Cells& cells, const Options& options, Terms terms);

// The terms of the parameters that the options fix.
Terms fixed_terms(const Options& options);

// Every model that has the fixed terms and no more than `most`, in counting order, so that `most` is the last.
std::vector<Peak> fit_francis(const Cells& cells, const Options& options, Terms most);

}  // namespace annuli::increment
