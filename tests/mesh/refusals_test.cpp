#include <gtest/gtest.h>

#include <cmath>

#include "api/load_mesh.h"
#include "runtime/mesh/from_arrays.h"
#include "runtime/mesh/gmsh/read_gmsh.h"
#include "runtime/mesh/grid.h"
#include "tests/mesh/support/mesh_checks.h"
#include "tests/mesh/support/msh_file.h"

namespace dgcc::testing {
namespace {

using namespace runtime;
using Phrases = std::vector<std::string>;

void expect_refused(const std::string& text, const Phrases& phrases,
                    const BoundaryRules& with = rules()) {
  expect_refusal([&] { connect(parse_gmsh(text, "bad.msh"), with); }, phrases);
}

void expect_refused(int dim, const std::vector<Point>& points, const CornerLists& cells,
                    const Phrases& phrases, const std::map<std::string, CornerLists>& sides = {}) {
  expect_refusal([&] { connect(mesh_from_arrays(dim, points, cells, sides), rules()); }, phrases);
}

std::string edited(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

const std::string& square() {
  static const std::string text = unit_box(Shape::Quad, 2).text();
  return text;
}

TEST(MeshRefusal, PrismsPyramidsAndHigherOrders) {
  for (const auto& [type, cause] :
       {std::pair{6, "prisms"}, {7, "pyramids"}, {25, "order 1 to 4"}}) {
    MshFile file = unit_box(Shape::Tet, 1);
    file.elements.push_back({type, 1, {1, 2, 3, 5, 6, 7}});
    expect_refused(file.text(), {"bad.msh:44:", cause});
  }
}

TEST(MeshRefusal, SurfaceThatIsNotFlat) {
  MshFile file = unit_box(Shape::Triangle, 2);
  file.nodes[8].second[2] = 0.01;
  expect_refused(file.text(), {"not flat", "z runs from 0 to 0.01", "element 16"});
}

TEST(MeshRefusal, OnlyTheBoundaryWasSaved) {
  MshFile file = unit_box(Shape::Quad, 2);
  file.elements.resize(8);
  expect_refused(file.text(), {"Physical Surface"});
}

TEST(MeshRefusal, HangingNodes) {
  const std::vector<Point> points{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {2, 0}, {2, .5}, {2, 1}, {1, .5}};
  const CornerLists cells{{0, 1, 2, 3}, {1, 4, 5, 7}, {7, 5, 6, 2}};
  expect_refused(2, points, cells, {"hanging node at (1, ", "element 0"});
  expect_refused(2, points, cells, {"hanging node"}, {{"wall", {{1, 2}, {1, 7}, {7, 2}}}});
  for (const double rounding : {-1e-6, 1e-6}) {
    std::vector<Point> rounded = points;
    rounded[7][0] += rounding;
    expect_refused(2, rounded, cells, {"hanging node"});
  }

  std::vector<Point> corners = make_grid({Shape::Hex, {}, {1, 1, 1}}).points;
  corners.push_back({0.5, 0.5, 2});
  expect_refused(3, corners, {{0, 1, 3, 2, 4, 5, 7, 6}, {4, 5, 7, 8}, {4, 7, 6, 8}},
                 {"hanging node"});
  corners.push_back({0.5, 0.5, 0});
  expect_refused(3, corners, {{4, 5, 6, 9}, {5, 7, 6, 9}, {4, 5, 7, 8}, {4, 7, 6, 8}},
                 {"hanging node"});
}

TEST(MeshRefusal, PartsThatWereNeverMerged) {
  expect_refused(2, {{0, 0}, {1, 0}, {0, 1}, {1, 0}, {1, 1}, {0, 1}}, {{0, 1, 2}, {3, 4, 5}},
                 {"duplicate", "(0.5, 0.5)", "Coherence"});
  expect_refused(1, {{0}, {1}, {1}, {2}}, {{0, 1}, {2, 3}}, {"duplicate", "(1)"});
}

TEST(MeshRefusal, TangledCells) {
  expect_refused(2, {{0, 0}, {1, 0}, {0, 1}, {1, 1}}, {{0, 1, 2, 3}}, {"element 0", "tangled"});
  expect_refused(2, {{0, 0}, {1, 0}, {.3, .3}, {0, 1}}, {{0, 1, 2, 3}}, {"tangled", "(0.3, 0.3)"});

  MshFile folded = unit_box(Shape::Triangle, 2);
  folded.nodes[4].second = {1.2, 0.4, 0};
  expect_refused(folded.text(), {"tangled", "overlap", "element"});

  MshFile curved = unit_box(Shape::Triangle, 1, 2);
  curved.move_nodes([](const Point& p) { return p == Point{0.5, 0, 0} ? Point{0.5, 0.4, 0} : p; });
  expect_refused(curved.text(), {"element 5", "tangled", "HighOrderOptimize"});
}

TEST(MeshRefusal, RegionsCoveredTwice) {
  expect_refused(2, {{0, 0}, {4, 0}, {0, 4}, {1, 1}, {2, 1}, {1, 2}}, {{0, 1, 2}, {3, 4, 5}},
                 {"overlap"});
  expect_refused(2, {{0, 0}, {1, 0}, {0, 1}, {0, 0}, {1, 0}, {0, 1}}, {{0, 1, 2}, {3, 4, 5}},
                 {"overlap"});
}

TEST(MeshRefusal, EmptyCells) {
  expect_refused(2, {{0, 0}, {.1, .3}, {.3, .9}}, {{0, 1, 2}}, {"element 0", "empty"});
  expect_refused(2, {{0, 0}, {1, 0}, {0, 1}}, {{0, 1, 2, 2}}, {"empty", "coincide"});
  expect_refused(3, {{0, 0}, {1, 0}, {0, 1}, {1, 1}}, {{0, 1, 2, 3}}, {"empty"});
}

TEST(MeshRefusal, FaceOfThreeCells) {
  expect_refused(2, {{0, 0}, {1, 0}, {0, 1}, {0, -1}, {1, 2}}, {{0, 1, 2}, {0, 1, 3}, {0, 1, 4}},
                 {"(0.5, 0)", "three cells"});
}

TEST(MeshRefusal, NeighboursThatCurveTheirFaceDifferently) {
  MshFile file = unit_box(Shape::Triangle, 1, 2);
  file.move_nodes([](const Point& p) { return p == Point{0.5, 0.5, 0} ? Point{0.5, 0.55, 0} : p; });
  file.elements.back().type = 2;
  file.elements.back().nodes.resize(3);
  expect_refused(file.text(), {"different curves"});
}

TEST(MeshRefusal, EveryTruncation) {
  const std::size_t header = square().find("2.2");
  for (std::size_t size = 0; size + 1 < square().size(); ++size) {
    expect_refused(square().substr(0, size),
                   {"bad.msh", size + 1 < header ? "not a Gmsh" : "truncated"});
  }
}

TEST(MeshRefusal, CountsThatTheFileCannotHold) {
  expect_refused(edited(square(), "$Nodes\n9", "$Nodes\n9000000000000000"),
                 {"bad.msh:12:", "9000000000000000 nodes", "more than"});
  expect_refused(edited(square(), "$Elements\n12", "$Elements\n2000000000"),
                 {"2000000000 elements"});
  expect_refused(
      "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 1 1 1\n2 1 0 99999999999\n1\n0 0 0\n",
      {"bad.msh:6:", "99999999999 nodes"});
  expect_refused(edited(square(), "$Nodes\n9", "$Nodes\n8"),
                 {"bad.msh:21:", "count does not match"});
  expect_refused(edited(square(), "$Nodes\n9", "$Nodes\n-9"), {"negative"});
}

TEST(MeshRefusal, OtherFormatsAndVersions) {
  expect_refused(edited(square(), "2.2", "4"), {"bad.msh:2:", "version 4.0", "msh41"});
  expect_refused(edited(square(), "2.2", "3.0"), {"version 3.0"});
  expect_refused("$NOD\n0\n$ENDNOD\n", {"version 1"});
  expect_refused("# vtk DataFile Version 2.0\n", {"not a Gmsh mesh"});
  expect_refused("(0 \"Fluent\")\n(2 3)\n", {"not a Gmsh mesh"});
}

TEST(MeshRefusal, BadNodes) {
  expect_refused(edited(square(), "2 0.5 0 0", "2 0,5 0 0"),
                 {"bad.msh:14:", "'0,5'", "decimal point"});
  expect_refused(edited(square(), "2 0.5 0 0", "2 nan 0 0"), {"bad.msh:14:", "nan"});
  expect_refused(edited(square(), "2 0.5 0 0", "2 1e200 0 0"), {"at most 1e100"});
  expect_refused(edited(square(), "2 0.5 0 0", "1 0.5 0 0"), {"node 1 is listed twice"});
  expect_refused(edited(square(), "5 0.5 0.5 0", "50 0.5 0.5 0"), {"bad.msh:33:", "uses node 5"});
}

TEST(MeshRefusal, BadArrays) {
  expect_refused(2, {{0, 0}, {1, 0}, {0, 1}}, {{0, 1, 3}}, {"cell 0", "corner 3", "3 points"});
  expect_refused(2, {{0, 0}, {1, 0}, {0, 1}}, {{0, 1}}, {"cell 0 has 2 corners"});
  expect_refused(2, {{0, 0}, {1, 0}, {0, 1}}, {{0, 1, 2}}, {"'a'", "1 corners"}, {{"a", {{0}}}});
  expect_refused(2, {{0, 0}, {1, NAN}, {0, 1}}, {{0, 1, 2}}, {"finite"});
  expect_refused(2, {}, {}, {"no cells"});
  expect_refused(0, {}, {}, {"dim is 0"});
}

TEST(MeshRefusal, BoundaryNames) {
  expect_refused(
      square(),
      {"'lefft'", "'left' (1), 'right' (2), 'bottom' (3), 'top' (4)", "did you mean 'left'"},
      rules({"lefft"}));
  expect_refused(square(), {"no boundary 7"}, rules({"7"}));
  expect_refused(square(), {"two conditions", "'left'"}, rules({"left", "1"}));
  expect_refused(square(), {"two conditions"}, rules({"left"}, {{"left", "right"}}));

  BoundaryRules without_default = rules({"left", "right"});
  without_default.conditions.pop_back();
  expect_refused(square(), {"no boundary condition for 'bottom', 'top'", "'left' (1)"},
                 without_default);

  MshFile file = unit_box(Shape::Quad, 2);
  file.names.insert(file.names.end(), {"2 10 \"fluid\"", "1 7 \"cut\""});
  file.elements.push_back({1, 7, {2, 5}});
  expect_refused(file.text(), {"group of cells"}, rules({"fluid"}));
  expect_refused(file.text(), {"'cut' has no face on the mesh's boundary"}, rules({"cut"}));
}

TEST(MeshRefusal, PeriodicSidesThatAreNoTranslates) {
  expect_refused(square(), {"'left' and 'top'", "rotational"}, rules({}, {{"left", "top"}}));
  expect_refused(edited(square(), "6 1 0.5 0", "6 1 0.501 0"), {"the face at (1, ", "no partner"},
                 rules({}, {{"left", "right"}}));
}

TEST(MeshRefusal, TooLargeForMemory) {
  dsl::Lowered program;
  program.law.components = 4;
  program.law.boundaries.push_back({.is_default = true});
  dsl::MeshRequest request{
      .kind = dsl::MeshRequest::Kind::Quad, .high = {1, 1}, .cells = {1'000'000, 1'000'000, 1}};
  expect_refusal([&] { api::UnconnectedMesh(request).connect(program); },
                 {"1000000000000 cells", "need at least", "iB"});

  const api::UnconnectedMesh triangle(MeshArrays{2, {{0, 0}, {1, 0}, {0, 1}}, {{0, 1, 2}}});
  EXPECT_EQ(triangle.connect(program, 2)->cells.size(), 16);
  expect_refusal([&] { triangle.connect(program, 20); }, {"1099511627776 cells"});
  expect_refusal([&] { triangle.connect(program, INT32_MAX); }, {"too large"});
}

}  // namespace
}  // namespace dgcc::testing
