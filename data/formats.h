// The reader of each format of grids. All throw InputError.
#pragma once

#include <optional>

#include "data/grid.h"

namespace dgcc::data {

/// ESRI's ASCII grids, and GeoClaw's forms of them. Nothing for a file without such a header.
std::optional<Lattice> read_raster(const GridRequest& request);

/// A row for each point.
Lattice read_lattice_table(const GridRequest& request);

Lattice read_netcdf(const GridRequest& request);

}  // namespace dgcc::data
