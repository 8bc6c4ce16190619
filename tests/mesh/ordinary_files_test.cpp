// Files that are awkward but right. Those that describe one mesh must give the same bits.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <set>

#include "runtime/mesh/from_arrays.h"
#include "runtime/mesh/gmsh/read_gmsh.h"
#include "runtime/mesh/grid.h"
#include "tests/mesh/support/mesh_checks.h"
#include "tests/mesh/support/msh_file.h"

namespace dgcc::testing {
namespace {

using namespace runtime;

constexpr std::array all_shapes{Shape::Interval, Shape::Triangle, Shape::Quad, Shape::Tet,
                                Shape::Hex};

Mesh load(const std::string& text, const BoundaryRules& with = rules({"left", "right"})) {
  return connect(parse_gmsh(text, "test.msh"), with);
}

Mesh built_in(Shape shape, int n, const BoundaryRules& with = rules({"left", "right"})) {
  return connect(make_grid({shape, {}, {1, 1, 1}, {n, n, n}}), with);
}

BoundaryRules all_periodic(int dim) {
  std::vector<std::array<std::string, 2>> pairs{
      {"left", "right"}, {"bottom", "top"}, {"back", "front"}};
  pairs.resize(dim);
  return rules({}, pairs);
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != text.npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

TEST(BuiltInMesh, FillsItsBoxWithAffineCellsAndNamesItsSides) {
  const std::vector<std::string> sides{"left", "right", "bottom", "top", "back", "front"};
  const Point low{-0.1, 0.3, 1};
  const Point high{0.6, 1.4, 4};
  for (const Shape shape : all_shapes) {
    const int dim = dimension(shape);
    const Mesh mesh = connect(make_grid({shape, low, high, {3, 7, 2}}),
                              rules({sides.begin(), sides.begin() + 2 * dim}));
    expect_sound(mesh);
    EXPECT_EQ(mesh.cells.size(), (std::array{3, 42, 21, 252, 42}[static_cast<int>(shape)]));
    EXPECT_NEAR(volume(mesh), (std::array{0.7, 0.77, 2.31}[dim - 1]), 1e-13);
    EXPECT_EQ(faces_with_condition(mesh, 2 * dim), 0);
    for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
      EXPECT_TRUE(mesh.cells[cell].affine);
      for (int face = 0; face < face_count(shape); ++face) {
        const int side = mesh.link(cell, face).condition;
        if (side < 0) continue;
        EXPECT_NEAR(position(mesh, cell, reference_face_centre(shape, face))[side / 2],
                    (side % 2 ? high : low)[side / 2], 1e-14);
      }
    }
  }
}

TEST(BuiltInMesh, ConsecutiveCellsShareAFace) {
  for (const Shape shape : {Shape::Interval, Shape::Quad, Shape::Hex}) {
    const Mesh mesh = built_in(shape, 8);
    for (int cell = 1; cell < std::ssize(mesh.cells); ++cell) {
      const auto links = std::span(&mesh.link(cell, 0), face_count(shape));
      ASSERT_EQ(std::ranges::count(links, cell - 1, &FaceLink::neighbour), 1);
    }
    EXPECT_EQ(position(mesh, 0, {}), Point{});
  }
}

TEST(OrdinaryFile, ClockwiseCellsKeepTheirBoundaryNames) {
  for (const Shape shape : all_shapes) {
    for (const int every : {1, 3}) {
      MshFile file = unit_box(shape, 3);
      for (std::size_t i = 0; i < file.elements.size(); i += every) {
        auto& nodes = file.elements[i].nodes;
        if (nodes.size() == 8) {
          std::rotate(nodes.begin(), nodes.begin() + 4, nodes.end());
        } else {
          std::reverse(nodes.begin() + (file.elements[i].type == 4), nodes.end());
        }
      }
      expect_same(load(file.text()), built_in(shape, 3));
    }
  }
}

TEST(OrdinaryFile, EveryOrientationOfTwoTetrahedra) {
  const std::vector<Point> points{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0.2, 0.1, 1}, {0.3, 0.4, -1}};
  CornerLists cells{{0, 1, 2, 3}, {0, 1, 2, 4}};
  const Mesh first = connect(mesh_from_arrays(3, points, cells), rules());
  expect_sound(first);
  EXPECT_EQ(faces_with_condition(first, 0), 6);
  do {
    do {
      expect_same(connect(mesh_from_arrays(3, points, cells), rules()), first);
    } while (std::ranges::next_permutation(cells[1]).found);
  } while (std::ranges::next_permutation(cells[0]).found);
}

/// The 48 ways to list a hex whose corner (i, j, k) is the point `first + i + 3 j + 6 k`.
CornerLists listings_of_hex(int first) {
  CornerLists listings;
  std::array strides{1, 3, 6};
  do {
    for (int flips = 0; flips < 8; ++flips) {
      auto& corners = listings.emplace_back();
      for (const int bits : {0, 1, 3, 2, 4, 5, 7, 6}) {
        const int at = bits ^ flips;
        corners.push_back(first + (at & 1) * strides[0] + (at >> 1 & 1) * strides[1] +
                          (at >> 2) * strides[2]);
      }
    }
  } while (std::ranges::next_permutation(strides).found);
  return listings;
}

TEST(OrdinaryFile, EveryOrientationOfTwoHexes) {
  std::vector<Point> points = make_grid({Shape::Hex, {}, {2, 1, 1}, {2, 1, 1}}).points;
  points[10] = {1.2, 1.1, 0.9};
  std::optional<Mesh> first;
  for (const auto& a : listings_of_hex(0)) {
    for (const auto& b : listings_of_hex(1)) {
      const Mesh mesh = connect(mesh_from_arrays(3, points, {a, b}), rules());
      expect_same(mesh, first ? *first : first.emplace(mesh));
    }
  }
  expect_sound(*first);
  EXPECT_EQ(faces_with_condition(*first, 0), 10);
}

TEST(OrdinaryFile, TurnedAndDistortedBoxesLinkInEveryOrientation) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> unit(-1, 1);
  for (const Shape shape : {Shape::Tet, Shape::Hex}) {
    std::set<int> orientations;
    for (int trial = 0; trial < 60; ++trial) {
      RawMesh raw = make_grid({shape, {}, {3, 3, 3}, {3, 3, 3}});
      for (Point& point : raw.points) {
        for (double& x : point) x += 0.15 * unit(random);
      }
      for (int axis = 0; axis < 3; ++axis) {
        const double angle = 4 * unit(random);
        for (Point& p : raw.points) {
          const double x = p[axis];
          p[axis] = std::cos(angle) * x - std::sin(angle) * p[(axis + 1) % 3];
          p[(axis + 1) % 3] = std::sin(angle) * x + std::cos(angle) * p[(axis + 1) % 3];
        }
      }
      const Mesh mesh = connect(raw, rules());
      expect_sound(mesh);
      for (const FaceLink& link : mesh.links) {
        if (link.neighbour >= 0) orientations.insert(link.orientation);
      }
    }
    // The corners of tetrahedra are nearly sorted, which leaves two of the six.
    EXPECT_GE(orientations.size(), shape == Shape::Hex ? 8 : 2);
  }
}

