// The layouts of the sections, from "MSH file format" and "MSH file format version 2" in Gmsh's
// reference manual.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "runtime/mesh/gmsh/contents.h"
#include "support/text.h"
#include "support/text_unicode.h"

namespace dgcc::runtime::gmsh {
namespace {

/// Makes room for a count that the file is known to hold. Doubling keeps many sections linear.
template <typename T>
void make_room(std::vector<T>& items, std::size_t more) {
  if (items.size() + more <= items.capacity()) return;
  items.reserve(std::max(items.size() + more, 2 * items.size()));
}

std::int64_t read_dim(Scanner& in) {
  const std::int64_t dim = in.integer();
  if (dim < 0 || dim > 3) in.refuse(fmt::format("a dimension is {}, and must be 0 to 3", dim));
  return dim;
}

/// A minus sign only says which way round an entity is.
std::int64_t read_physical(Scanner& in) { return std::abs(std::max(in.integer(), -INT64_MAX)); }

Point read_point(Scanner& in) {
  Point point{};
  for (double& coordinate : point) {
    coordinate = in.real();
    if (!std::isfinite(coordinate)) in.refuse(fmt::format("a node's coordinate is {}", coordinate));
  }
  return point;
}

void skip_reals(Scanner& in, std::int64_t count) {
  while (count-- > 0) in.real();
}

void skip_integers(Scanner& in, std::size_t count) {
  while (count-- > 0) in.integer();
}

const ElementType& read_type(Scanner& in) {
  const std::int64_t number = in.integer();
  const ElementType* type = element_type(number);
  if (type == nullptr) in.refuse(why_unsupported(number));
  return *type;
}

void check_total(const Scanner& in, const char* items, std::size_t found, std::size_t declared) {
  if (found == declared) return;
  in.refuse(fmt::format("the section's count is {} {}, but it holds {}", declared, items, found));
}

/// An element's tags after the second: a count, its own partition, and then, negated, those in
/// which it is a ghost. Gives its own, or 0.
std::int64_t read_partitions_v2(Scanner& in, Contents& contents, std::size_t tags) {
  const std::int64_t count = in.integer();
  std::int64_t own = 0;
  for (std::int64_t k = 1; k < static_cast<std::int64_t>(tags); ++k) {
    const std::int64_t partition = std::max(in.integer(), -INT64_MAX);
    if (k > count) continue;
    if (partition < 0) contents.ghost_partitions.insert(-partition);
    if (partition > 0 && own == 0) own = partition;
  }
  return own;
}

/// From its tags on.
void read_element_v2(Scanner& in, Contents& contents, std::int64_t number, const ElementType& type,
                     std::size_t tags) {
  contents.elements.insert(contents.elements.end(), {number, in.line()});
  const std::int64_t physical = tags > 0 ? read_physical(in) : 0;
  const std::int64_t entity = tags > 1 ? in.integer() : 0;
  const std::int64_t partition = tags > 2 ? read_partitions_v2(in, contents, tags - 2) : 0;
  for (std::size_t k = 0; k < type.lattice_nodes.size(); ++k) {
    contents.elements.push_back(in.integer());
  }
  const Block* last = contents.blocks.empty() ? nullptr : &contents.blocks.back();
  if (!last || last->type != &type || last->entity != entity || last->physical != physical ||
      last->partition != partition) {
    contents.blocks.push_back({&type, entity, physical, 0, partition});
  }
  ++contents.blocks.back().count;
}

void read_entity(Scanner& in, Contents& contents, int dim, bool partitioned) {
  const std::int64_t tag = in.integer();
  std::int64_t parent_dim = dim;
  if (partitioned) {
    Piece& piece = contents.pieces[{dim, tag}];
    parent_dim = in.integer();
    piece.parent = {parent_dim, in.integer()};
    piece.partitions.resize(in.count("partitions", 1));
    for (std::int64_t& partition : piece.partitions) partition = in.integer();
  }
  skip_reals(in, dim == 0 ? 3 : 6);
  for (std::size_t left = in.count("physical tags", 1); left > 0; --left) {
    const std::int64_t physical = read_physical(in);
    // A cut between partitions carries the groups of the region that it runs through.
    if (parent_dim == dim) contents.entity_physicals[{dim, tag}].push_back(physical);
  }
  if (dim > 0) skip_integers(in, in.count("bounding entities", 1));
}

}  // namespace

void read_physical_names(Scanner& in, Contents& contents) {
  for (std::size_t left = in.count("names", 3); left > 0; --left) {
    const std::int64_t dim = read_dim(in);
    const std::int64_t tag = read_physical(in);
    std::string_view name = trim(in.rest_of_line());
    if (name.starts_with('"')) name = name.substr(1, name.find_last_of('"') - 1);
    contents.physical_names[{dim, tag}] = composed(decode_text(name, contents.name));
  }
}

void read_nodes_v2(Scanner& in, Contents& contents, bool parametric) {
  const std::size_t count = in.count("nodes", 4);
  make_room(contents.node_tags, count);
  make_room(contents.points, count);
  in.start_data();
  for (std::size_t i = 0; i < count; ++i) {
    contents.node_tags.push_back(in.size());
    contents.points.push_back(read_point(in));
    if (!parametric) continue;
    const std::int64_t dim = read_dim(in);
    in.integer();  // The entity.
    skip_reals(in, dim < 3 ? dim : 0);
  }
}

void read_elements_v2(Scanner& in, Contents& contents) {
  const std::size_t count = in.count("elements", 4);
  make_room(contents.elements, 5 * count);
  in.start_data();
  std::size_t done = 0;
  while (done < count) {
    if (!in.is_binary()) {
      const std::int64_t number = in.integer();
      const ElementType& type = read_type(in);
      read_element_v2(in, contents, number, type, in.count("tags", 1));
      ++done;
      continue;
    }
    const ElementType& type = read_type(in);
    const std::size_t run = in.count("elements", 2);
    const std::size_t tags = in.count("tags", 1);
    for (std::size_t i = 0; i < run; ++i) read_element_v2(in, contents, in.integer(), type, tags);
    done += run;
  }
  check_total(in, "elements", done, count);
}

void read_entities_v4(Scanner& in, Contents& contents, bool partitioned) {
  in.start_data();
  if (partitioned) {
    in.size();  // The number of partitions.
    skip_integers(in, 2 * in.count("ghost entities", 2));
  }
  std::array<std::size_t, 4> counts{};
  for (std::size_t& count : counts) count = in.count("entities", 5);
  for (int dim = 0; dim <= 3; ++dim) {
    for (std::size_t i = 0; i < counts[dim]; ++i) read_entity(in, contents, dim, partitioned);
  }
}

void read_nodes_v4(Scanner& in, Contents& contents) {
  in.start_data();
  const std::size_t blocks = in.count("blocks", 4);
  const std::size_t total = in.count("nodes", 4);
  in.size();  // The least and the largest tag.
  in.size();
  const std::size_t before = contents.points.size();
  make_room(contents.node_tags, total);
  make_room(contents.points, total);
  for (std::size_t block = 0; block < blocks; ++block) {
    const std::int64_t dim = read_dim(in);
    in.integer();  // The entity.
    const bool parametric = in.integer() != 0;
    const std::size_t count = in.count("nodes", 4);
    for (std::size_t i = 0; i < count; ++i) contents.node_tags.push_back(in.size());
    for (std::size_t i = 0; i < count; ++i) {
      contents.points.push_back(read_point(in));
      skip_reals(in, parametric ? dim : 0);
    }
  }
  check_total(in, "nodes", contents.points.size() - before, total);
}

void read_elements_v4(Scanner& in, Contents& contents) {
  in.start_data();
  const std::size_t blocks = in.count("blocks", 4);
  const std::size_t total = in.count("elements", 2);
  in.size();  // The least and the largest tag.
  in.size();
  make_room(contents.elements, 5 * total);
  std::size_t done = 0;
  for (std::size_t block = 0; block < blocks; ++block) {
    read_dim(in);
    const std::int64_t entity = in.integer();
    const ElementType& type = read_type(in);
    const auto nodes = static_cast<int>(type.lattice_nodes.size());
    const std::size_t count = in.count("elements", 1 + nodes);
    if (count > 0) contents.blocks.push_back({.type = &type, .entity = entity, .count = count});
    for (std::size_t i = 0; i < count; ++i) {
      contents.elements.push_back(in.size());
      contents.elements.push_back(in.line());
      for (int k = 0; k < nodes; ++k) contents.elements.push_back(in.size());
    }
    done += count;
  }
  check_total(in, "elements", done, total);
}

void read_periodic(Scanner& in, Contents& contents) {
  const int version = contents.version;
  if (version == 4) in.start_data();  // MSH 2.2 keeps this section as text.
  for (std::size_t left = in.count("links", 4); left > 0; --left) {
    Link link{.dim = read_dim(in), .entities = {in.integer(), in.integer()}, .line = in.line()};
    if (version == 4) {
      link.affine.resize(in.count("matrix entries", 1));
    } else if (ascii_lower(in.peek_word()) == "affine") {
      in.word();
      link.affine.resize(16);
    }
    for (double& entry : link.affine) entry = in.real();
    if (link.affine.size() < 12) link.affine.clear();
    link.nodes.resize(in.count("node pairs", 2));
    for (auto& pair : link.nodes) pair = {in.size(), in.size()};
    contents.links.push_back(std::move(link));
  }
}

}  // namespace dgcc::runtime::gmsh
