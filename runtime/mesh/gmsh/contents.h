#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "runtime/mesh/gmsh/element_types.h"
#include "runtime/mesh/gmsh/scanner.h"
#include "runtime/mesh/raw_mesh.h"

namespace dgcc::runtime::gmsh {

/// Entities and physical groups are numbered apart in each dimension.
using DimTag = std::pair<std::int64_t, std::int64_t>;

/// Consecutive elements of one kind and origin.
struct Block {
  const ElementType* type = nullptr;
  std::int64_t entity = 0;
  std::int64_t physical = 0;  ///< In MSH 2.2; 0 for none.
  std::size_t count = 0;
  std::int64_t partition = 0;  ///< In MSH 2.2; 0 for none.
};

/// In MSH 4.1, what lies of an entity in one partition; or, of a lower dimension, a cut through it.
struct Piece {
  DimTag parent;
  std::vector<std::int64_t> partitions;
};

struct Link {
  std::int64_t dim = 0;
  std::array<std::int64_t, 2> entities{};          ///< The image, then its source.
  std::vector<double> affine;                      ///< A 4 x 4 matrix by rows, or empty.
  std::vector<std::array<std::int64_t, 2>> nodes;  ///< Tags, in the order of `entities`.
  int line = 0;
};

/// What a file says, in its own tags, whatever its version.
struct Contents {
  std::string name;
  int version = 0;  ///< The major one.
  std::vector<std::int64_t> node_tags;
  std::vector<Point> points;
  std::vector<Block> blocks;
  std::vector<std::int64_t> elements;  ///< For each: its tag, its line, and its nodes' tags.
  std::map<DimTag, std::string> physical_names;
  std::map<DimTag, std::vector<std::int64_t>> entity_physicals;  ///< In MSH 4.1.
  std::map<DimTag, Piece> pieces;
  std::set<std::int64_t> ghost_partitions;  ///< In MSH 2.2: those that border on some element.
  std::vector<Link> links;
};

// The sections. Each function reads from after the opening line to before the closing one.
void read_physical_names(Scanner& in, Contents& contents);
void read_nodes_v2(Scanner& in, Contents& contents, bool parametric);
void read_elements_v2(Scanner& in, Contents& contents);
void read_entities_v4(Scanner& in, Contents& contents, bool partitioned);
void read_nodes_v4(Scanner& in, Contents& contents);
void read_elements_v4(Scanner& in, Contents& contents);
void read_periodic(Scanner& in, Contents& contents);

RawMesh to_raw_mesh(Contents contents);

}  // namespace dgcc::runtime::gmsh