TEST(OrdinaryFile, NoPhysicalGroups) {
  MshFile file = unit_box(Shape::Triangle, 3);
  file.names.clear();
  std::erase_if(file.elements, [](const auto& element) { return element.type == 1; });
  for (auto& element : file.elements) element.physical = 0;
  expect_same(load(file.text(), rules()), built_in(Shape::Triangle, 3, rules()));
}

TEST(OrdinaryFile, WithoutGroupsTheCurvesOwnNumbersServe) {
  MshFile file = unit_box(Shape::Quad, 2);
  file.names.clear();
  std::string text = file.text();
  for (const std::string side : {"1", "2", "3", "4"}) {
    text = replaced(text, " 1 2 " + side + " " + side + " ", " 1 2 0 " + side + " ");
  }
  expect_same(load(text, rules({"1", "2"})), built_in(Shape::Quad, 2));
}

TEST(OrdinaryFile, OneTagInTwoDimensionsAndNamesWithSpaces) {
  MshFile file = unit_box(Shape::Quad, 2);
  file.names = {"2 1 \"the fluid\"", "1 1 \"far  left side\"", "0 2 \"probe\""};
  for (auto& element : file.elements) element.physical = element.type == 3 ? 1 : element.physical;
  expect_same(load(file.text(), rules({"far  left side", "2"})), built_in(Shape::Quad, 2));
}

