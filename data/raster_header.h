#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string_view>

#include "data/number_reader.h"

namespace dgcc::data {

/// Each pair is for x and y.
struct RasterHeader {
  std::array<std::size_t, 2> counts{};
  std::array<double, 2> first{};  ///< The south-west point; for cells, its centre.
  std::array<double, 2> spacing{};
  double no_data = 0;
  bool has_commas = false;  ///< Between its keys and their values.
  int body_line = 0;
};

/// Takes the header of an ESRI or GeoClaw grid, and any title, off the start of a file's `text`.
/// Nothing if there is none. Throws InputError for one that is incomplete or makes no sense.
std::optional<RasterHeader> take_raster_header(std::string_view& text,
                                               const std::filesystem::path& file,
                                               NumberReader& numbers);

}  // namespace dgcc::data
