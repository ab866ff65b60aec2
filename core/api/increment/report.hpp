// The tables of a finished analysis.
#pragma once

#include "api/result.hpp"
#include "methods/increment/analysis.hpp"

namespace annuli::increment {

Result result_of(const Analysis& analysis, const Sample& sample);

}  // namespace annuli::increment