TEST(OrdinaryFile, TaggedPointsEdgesAndInteriorFaces) {
  MshFile file = unit_box(Shape::Hex, 2);
  file.elements.push_back({15, 1, {14}});
  file.elements.push_back({1, 2, {1, 2}});
  file.elements.push_back({3, 1, {2, 5, 14, 11}});
  file.elements.push_back({3, 7, {2, 5, 14, 11}});
  expect_same(load(file.text()), built_in(Shape::Hex, 2));
}

TEST(OrdinaryFile, CellsAndFacesListedInTwoGroups) {
  for (const Shape shape : all_shapes) {
    MshFile file = unit_box(shape, 2);
    for (auto element : unit_box(shape, 2).elements) {
      element.physical += 20;
      file.elements.push_back(element);
    }
    expect_same(load(file.text(), rules({"left", "22"})), built_in(shape, 2));
  }
}

TEST(OrdinaryFile, UnusedNodesAndTagsUnorderedWithGaps) {
  for (const std::int64_t gap : {3LL, 1'000'000'000'000LL}) {
    MshFile file = unit_box(Shape::Triangle, 4);
    file.nodes.push_back({99, {1e9, -4, 7}});
    for (auto& [tag, point] : file.nodes) tag *= gap;
    for (auto& element : file.elements) {
      for (std::int64_t& tag : element.nodes) tag *= gap;
    }
    std::mt19937 random(1);
    std::ranges::shuffle(file.nodes, random);
    std::ranges::shuffle(file.elements, random);
    expect_same(load(file.text()), built_in(Shape::Triangle, 4));
  }
}

TEST(OrdinaryFile, LineEndingsEncodingsAndUnknownSections) {
  const std::string clean = unit_box(Shape::Quad, 2).text();
  std::string wide = "\xFF\xFE";
  for (const char c : clean) wide += {c, '\0'};
  const std::string notes = "$Notes\n$Nodes are 3, or so\n$EndNotes\n";
  for (const std::string& text :
       {replaced(clean, "\n", "\r\n"), replaced(clean, "\n", "\r"), replaced(clean, "\n", " \n\n"),
        replaced(clean, " ", "\t"), "\xEF\xBB\xBF" + clean, wide, clean.substr(0, clean.size() - 1),
        replaced(clean, "Nodes", "NODES"), replaced(clean, " 0.5", " +5E-1"), notes + clean + notes,
        replaced(clean, "$Elements", notes + "$Elements")}) {
    expect_same(load(text), built_in(Shape::Quad, 2));
  }
  for (const char* name : {"entr\xC3\xA9\x65", "entr\xE9\x65", "entre\xCC\x81\x65"}) {
    expect_same(load(replaced(clean, "left", name), rules({"entrée", "right"})),
                built_in(Shape::Quad, 2));
  }
}

TEST(OrdinaryFile, BinaryInTheOtherByteOrder) {
  std::string bytes = "$MeshFormat\n2.2 1 8\n";
  const auto put = [&](auto value) {
    const auto raw = std::bit_cast<std::array<char, sizeof value>>(value);
    bytes.append(raw.rbegin(), raw.rend());
  };
  put(1);
  bytes += "\n$EndMeshFormat\n$Nodes\n4\n";
  for (const auto& [tag, point] : unit_box(Shape::Quad, 1).nodes) {
    put(static_cast<int>(tag));
    for (const double x : point) put(x);
  }
  bytes += "\n$EndNodes\n$Elements\n1\n";
  for (const int number : {3, 1, 0, 1, 1, 2, 4, 3}) put(number);
  expect_same(load(bytes + "\n$EndElements\n", rules()), built_in(Shape::Quad, 1, rules()));
}

TEST(OrdinaryFile, FlatMeshAwayFromZeroZ) {
  MshFile file = unit_box(Shape::Triangle, 3);
  file.move_nodes([](const Point& p) { return Point{p[0], p[1], -10 + 1e-14 * p[0]}; });
  expect_same(load(file.text()), built_in(Shape::Triangle, 3));
}

TEST(OrdinaryFile, RoundOffInCoordinatesDoesNotChangeTheOrder) {
  for (const Shape shape : all_shapes) {
    MshFile file = unit_box(shape, 6);
    std::mt19937 random(2);
    file.move_nodes([&](Point p) {
      for (double& x : p) x += std::uniform_real_distribution(-1e-12, 1e-12)(random);
      return p;
    });
    expect_same(load(file.text()), built_in(shape, 6), 1e-12);
  }
}

