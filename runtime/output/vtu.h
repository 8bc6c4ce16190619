#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>

#include "runtime/output/solution.h"

namespace dgcc::runtime {

/// Writes this rank's cells as Lagrange cells that share no points, so that the file holds the
/// solution's very polynomials. Gives the file's stamp, a checksum of its data.
std::uint32_t write_vtu(const std::filesystem::path& path, const Solution& solution);

/// The index of several ranks' files.
void write_pvtu(const std::filesystem::path& path, const Solution& solution,
                std::span<const std::string> pieces, std::uint32_t stamp);

/// The first lines of each XML file.
std::string xml_prologue(std::uint32_t stamp);

}  // namespace dgcc::runtime
