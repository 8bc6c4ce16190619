// However Gmsh saves a mesh, it is read as the plain one, or dgcc says what the file has lost.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "runtime/mesh/gmsh/read_gmsh.h"
#include "runtime/mesh/side_names.h"
#include "tests/common/errors.h"
#include "tests/mesh/support/mesh_checks.h"
#include "tests/mesh/support/msh_file.h"

namespace dgcc::testing {
namespace {

using namespace runtime;

constexpr int partition_count = 3;

/// One file, or one for each partition.
struct Saving {
  std::string name;
  std::string options;
  int order = 1;
  bool is_old = false, saves_all = false, is_split = false;
};

/// Sets each option to one bit of `bits`.
std::string switches(const std::vector<std::string>& options, int bits) {
  std::string text;
  for (const std::string& option : options) {
    text += fmt::format("Mesh.{} = {}; ", option, bits & 1);
    bits >>= 1;
  }
  return text;
}

class SavedByGmsh : public ::testing::Test {
 protected:
  void SetUp() override {
    if (!has_gmsh()) GTEST_SKIP() << "Gmsh is not installed";
  }

  /// Every mix of the options, in one run of Gmsh. The first of each order is plain MSH 4.1.
  std::vector<Saving> save_every_way(const std::string& geo, const std::vector<int>& orders) {
    std::vector<Saving> savings;
    std::string script;
    for (const int order : orders) {
      for (int partitioning = -1; partitioning < 16; ++partitioning) {
        std::string before = switches({"PartitionOldStyleMsh2", "PartitionCreatePhysicals",
                                       "PartitionCreateTopology", "PartitionCreateGhostCells"},
                                      partitioning);
        if (partitioning >= 0) before += fmt::format("PartitionMesh {}; ", partition_count);
        script += fmt::format("NewModel; order = {};\n{}{}\n", order, geo, before);
        for (int bits = 0; bits < (partitioning < 0 ? 16 : 32); ++bits) {
          const bool is_old = bits % 2 != 0;
          const std::string options =
              fmt::format("Mesh.MshFileVersion = {}; ", is_old ? "2.2" : "4.1") +
              switches({"Binary", "SaveAll", "SaveParametric", "PartitionSplitMeshFiles"},
                       bits / 2);
          savings.push_back({fmt::format("m{}", savings.size()), before + options, order, is_old,
                             (bits & 4) != 0, (bits & 16) != 0});
          script += fmt::format("{}Save \"{}.msh\";\n", options, savings.back().name);
        }
      }
    }
    run_gmsh_script(script, folder_);
    return savings;
  }

  RawMesh read(const std::string& name) const { return read_gmsh(folder_ / (name + ".msh")); }

  void expect_every_way(const std::string& geo, const std::vector<int>& orders,
                        const BoundaryRules& with) {
    Mesh plain;
    std::string boundaries;
    int order = 0;
    for (const Saving& saving : save_every_way(geo, orders)) {
      SCOPED_TRACE(fmt::format("order {}; {}", saving.order, saving.options));
      if (std::exchange(order, saving.order) != saving.order) {
        plain = connect(read(saving.name), with);
        boundaries = list_boundaries(read(saving.name));
        expect_sound(plain);
      } else if (saving.is_split) {
        for (int part = 1; part <= partition_count; ++part) {
          expect_refusal([&] { connect(read(fmt::format("{}_{}", saving.name, part)), with); },
                         {"only a part of a partitioned mesh", "Mesh.PartitionSplitMeshFiles = 0"});
        }
      } else if (saving.is_old && saving.saves_all) {
        const RawMesh raw = read(saving.name);
        expect_refusal([&] { connect(raw, with); }, {"Mesh.SaveAll", "msh41"});
        EXPECT_NEAR(volume(connect(raw, rules())), volume(plain), 1e-12);
      } else {
        const RawMesh raw = read(saving.name);
        const Mesh mesh = connect(raw, with);
        expect_same(mesh, plain, 1e-14);
        EXPECT_EQ(mesh.warnings.size(), 0);
        if (!saving.is_old) EXPECT_EQ(list_boundaries(raw), boundaries);
      }
      if (HasFailure()) return;
    }
  }

