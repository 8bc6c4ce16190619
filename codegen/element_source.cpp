#include "codegen/element_source.h"

#include <fmt/core.h>

#include <algorithm>
#include <type_traits>

#include "codegen/point_function.h"
#include "runtime/element/decay_fit.h"
#include "runtime/element/polynomials.h"

namespace dgcc::codegen {
namespace {

template <class Number>
std::string table(const std::string& name, const std::vector<Number>& entries) {
  constexpr bool is_whole = std::is_integral_v<Number>;
  std::string text = fmt::format("DGCC_TABLE {} {}[] = {{", is_whole ? "int" : "Scalar", name);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    text += i % (is_whole ? 16 : 4) == 0 ? "\n    " : " ";
    text += (is_whole ? std::to_string(static_cast<int>(entries[i]))
                      : literal(static_cast<double>(entries[i]))) +
            ",";
  }
  return text + "\n};\n";
}

std::string sizes_text(const kernels::Sizes& s) {
  return fmt::format(
      "constexpr Sizes sizes{{\n"
      "    .dim = {}, .order = {}, .tensor = {}, .affine = {}, .diagonal_mass = {},\n"
      "    .dense_mass = {},\n"
      "    .nodes = {}, .points = {}, .line_points = {},\n"
      "    .faces = {}, .face_nodes = {}, .face_points = {}, .corners = {}, .geometry_nodes = {},\n"
      "    .components = {}, .sensors = {}, .has_source = {}, .placed = {}, .stretched = {},\n"
      "    .gpu = {}, .surveys = {}, .surveys_gradient = {}, .senses_gradient = {},\n"
      "    .has_floor = {}, .carriers = {}, .diffusing = {}, .adapts = {}}};\n",
      s.dim, s.order, s.tensor, s.affine, s.diagonal_mass, s.dense_mass, s.nodes, s.points,
      s.line_points, s.faces, s.face_nodes, s.face_points, s.corners, s.geometry_nodes,
      s.components, s.sensors, s.has_source, s.placed, s.stretched, s.gpu, s.surveys,
      s.surveys_gradient, s.senses_gradient, s.has_floor, s.carriers, s.diffusing, s.adapts);
}

std::string mirrored_text(const std::string& name, const runtime::MirroredMatrix& split) {
  return table(name + "_even", split.even.entries) + table(name + "_odd", split.odd.entries) +
         table(name + "_rows", split.row_order) + table(name + "_columns", split.column_order) +
         fmt::format(
             "DGCC_INLINE Mirrored<{1}, {2}> {0}(const Scalar* large) {{\n"
             "  return {{{0}_even, {0}_odd, {0}_rows, {0}_columns}};\n}}\n",
             name, split.odd.rows, split.odd.columns);
}

std::string operators_text(const runtime::ElementPlan& plan) {
  std::string text;
  std::size_t offset = 0;
  for (const runtime::NamedMatrix& named : plan.operators) {
    const std::string& name = named.name;
    const runtime::Matrix& matrix = named.matrix;
    text += fmt::format("\n// {} x {}\n", matrix.rows, matrix.columns);
    if (named.split) {
      text += mirrored_text(name, *named.split);
      continue;
    }
    std::string address = name + "_entries";
    if (runtime::is_embedded(matrix)) {
      text += table(address, matrix.entries);
    } else {
      address = fmt::format("large + {}", offset);
      offset += matrix.entries.size();
    }
    text += fmt::format("DGCC_INLINE const Scalar* {}(const Scalar* large) {{ return {}; }}\n",
                        name, address);
  }
  return text;
}

std::string detector_tables(const runtime::Element& element) {
  const auto indices = runtime::lattice(element.kind.shape, element.order);
  std::vector<int> modes;
  std::vector<int> starts{0};
  for (int degree = 0; degree <= element.order; ++degree) {
    for (int mode = 0; mode < static_cast<int>(indices.size()); ++mode) {
      if (runtime::shell_of(element.kind.shape, indices[mode]) == degree) modes.push_back(mode);
    }
    starts.push_back(static_cast<int>(modes.size()));
  }
  return table("modes_by_shell", modes) + table("shell_starts", starts) +
         table("baseline_squares", runtime::baseline_squares(element.order)) +
         table("fit_weights", runtime::fit_weights(element.order));
}

}  // namespace

std::string element_tables(const runtime::ElementPlan& plan) {
  const runtime::Element& element = plan.element;
  std::vector<int> face_nodes;
  for (const std::vector<int>& nodes : element.face_nodes) {
    face_nodes.insert(face_nodes.end(), nodes.begin(), nodes.end());
  }
  std::vector<runtime::Point> corners;
  for (int k = 0; k < plan.sizes.corners; ++k) {
    corners.push_back(runtime::reference_corner(element.kind.shape, k));
  }
  const auto constant = [](const char* name, double value) {
    return fmt::format("constexpr Scalar {} = {};\n", name, literal(value));
  };
  return sizes_text(plan.sizes) + constant("lebesgue_constant", element.lebesgue_constant()) +
         constant("strongest_face", plan.stability.strongest_face) +
         constant("other_faces", plan.stability.other_faces) +
         constant("viscous_factor", plan.stability.viscous_factor) +
         constant("scaling_gain", plan.stability.scaling_gain) +
         table("face_node_numbers", face_nodes) +
         table("corner_nodes", *runtime::find_points(corners, element.basis.nodes())) +
         detector_tables(element) + operators_text(plan);
}

}  // namespace dgcc::codegen
