#pragma once

#include <string>
#include <vector>

#include "dgcc/dgcc.h"
#include "dsl/gauges.h"
#include "runtime/mesh/mesh.h"

namespace dgcc::api {

/// The points that one table of gauges samples.
struct GaugeSites {
  std::vector<runtime::CellPoint> points;
  /// A row for each: the columns that never change, such as its number and its position.
  Table labels;
};

/// Numbered in the order of the sets. InputError, at its place, for one outside the mesh.
GaugeSites point_sites(const std::vector<dsl::GaugeSet>& sets, const runtime::Mesh& mesh);

/// Evenly spaced points that determine a polynomial of this order, on each face of the mesh's last
/// `boundaries` sets of measured faces. In 2D they run along each curve, with the mesh on the left.
GaugeSites boundary_sites(const runtime::Mesh& mesh, std::size_t boundaries, int order);

}  // namespace dgcc::api
