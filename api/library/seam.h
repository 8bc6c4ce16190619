#pragma once

#include "dsl/law.h"
#include "runtime/mesh/mesh.h"

namespace dgcc::api {

/// Whether the law's flux, through a function of position that has no step of its own, differs
/// between the two ends of some periodic face.
bool has_seam(const dsl::Law& law, const runtime::Mesh& mesh);

}  // namespace dgcc::api
