#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "runtime/mesh/faces.h"

namespace dgcc::runtime {

/// Two faces that a translation takes onto each other.
struct PeriodicFaces {
  CellFace source;
  CellFace image;
  std::array<int, 4> match{};  ///< The image's corner for each of the source's.
  Point translation{};
};

struct PeriodicMatch {
  std::vector<PeriodicFaces> pairs;  ///< All with one translation.
  std::vector<CellFace> unmatched;   ///< Images that are no source's translate.
};

/// Pairs faces whose corners match within `tolerance`, and within a small part of their own size.
/// Without a translation, it takes the one between the two sides' centres.
PeriodicMatch match_by_translation(const RawMesh& mesh, std::span<const CellFace> sources,
                                   std::span<const CellFace> images,
                                   std::optional<Point> translation, double tolerance);

/// How far apart points may lie and still be taken as periodic images.
double periodic_tolerance(const std::vector<Point>& points);

}  // namespace dgcc::runtime
