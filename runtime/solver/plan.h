#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "runtime/device/device.h"
#include "runtime/element/element.h"
#include "runtime/element/operators.h"
#include "runtime/element/stability.h"
#include "runtime/mesh/mesh.h"
#include "runtime/solver/problem.h"
#include "templates/shared/scratch_plan.h"

namespace dgcc::runtime {

using kernels::BlockKernel;

struct NamedKernel {
  BlockKernel kernel;
  const char* name;
};
constexpr std::array<NamedKernel, 19> block_kernels{{{BlockKernel::Project, "project"},
                                                     {BlockKernel::FirstStage, "first_stage"},
                                                     {BlockKernel::Stage, "stage"},
                                                     {BlockKernel::Detect, "detect"},
                                                     {BlockKernel::Traces, "traces"},
                                                     {BlockKernel::Evaluate, "evaluate"},
                                                     {BlockKernel::Place, "place"},
                                                     {BlockKernel::Pools, "pools"},
                                                     {BlockKernel::Levels, "levels"},
                                                     {BlockKernel::Diffuse, "diffuse"},
                                                     {BlockKernel::Solve, "solve"},
                                                     {BlockKernel::Damp, "damp"},
                                                     {BlockKernel::Mark, "mark"},
                                                     {BlockKernel::JoinStates, "join_states"},
                                                     {BlockKernel::SpreadTraces, "spread_traces"},
                                                     {BlockKernel::CollectFluxes, "collect_fluxes"},
                                                     {BlockKernel::Survey, "survey"},
                                                     {BlockKernel::Probe, "probe"},
                                                     {BlockKernel::Statistics, "statistics"}}};

struct ElementPlan {
  Element element;
  kernels::Sizes sizes;
  std::vector<NamedMatrix> operators;
  Stability stability{element};
};

/// The shape of a solve's kernels, which the code generator and the runtime both follow.
struct KernelPlan {
  Precision precision = Precision::Double;
  DeviceLimits limits;
  int lanes = 1;
  int rows = 1;  ///< On a GPU, the threads that share a cell.
  int least_blocks =
      1;  ///< On a GPU, how many of a stage's blocks the registers have to leave room for.
  bool global_scratch = false;  ///< On a GPU, shared memory is too small for the scratch.
  bool measures = false;        ///< The source has the kernels of templates/measuring/.
  bool solves = false;          ///< And those of templates/stiff/.
  bool weighted = false;        ///< The geometry holds a weight, so no element is affine.
  std::vector<ElementPlan> elements;

  bool has(BlockKernel kernel) const {
    if (kernel == BlockKernel::Pools || kernel == BlockKernel::Levels)
      return elements[0].sizes.has_floor;
    if (kernel == BlockKernel::Diffuse) return elements[0].sizes.diffusing > 0;
    if (kernel == BlockKernel::Solve || kernel == BlockKernel::Damp) return solves;
    if (kernel >= BlockKernel::Mark && kernel <= BlockKernel::CollectFluxes)
      return elements[0].sizes.adapts;
    return measures || kernel < BlockKernel::Survey;
  }
  bool has_mortars() const { return elements[0].sizes.has_mortars(); }
  std::size_t scalar_bytes() const { return precision == Precision::Double ? 8 : 4; }
  std::size_t scratch_bytes(BlockKernel kernel, const ElementPlan& element) const;
  /// The most that one block of any kernel needs.
  std::size_t scratch_scalars() const;
  int index_of(const Cell& cell) const;
};

struct PlanRequest {
  int order = 1;
  std::optional<int> quadrature;
  Precision precision = Precision::Double;
  int lanes = 0;   ///< 0 for what suits the device.
  int placed = 0;  ///< As kernels::Sizes has it.
};

KernelPlan plan_kernels(const Mesh& mesh, const LawSummary& law, const PlanRequest& request,
                        const DeviceLimits& limits);

/// Small matrices are constants of the source. Large ones gain nothing from that and are slow to
/// compile, so they follow each other in an array on the device.
bool is_embedded(const Matrix& matrix);

/// The multiplications and additions in a stage's matrix products, for one cell without viscosity.
double product_flops(const ElementPlan& element);

}  // namespace dgcc::runtime