TEST(OrdinaryFile, SloppyPeriodicSidesBecomeExactAtAnySize) {
  for (const Shape shape : all_shapes) {
    for (const double size : {1e-6, 1.0, 1e6}) {
      const int dim = dimension(shape);
      MshFile file = unit_box(shape, 3, shape == Shape::Triangle ? 2 : 1);
      std::mt19937 random(3);
      file.move_nodes([&](Point p) {
        for (int i = 0; i < dim; ++i) {
          p[i] = size * (p[i] + std::uniform_real_distribution(-1e-9, 1e-9)(random));
        }
        return p;
      });
      const Mesh mesh = load(file.text(), all_periodic(dim));
      expect_sound(mesh);
      EXPECT_EQ(faces_with_condition(mesh, 0), 0);
      EXPECT_EQ(mesh.vertex_count, std::pow(3, dim));
      EXPECT_NEAR(volume(mesh) / std::pow(size, dim), 1, 1e-8);
    }
  }
}

TEST(OrdinaryFile, OneOrTwoCellsAcrossAPeriodicDirection) {
  for (const Shape shape : all_shapes) {
    for (const int n : {1, 2}) {
      const Mesh mesh = built_in(shape, n, all_periodic(dimension(shape)));
      expect_sound(mesh);
      EXPECT_EQ(faces_with_condition(mesh, 0), 0);
      EXPECT_EQ(mesh.vertex_count, std::pow(n, dimension(shape)));
    }
  }
}

TEST(OrdinaryFile, DeclaredPeriodicityServesFacesThatNothingNames) {
  // With the ends of the sides among their own node pairs, and with them only as points.
  for (const char* links :
       {"1\n1 2 1\n3\n3 1\n6 4\n9 7\n", "3\n0 2 1\n1\n3 1\n0 3 4\n1\n9 7\n1 2 1\n1\n6 4\n"}) {
    MshFile file = unit_box(Shape::Quad, 2);
    file.other_sections = std::string("$Periodic\n") + links + "$EndPeriodic\n";
    expect_same(load(file.text(), rules()), built_in(Shape::Quad, 2, all_periodic(1)));
    expect_same(load(file.text(), rules({"left"})), built_in(Shape::Quad, 2, rules({"left"})));
  }
}

TEST(OrdinaryFile, NearlyStraightCellsBecomeStraightAndOthersStayCurved) {
  for (const auto& [bulge, curved] : {std::pair{1e-12, 0}, {1e-7, 2}}) {
    MshFile file = unit_box(Shape::Triangle, 2, 2);
    file.move_nodes([&, shift = bulge](Point p) {
      if (p == Point{0.5, 0.25, 0}) p[0] += shift;
      return p;
    });
    const Mesh mesh = load(file.text());
    expect_sound(mesh);
    EXPECT_EQ(curved_cells(mesh), curved);
    if (curved == 0) expect_same(mesh, built_in(Shape::Triangle, 2));
  }
}

TEST(OrdinaryFile, TwoEqualFacesInGroupsAreAThinWall) {
  const std::vector<Point> points{{0, 0}, {1, 0}, {0, 1}, {1, 0}, {1, 1}, {0, 1}};
  const Mesh mesh =
      connect(mesh_from_arrays(2, points, {{0, 1, 2}, {3, 4, 5}}, {{"plate", {{1, 2}, {3, 5}}}}),
              rules({"plate"}));
  EXPECT_EQ(faces_with_condition(mesh, 0), 2);
}

TEST(OrdinaryFile, VeryThinCellsBesideThickOnes) {
  for (const Shape shape : {Shape::Triangle, Shape::Quad, Shape::Tet, Shape::Hex}) {
    RawMesh raw = make_grid({shape, {}, {1, 1, 1}, {2, 2, 2}});
    raw.groups.clear();
    for (Point& point : raw.points) point[1] = point[1] == 0.5 ? 1e-7 : point[1];
    EXPECT_NEAR(volume(connect(raw, rules())), 1, 1e-14);
  }
}

TEST(Refinement, GivesTheBuiltInMeshOfHalfTheWidth) {
  for (const Shape shape : all_shapes) {
    for (const BoundaryRules& with : {rules({"left", "right"}), all_periodic(dimension(shape))}) {
      const Mesh fine = connect(make_grid({shape, {}, {1, 1, 1}, {1, 1, 1}}), with, 2);
      expect_sound(fine);
      expect_same(fine, built_in(shape, 4, with), 1e-15);
    }
  }
}

}  // namespace
}  // namespace dgcc::testing
