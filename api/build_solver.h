#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/backend.h"
#include "api/rescaling.h"
#include "codegen/kernel_work.h"
#include "dsl/program.h"
#include "runtime/parallel/communicator.h"
#include "runtime/solver/solver.h"

namespace dgcc::api {

struct SolverRequest {
  std::shared_ptr<const runtime::Mesh> mesh;  ///< Its conditions index Law::boundaries.
  int least_level = 0;  ///< Under `adapt`: the refinements that are left to the solver.
  runtime::Precision precision = runtime::Precision::Double;
  int lanes = 0;  ///< Elements in a block; 0 for what suits the device.
  std::shared_ptr<runtime::Communicator> communicator;  ///< Null for one rank.
  std::vector<std::int32_t> owners;  ///< Each cell's rank; empty for one, or `adapt`.
};

using codegen::KernelWork;

struct BuiltSolver {
  std::unique_ptr<runtime::Solver> solver;  ///< Not started. It must not outlive the back end.
  bool cache_hit = false;
  double compile_seconds = 0;
  std::vector<KernelWork> work;
  std::optional<Rescaling> rescaling;  ///< In single precision.
  std::shared_ptr<const runtime::Mesh> mesh;
  dsl::Integrator pair = dsl::Integrator::Bs32;  ///< Where the program names no integrator.

  /// For the same program, with any values of its params and settings.
  runtime::Controls controls(const dsl::Lowered& program) const;
};

runtime::Adapting adapting_of(const dsl::Settings& settings, const SolverRequest& request);

/// It keeps a copy of the law.
runtime::Weight weight_of(const dsl::Law& law);

/// Joins the parts: element tables, kernels specialised to the law, and the runtime.
BuiltSolver build_solver(const dsl::Lowered& program, const SolverRequest& request,
                         Backend& backend);

/// Every kernel of the solve as one readable source, for a device with these limits.
std::string kernel_source(const dsl::Lowered& program, const SolverRequest& request,
                          const runtime::DeviceLimits& limits);

}  // namespace dgcc::api
