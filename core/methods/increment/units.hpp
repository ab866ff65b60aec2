// Times and lengths of tag returns that are not in the unit of the rest.
#pragma once

#include "methods/increment/tags.hpp"

namespace annuli::increment {

// Puts the times at liberty in years, and sets their unit. Refuses times that have no unit and cannot be years.
void convert_liberty(const Column& column, const Options& options, Tags& tags);

// Refuses a column of lengths that is in another unit than the others, and skips single rows that are.
void screen_units(const Sample& sample, Tags& tags);

}  // namespace annuli::increment
