#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "runtime/mesh/raw_mesh.h"

namespace dgcc::runtime {

/// Reads MSH 2.2 or 4.1, ASCII or binary. The elements of the highest dimension are the cells.
/// Throws InputError, and allocates no more than the file's size justifies.
RawMesh read_gmsh(const std::filesystem::path& path);

/// The same from a file's bytes. `name` stands in messages.
RawMesh parse_gmsh(std::string_view bytes, const std::string& name);

}  // namespace dgcc::runtime