  TemporaryFolder folder_;
};

TEST_F(SavedByGmsh, EveryWayIn1D) {
  expect_every_way(geometry("rod.geo"), {1, 4}, rules({"inlet", "1"}));
}

TEST_F(SavedByGmsh, EveryWayIn2D) {
  expect_every_way("quads = 2; cells = 1;" + geometry("annulus.geo"), {1, 3},
                   rules({"inner wall", "2"}));
}

TEST_F(SavedByGmsh, EveryWayWithPeriodicSidesAndFacesInTwoGroups) {
  expect_every_way("ends = 2;" + geometry("channel.geo"), {2}, rules({"walls"}));
}

TEST_F(SavedByGmsh, EveryWayIn3D) {
  expect_every_way("sides = 1; Mesh.MeshSizeFactor = 3;" + geometry("periodic_box.geo"), {1, 2},
                   rules({"top"}));
}

TEST_F(SavedByGmsh, PiecesKeepTheNumbersOfTheirCurvesAndTheirOwnNames) {
  const std::string ring = "order = 1; quads = 2; cells = 2;";
  const std::string pieces = "Mesh.PartitionOldStyleMsh2 = 0; PartitionMesh 3;";
  const BoundaryRules curves = rules({"10", "21"});
  const auto ungrouped = [&](const std::string& after) {
    return connect(
        read_gmsh(run_gmsh("annulus.geo", ring, folder_, "Delete Physicals;" + after)[3]), curves);
  };
  expect_same(ungrouped(pieces), ungrouped(""));

  const RawMesh raw = read_gmsh(run_gmsh("annulus.geo", ring, folder_, pieces)[3]);
  std::vector<std::string> names;
  for (const Group& group : raw.groups) {
    if (group.name.ends_with("_physical{1}_dim{1}")) names.push_back(group.name);
  }
  const Mesh mesh = connect(raw, rules(names));
  int faces = 0;
  for (int k = 0; k < std::ssize(names); ++k) faces += faces_with_condition(mesh, k);
  EXPECT_EQ(faces, 16);
}

TEST_F(SavedByGmsh, OnePartitionOrAnUnsavedRegionIsStillWhole) {
  const std::string ring = "order = 1; quads = 2; cells = 2;";
  for (const auto& file : run_gmsh("annulus.geo", ring, folder_, "PartitionMesh 1;")) {
    EXPECT_EQ(connect(read_gmsh(file), rules()).cells.size(), 48);
  }
  const std::string half = "Physical Surface(1) -= {1:4}; PartitionMesh 6;";
  for (const auto& file : run_gmsh("annulus.geo", ring, folder_, half)) {
    EXPECT_EQ(connect(read_gmsh(file), rules()).cells.size(), 16);
  }
}

TEST_F(SavedByGmsh, LostGroupsAreNamedInEveryMessage) {
  const auto files = run_gmsh("channel.geo", "order = 1; ends = 2; Mesh.SaveAll = 1;", folder_);
  const RawMesh raw = read_gmsh(files[0]);
  for (const BoundaryRules& with : {rules({"walls"}), rules({"12"}), rules({"99"}),
                                    rules({}, {{"near", "far"}}), BoundaryRules{}}) {
    expect_refusal([&] { connect(raw, with); }, {"Mesh.SaveAll"});
  }
  const Mesh by_curve = connect(raw, rules({"4"}));
  ASSERT_EQ(by_curve.warnings.size(), 1);
  EXPECT_CONTAINS(by_curve.warnings[0].message, "4 is taken as Gmsh's curve 4");
  EXPECT_EQ(connect(raw, rules()).warnings.size(), 0);
}

TEST_F(SavedByGmsh, PeriodicityThatAFileHasLostGetsAWarning) {
  struct Case {
    const char* geo;
    const char* settings;
    const char* named;
  };
  for (const auto [geo, settings, named] : {Case{"channel.geo", "order = 1; ends = 0;", "walls"},
                                            {"channel.geo", "order = 2; ends = 1;", "walls"},
                                            {"periodic_box.geo", "order = 1; sides = 0;", "top"}}) {
    const auto files = run_gmsh(geo, settings, folder_);
    for (int i = 0; i < 4; ++i) {
      SCOPED_TRACE(fmt::format("{} {} {}", geo, settings, i));
      const bool is_old = i % 2 == 0;
      const RawMesh raw = read_gmsh(files[i]);
      const Mesh mesh = connect(raw, rules({named}), i / 2);
      ASSERT_EQ(mesh.warnings.size(), is_old ? 1 : 0);
      if (!is_old) continue;
      for (const char* part : {"translates of each other", "both sides in groups", "msh41"}) {
        EXPECT_CONTAINS(mesh.warnings[0].message, part);
      }
      expect_refusal([&] { connect(raw, {}); }, {"no boundary condition", "translates"});
    }
  }
  // With one end named, the holes are left: their faces are translates, but cannot be periodic.
  const RawMesh raw = read_gmsh(run_gmsh("channel.geo", "order = 1; ends = 1;", folder_)[0]);
  EXPECT_EQ(connect(raw, rules({"near"})).warnings.size(), 0);
}

TEST(LostPeriodicity, NeedsSidesThatMatchOnEveryShape) {
  for (const Shape shape :
       {Shape::Interval, Shape::Triangle, Shape::Quad, Shape::Tet, Shape::Hex}) {
    for (const int n : {1, 3}) {
      MshFile file = unit_box(shape, n);
      const auto warnings = [&] {
        return connect(parse_gmsh(file.text(), "a.msh"), rules()).warnings;
      };
      EXPECT_EQ(warnings().size(), 0);
      std::erase_if(file.elements, [](const auto& element) { return element.physical <= 2; });
      file.move_nodes([](const Point& p) { return Point{1e4 + p[0] + 0.4 * p[1], p[1], p[2]}; });
      EXPECT_EQ(warnings().size(), 1);
      if (shape == Shape::Interval) continue;
      file.move_nodes([](const Point& p) { return Point{p[0], p[1] * (p[0] - 9990), p[2]}; });
      EXPECT_EQ(warnings().size(), 0);
    }
  }
}

}  // namespace
}  // namespace dgcc::testing
