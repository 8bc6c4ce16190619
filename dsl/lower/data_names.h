#pragma once

#include <filesystem>
#include <string>

#include "dsl/syntax/tree.h"

namespace dgcc::dsl {

/// The data that a call names.
struct DataName {
  std::string written;         ///< The file, as the program has it.
  std::filesystem::path file;  ///< From the folder of the source that names it.
  std::string name;            ///< A column or variable. May be empty.
  Place place;                 ///< Of the call.
};

/// From the first `texts` arguments, which are a file and perhaps a name. Throws a Problem that
/// shows `example` unless they are text in quotes.
DataName data_name(const Expression& call, std::size_t texts, const std::string& example);

}  // namespace dgcc::dsl
