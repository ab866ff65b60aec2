// The wording of every warning of the increment method.
#pragma once

#include "api/warning.hpp"
#include "methods/increment/diagnostics.hpp"

namespace annuli::increment {

// "nu+m", or "none".
std::string terms_in_words(Terms terms);

Warnings warnings_of(const Analysis& analysis, const Diagnostics& diagnostics, const std::optional<GroupTest>& test,
                     const Sample& sample);

}  // namespace annuli::increment
