#pragma once

#include <map>
#include <string>
#include <vector>

#include "dsl/law.h"
#include "dsl/syntax/report.h"

namespace dgcc::dsl {

struct CppFunction {
  int index = 0;  ///< Into CppCode::functions.
  int arity = 0;
  Span name;
  /// Why expressions cannot call it, if they cannot. Other C++ functions still may.
  std::string unfit;
};

struct CppLibrary {
  CppCode code;
  std::map<std::string, CppFunction> functions;
};

/// Has Clang read the insides of a program's `cpp` blocks, as one file. Its errors go to `report`,
/// placed in the blocks.
CppLibrary read_cpp(const std::vector<Span>& blocks, Report& report);

}  // namespace dgcc::dsl
