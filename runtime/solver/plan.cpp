#include "runtime/solver/plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <set>

#include "runtime/element/lifting.h"
#include "runtime/element/weighted_mass.h"
#include "runtime/solver/stretch.h"

namespace dgcc::runtime {
namespace {

constexpr int most_lanes = 256;

/// A weight acts as a Jacobian that varies.
ElementKind kind_of(const Cell& cell, bool weighted = false) {
  return {cell.shape, cell.affine && !weighted, cell.geometry_order};
}

bool has_stretched_cells(const Mesh& mesh) {
  std::map<ElementKind, StretchFinder> finders;
  for (int number = 0; number < static_cast<int>(mesh.cells.size()); ++number) {
    const Cell& cell = mesh.cells[number];
    const StretchFinder& find =
        finders.try_emplace(kind_of(cell), cell.shape, cell.geometry_order).first->second;
    if (find(mesh, number).axes[0].ratio > 1) return true;
  }
  return false;
}

kernels::Sizes sizes_of(const Element& element, const LawSummary& law, int placed, bool stretched,
                        bool gpu) {
  const Shape shape = element.kind.shape;
  const MeasuringSummary& measuring = law.measuring;
  return {.dim = dimension(shape),
          .order = element.order,
          .tensor = is_tensor(shape),
          .affine = element.kind.affine,
          .diagonal_mass = element.has_diagonal_mass(),
          .dense_mass = law.has_weight && WeightedMass::is_dense(element),
          .nodes = element.basis.size(),
          .points = element.volume.size(),
          .line_points = element.degree / 2 + 1,
          .faces = face_count(shape),
          .face_nodes = static_cast<int>(element.face_nodes[0].size()),
          .face_points = element.face.size(),
          .corners = corner_count(shape),
          .geometry_nodes = static_cast<int>(lattice(shape, element.kind.geometry_order).size()),
          .components = static_cast<int>(law.state_columns.size()),
          .sensors = law.sensors,
          .has_source = law.has_source || law.has_products,
          .placed = placed,
          .stretched = stretched,
          .gpu = gpu,
          .surveys = measuring.integrals + measuring.maxima > 0 || !measuring.statistics.empty(),
          .surveys_gradient = measuring.surveys_gradient,
          .senses_gradient = law.sensor_reads_gradient,
          .has_floor = law.medium.has_floor,
          .carriers = law.carriers,
          .diffusing = law.diffusing,
          .adapts = law.adapting.is_on()};
}

/// Inside a cell a flux meets a test function's gradient, so one degree less than on the faces
/// does. On a tetrahedron that saves a third of the points; a source, or a mass matrix, needs them
/// all.
std::optional<int> volume_degree(const ElementKind& kind, const LawSummary& law,
                                 const PlanRequest& request) {
  if (kind.shape != Shape::Tet || !kind.affine || law.has_source || law.has_products ||
      request.order < 3) {
    return std::nullopt;
  }
  return std::max(2 * request.order - 1, request.quadrature.value_or(0));
}

/// On a GPU the split would cost two more barriers.
void split_operators(ElementPlan& element) {
  for (NamedMatrix& named : element.operators) {
    if (!is_embedded(named.matrix)) continue;
    named.split = split_by_mirror(named.matrix, named.row_mirror, named.column_mirror);
  }
}

/// The most that templates/target/cuda.h declares beside the scratch: the links, and partial
/// maxima.
std::size_t static_shared_bytes(const KernelPlan& plan, int threads) {
  int links = 0;
  for (const ElementPlan& element : plan.elements) {
    links = std::max(links, kernels::LinkLayout(element.sizes).entries);
  }
  return links * sizeof(unsigned) * plan.lanes + threads * plan.scalar_bytes();
}

void shape_for_gpu(KernelPlan& plan, int lanes) {
  const int threads = std::min(256, plan.limits.block_threads);
  // Several blocks should share a multiprocessor, but not by splitting a 32-byte memory sector.
  const std::size_t comfortable = 40 * 1024;
  const int sector_lanes = static_cast<int>(32 / plan.scalar_bytes());
  const auto bytes = [&] { return plan.scratch_scalars() * plan.scalar_bytes(); };
  const auto fits = [&] {
    return bytes() + static_shared_bytes(plan, threads) <= plan.limits.shared_bytes;
  };
  plan.lanes = lanes > 0 ? std::min(lanes, threads) : 32;
  while (lanes == 0 && plan.lanes > 1 &&
         (!fits() || (plan.lanes > sector_lanes && bytes() > comfortable))) {
    plan.lanes /= 2;
  }
  plan.global_scratch = !fits();
  if (plan.global_scratch && lanes == 0) plan.lanes = sector_lanes;

  int longest_loop = 1;
  for (const ElementPlan& element : plan.elements) {
    longest_loop = std::max({longest_loop, element.sizes.points, element.sizes.nodes});
  }
  const int rows_in_warp = std::max(1, 32 / plan.lanes);
  const int whole_warps = (longest_loop + rows_in_warp - 1) / rows_in_warp * rows_in_warp;
  plan.rows = std::min(whole_warps, threads / plan.lanes);

  // Elsewhere shared memory limits occupancy before registers do. A larger law would spill.
  const kernels::Sizes& sizes = plan.elements[0].sizes;
  const bool two_fit =
      2 * plan.scratch_bytes(BlockKernel::Stage, plan.elements[0]) <= plan.limits.shared_bytes;
  if (two_fit && sizes.dim == 3 && sizes.tensor && sizes.components <= 5) plan.least_blocks = 2;
}

/// A vector of another length is padded, and would not lie in memory as a block's arrays do.
int lanes_for_cpu(const KernelPlan& plan, int lanes) {
  if (lanes == 0) return plan.limits.vector_bytes / static_cast<int>(plan.scalar_bytes());
  const auto nearest = static_cast<int>(std::bit_floor<unsigned>(std::min(lanes, most_lanes)));
  if (lanes == nearest) return lanes;
  throw UsageError(fmt::format(
      "'lanes' is {}, but on a CPU it is a power of two up to {}; use {}, or leave it out", lanes,
      most_lanes, nearest));
}

/// The even-odd product of templates/target/products_cpu.h, for one line.
double sweep_flops(int rows, int depth) { return rows * depth + rows + depth; }

}  // namespace

std::size_t KernelPlan::scratch_bytes(BlockKernel kernel, const ElementPlan& element) const {
  return scalar_bytes() * lanes * kernels::ScratchPlan(kernel, element.sizes).entries();
}

std::size_t KernelPlan::scratch_scalars() const {
  std::size_t bytes = 0;
  for (const ElementPlan& element : elements) {
    for (const NamedKernel& named : block_kernels) {
      bytes = std::max(bytes, scratch_bytes(named.kernel, element));
    }
  }
  return bytes / scalar_bytes();
}

int KernelPlan::index_of(const Cell& cell) const {
  const auto found = std::ranges::find(elements, kind_of(cell, weighted),
                                       [](const ElementPlan& plan) { return plan.element.kind; });
  return static_cast<int>(found - elements.begin());
}

KernelPlan plan_kernels(const Mesh& mesh, const LawSummary& law, const PlanRequest& request,
                        const DeviceLimits& limits) {
  std::set<ElementKind> kinds;
  for (const Cell& cell : mesh.cells) kinds.insert(kind_of(cell, law.has_weight));
  // Neighbours conserve only if they share their face's points, so one degree serves all.
  int degree = request.quadrature.value_or(0);
  for (const ElementKind& kind : kinds) {
    degree = std::max(degree, kind.least_quadrature(request.order));
  }

  // With a weight of up to the second degree, the volume's terms are then exact for a linear law.
  if (law.has_weight) degree = std::max(degree, 2 * request.order + 1);

  const bool stretched = law.detector != kernels::Detector::None && has_stretched_cells(mesh);
  KernelPlan plan{.precision = request.precision,
                  .limits = limits,
                  .measures = law.measuring.needs_kernels,
                  .solves = law.has_stiff_source,
                  .weighted = law.has_weight};
  for (const ElementKind& kind : kinds) {
    const Element element(kind, request.order, degree, volume_degree(kind, law, request));
    plan.elements.push_back({element,
                             sizes_of(element, law, request.placed, stretched, limits.is_gpu),
                             element_operators(element, law.has_source || law.has_products)});
    if (law.diffusing == 0) continue;
    std::ranges::move(diffusion_operators(element),
                      std::back_inserter(plan.elements.back().operators));
  }
  if (limits.is_gpu) {
    shape_for_gpu(plan, request.lanes);
  } else {
    plan.lanes = lanes_for_cpu(plan, request.lanes);
    for (ElementPlan& element : plan.elements) split_operators(element);
  }
  return plan;
}

bool is_embedded(const Matrix& matrix) { return matrix.entries.size() <= 4096; }

double product_flops(const ElementPlan& element) {
  const kernels::Sizes& s = element.sizes;
  if (!s.tensor) {
    const auto dense = [&](const std::string& name) {
      const NamedMatrix& named = *std::ranges::find(element.operators, name, &NamedMatrix::name);
      const std::optional<MirroredMatrix>& split = named.split;
      return 2.0 *
             static_cast<double>(split ? split->even.entries.size() + split->odd.entries.size() +
                                             split->odd.rows + split->odd.columns
                                       : named.matrix.entries.size());
    };
    const double face =
        s.dim == 3 ? dense("face_interpolation") : sweep_flops(s.face_points, s.face_nodes);
    return s.components * (dense("interpolation") + dense("weak_form") + 2 * s.faces * face);
  }
  const int n = s.order + 1;
  const int q = s.line_points;
  const auto resize = [&](int axes) {
    double lines = 0;
    for (int axis = 0; axis < axes; ++axis)
      lines += std::pow(q, axis) * std::pow(n, axes - 1 - axis);
    return lines * sweep_flops(q, n);
  };
  return s.components * (2 * resize(s.dim) + 2 * s.faces * resize(s.dim - 1) +
                         s.dim * s.face_points * sweep_flops(q, q + 2));
}

}  // namespace dgcc::runtime
