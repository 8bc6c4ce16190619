#pragma once

#include "tests/common/backends.h"
#include "tests/common/programs.h"

namespace dgcc::testing {

inline Options cpu() { return options_for(Backend::Cpu); }
inline Program sine() { return Program::from_text(sine_program); }

}  // namespace dgcc::testing
