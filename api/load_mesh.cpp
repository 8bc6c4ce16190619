#include "api/load_mesh.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "dsl/limits.h"
#include "runtime/mesh/connect.h"
#include "runtime/mesh/from_arrays.h"
#include "runtime/mesh/gmsh/read_gmsh.h"
#include "runtime/mesh/grid.h"
#include "runtime/mesh/size_limit.h"

namespace dgcc::api {
namespace {

using runtime::Shape;
using Kind = dsl::MeshRequest::Kind;

/// The least that a solve keeps for each value of the state: the state and its stages.
constexpr double solver_bytes_per_value = 40;

Shape shape_of(Kind kind) {
  switch (kind) {
    case Kind::Triangle:
      return Shape::Triangle;
    case Kind::Quad:
      return Shape::Quad;
    case Kind::Tet:
      return Shape::Tet;
    case Kind::Hex:
      return Shape::Hex;
    default:
      return Shape::Interval;
  }
}

runtime::BoundaryRules rules_of(const dsl::Law& law) {
  const auto side = [](const dsl::BoundaryName& name) {
    return runtime::SideName{name.name, name.is_number, name.place};
  };
  runtime::BoundaryRules rules;
  for (const dsl::Boundary& boundary : law.boundaries) {
    rules.conditions.push_back({.is_default = boundary.is_default});
    for (const auto& name : boundary.names) rules.conditions.back().names.push_back(side(name));
  }
  for (const auto& [first, second] : law.periodic) {
    rules.periodic.push_back({side(first), side(second)});
  }
  for (const dsl::Measuring::Site& site : law.measuring.sites) {
    std::ranges::transform(site.boundaries, std::back_inserter(rules.measured.emplace_back()),
                           side);
  }
  return rules;
}

void check_depth(int adapt, int refinements) {
  if (refinements <= dsl::limits::halvings - adapt) return;
  throw InputError(fmt::format(
      "a cell may be halved {} times in all, but 'adapt' is {} and the mesh is refined {} times "
      "before that; lower one of them, or give a finer mesh",
      dsl::limits::halvings, adapt, refinements));
}

/// Adds up what the refined mesh and the solve on it will need.
class SizeEstimate {
 public:
  SizeEstimate(const dsl::Lowered& program, int refinements, int ranks)
      : refinements_(refinements), mesh_shares_(program.law.adapts() ? ranks : 1) {
    for (int shape = 0; shape < std::ssize(solver_bytes_); ++shape) {
      const auto nodes = runtime::lattice(static_cast<Shape>(shape), program.settings.order).size();
      solver_bytes_[shape] = solver_bytes_per_value * nodes * program.law.components / ranks;
    }
  }

  void add(Shape shape, int geometry_order, double count) {
    const double fine = count * std::exp2(std::min(refinements_, 200) * runtime::dimension(shape));
    const double held = std::max(count, fine / mesh_shares_);
    size_.cells += held;
    size_.cell_nodes += held * runtime::node_lattice(shape, geometry_order).size();
    size_.other_bytes += fine * solver_bytes_[static_cast<int>(shape)];
  }

  void check(const Place& place) const { runtime::check_size(size_, place); }

 private:
  int refinements_;
  int mesh_shares_;
  std::array<double, 5> solver_bytes_{};
  runtime::MeshSize size_;
};

}  // namespace

UnconnectedMesh::UnconnectedMesh(const dsl::MeshRequest& request) : request_(request) {
  if (request.kind == Kind::None) {
    throw InputError(request.place,
                     "the program has no mesh; add one, such as 'mesh = interval(0, 1, 40)'");
  }
  if (request.kind != Kind::File) return;
  std::error_code ignored;
  if (!std::filesystem::exists(request.file, ignored)) {
    throw InputError(request.place,
                     fmt::format("there is no mesh file '{}'", request.file.string()));
  }
  raw_ = UnconnectedMesh(request.file).raw_;
}

UnconnectedMesh::UnconnectedMesh(const std::filesystem::path& file)
    : raw_(std::make_shared<runtime::RawMesh>(runtime::read_gmsh(file))) {}

UnconnectedMesh::UnconnectedMesh(const MeshArrays& arrays)
    : raw_(std::make_shared<runtime::RawMesh>(runtime::mesh_from_arrays(
          arrays.dim, arrays.points, arrays.cells, arrays.boundaries, arrays.regions))) {}

int UnconnectedMesh::dim() const {
  return raw_ ? raw_->dim : runtime::dimension(shape_of(request_.kind));
}

std::shared_ptr<const runtime::Mesh> UnconnectedMesh::connect(const dsl::Lowered& program,
                                                              int refinements, int ranks) const {
  if (refinements < 0) throw UsageError("a mesh cannot be refined a negative number of times");
  runtime::BoundaryRules rules = rules_of(program.law);
  for (const auto& [name, is_number, place] : program.gauges.boundaries) {
    rules.measured.push_back({{name, is_number, place}});
  }
  SizeEstimate size(program, refinements, ranks);
  if (program.law.adapts()) {
    check_depth(program.settings.adapt, refinements);
    refinements = 0;
  }
  if (raw_) {
    for (const runtime::RawCell& cell : raw_->cells) size.add(cell.shape, cell.order, 1);
    size.check(raw_->place);
    return std::make_shared<runtime::Mesh>(runtime::connect(*raw_, rules, refinements));
  }

  runtime::Grid grid{shape_of(request_.kind), request_.low, request_.high};
  grid.place = request_.place;
  std::ranges::copy(request_.cells, grid.parts.begin());
  size.add(grid.shape, 1, grid.cell_count());
  size.check(grid.place);
  for (int axis = 0; axis < dim(); ++axis) grid.parts[axis] <<= refinements;
  return std::make_shared<runtime::Mesh>(runtime::connect(runtime::make_grid(grid), rules));
}

}  // namespace dgcc::api
