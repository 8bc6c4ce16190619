#pragma once

// The weights of the integrals that monitors take, in the kernels' unit of length. They include the
// law's weight, over `weight_unit`.

#include <vector>

#include "runtime/solver/cell_layout.h"
#include "runtime/solver/device_array.h"
#include "templates/shared/tallies.h"

namespace dgcc::runtime {

/// For one kind of element, as `volume_at` in templates/measuring/survey.h reads them.
Scalars cell_volumes(const CellLayout& layout, int element, double weight_unit);

/// The points of all sites in this rank's cells, as templates/measuring/probes.h reads them.
struct SitePoints {
  struct OfElement {
    std::vector<kernels::Probe> probes;
    std::vector<Point> references;  ///< [Probe::row]
    std::vector<double> frames;     ///< [probe][weight, normal][lane]
  };

  std::vector<OfElement> elements;
  std::vector<std::size_t> rows;  ///< [site]: the rows of terms that each of its readings has.
};

/// The sites' terms follow each other from `first_term` on, reading after reading.
SitePoints site_points(const CellLayout& layout, std::size_t first_term, double weight_unit);

}  // namespace dgcc::runtime
