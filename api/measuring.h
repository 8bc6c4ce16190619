// What the runtime is told of a program's monitors and statistics.
#pragma once

#include <string>
#include <vector>

#include "dsl/law.h"
#include "runtime/mesh/locator.h"
#include "runtime/solver/problem.h"

namespace dgcc::api {

/// A word that stands for what a node computes, whatever else the program holds.
std::string fingerprint(const dsl::Law& law, dsl::NodeId root);

runtime::MeasuringSummary summarise_measuring(const dsl::Law& law);

/// InputError at `place` for a position outside the mesh. `which` is what the message calls it.
runtime::CellPoint locate_in(const runtime::Mesh& mesh, const runtime::Locator& locator,
                             const runtime::Point& position, const Place& place,
                             const std::string& which);

/// For Controls, with the present params. Both throw InputError.
std::vector<runtime::CellPoint> locate_gauges(const dsl::Law& law, const runtime::Mesh& mesh);
std::vector<double> statistics_from(const dsl::Law& law);

}  // namespace dgcc::api
