#include "runtime/mesh/gmsh/partitions.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "runtime/mesh/omissions.h"
#include "support/text.h"

namespace dgcc::runtime::gmsh {
namespace {

using Partitions = std::set<std::int64_t>;

/// Takes `key{1,2}` off the front of a name, and gives its numbers; none if it is not there.
std::vector<std::int64_t> take_numbers(std::string_view& name, std::string_view key) {
  if (!name.starts_with(key)) return {};
  name.remove_prefix(key.size());
  std::vector<std::int64_t> numbers;
  for (char mark = ','; mark == ',';) {
    const std::size_t end = name.find_first_of(",}");
    const auto number = parse_integer(name.substr(0, end));
    if (end == name.npos || !number) return {};
    numbers.push_back(std::abs(std::max<std::int64_t>(*number, -INT64_MAX)));
    mark = name[end];
    name.remove_prefix(end + 1);
  }
  return numbers;
}

void add_physicals(std::vector<std::int64_t>& to, const Contents& contents, const DimTag& entity) {
  const auto found = contents.entity_physicals.find(entity);
  if (found == contents.entity_physicals.end()) return;
  to.insert(to.end(), found->second.begin(), found->second.end());
}

[[noreturn]] void refuse_part(const Contents& contents, std::int64_t absent) {
  throw InputError(Place{.file = contents.name},
                   fmt::format("this file holds only a part of a partitioned mesh: the cells of "
                               "partition {} are in another; {}",
                               absent, save_whole_remedy));
}

/// MSH 4.1 lists the pieces of all partitions in each file.
void check_pieces(const Contents& contents, int dim) {
  std::set<DimTag> saved;
  for (const Block& block : contents.blocks) saved.insert({block.type->dim, block.entity});
  const auto is_grouped = [&](const auto& entry) {
    return contents.entity_physicals.contains(entry.first) ||
           contents.entity_physicals.contains(entry.second.parent);
  };
  // Gmsh leaves out what is in no group, unless nothing is in one or it is told to save all.
  const bool saves_all = std::ranges::any_of(contents.pieces, [&](const auto& entry) {
    return entry.first.first == dim && saved.contains(entry.first) && !is_grouped(entry);
  });
  Partitions with_cells;
  for (const auto& entry : contents.pieces) {
    const auto& [key, piece] = entry;
    if (key.first < dim || piece.partitions.empty()) continue;
    with_cells.insert(piece.partitions.begin(), piece.partitions.end());
    if (piece.parent.first == dim && !saved.contains(key) && (saves_all || is_grouped(entry))) {
      refuse_part(contents, piece.partitions.front());
    }
  }
  for (const auto& [key, piece] : contents.pieces) {
    for (const std::int64_t partition : piece.partitions) {
      if (!with_cells.contains(partition)) refuse_part(contents, partition);
    }
  }
}

}  // namespace

std::optional<PieceName> piece_name(const Contents& contents, const DimTag& group) {
  const auto found = contents.physical_names.find(group);
  if (found == contents.physical_names.end()) return std::nullopt;
  std::string_view rest = found->second;
  const auto partitions = take_numbers(rest, "_part{");
  const auto physical = take_numbers(rest, "_physical{");
  if (partitions.empty() || physical.size() != 1 || !rest.starts_with("_dim{")) return std::nullopt;
  return PieceName{partitions, physical[0]};
}

std::optional<Origin> origin_of(const Contents& contents, const Block& block) {
  const int dim = block.type->dim;
  Origin origin{.entity = block.entity};
  std::vector<std::int64_t> listed;
  if (block.physical != 0) listed.push_back(block.physical);
  add_physicals(listed, contents, {dim, block.entity});
  if (const auto piece = contents.pieces.find({dim, block.entity});
      piece != contents.pieces.end()) {
    const DimTag& parent = piece->second.parent;
    if (parent.first != dim) return std::nullopt;
    origin.entity = parent.second;
    add_physicals(listed, contents, parent);
  }
  for (const std::int64_t physical : listed) {
    const auto name = piece_name(contents, {dim, physical});
    if (name && name->partitions.size() > 1) return std::nullopt;
    if (name && name->physical == 0) continue;
    if (name) origin.piece_physicals.push_back(physical);
    origin.physicals.push_back(name ? name->physical : physical);
  }
  std::ranges::sort(origin.physicals);
  origin.physicals.erase(std::ranges::unique(origin.physicals).begin(), origin.physicals.end());
  return origin;
}

bool prove_whole(const Contents& contents, int dim) {
  check_pieces(contents, dim);
  Partitions present;
  for (const Block& block : contents.blocks) {
    if (block.type->dim == dim) present.insert(block.partition);
  }
  if (present.size() > 1 || present.contains(0)) return true;

  Partitions known = contents.ghost_partitions;
  known.insert(1);
  for (const auto& [group, text] : contents.physical_names) {
    if (const auto name = piece_name(contents, group)) {
      known.insert(name->partitions.begin(), name->partitions.end());
    }
  }
  for (const std::int64_t partition : known) {
    if (!present.contains(partition)) refuse_part(contents, partition);
  }
  return false;
}

}  // namespace dgcc::runtime::gmsh
