// What reading any data file begins and ends with.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "dgcc/error.h"

namespace dgcc::data {

/// Whether a file is NetCDF. Throws InputError, at the call's `place`, if it is missing or of a
/// binary format that dgcc does not read.
bool is_netcdf(const std::filesystem::path& file, const Place& place);

/// Runs `read`. An error that points into the file gets a note of the call at `place`.
template <class Read>
auto read_for_call(const Place& place, Read read) {
  try {
    return read();
  } catch (const InputError& error) {
    std::vector<Diagnostic> all = error.diagnostics();
    if (all.front().place.file == place.file || place.file.empty()) throw;
    all.push_back({Diagnostic::Severity::Note, place, "the file is read here"});
    throw InputError(all);
  }
}

/// The one of `names` that `wanted` means, where letter case counts only if it has to. `kind` is
/// "column" or "variable". Throws InputError at `place` if there is none, or several.
std::size_t find_named(const std::vector<std::string>& names, const std::string& wanted,
                       const std::string& kind, const std::filesystem::path& file,
                       const Place& place);

/// `'a', 'b'`, without the empty ones.
std::string quoted_list(const std::vector<std::string>& names);

}  // namespace dgcc::data
