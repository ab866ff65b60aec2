// The options that depend on the data, and the refusal of those that do not suit them.
#pragma once

#include "methods/increment/tags.hpp"

namespace annuli::increment {

struct LeftOut {
  Term term;
  std::string reason;
};

struct Choices {
  Options options;  // With the model and, for Francis's, the reference lengths.
  Terms most;       // The fullest of Francis's models that is fitted.
  std::vector<LeftOut> left_out;
  double unused_aged = 0;  // The aged fish, where the model takes none.
};

// Takes the aged fish out of the tags unless the model uses them.
Choices choices_for(Options options, Tags& tags);

}  // namespace annuli::increment
