#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "runtime/mesh/forest.h"
#include "runtime/parallel/communicator.h"

namespace dgcc::runtime {

/// One rank's part of an adapted mesh: its own leaves, which follow those of the rank before, and
/// *ghosts* of all the other ranks' that touch them.
class LeafShare {
 public:
  /// With no leaves.
  LeafShare(const Mesh& coarse, Communicator& communicator);

  /// Collective.
  void hold(std::vector<Leaf> own);

  Forest& forest() { return forest_; }
  const std::shared_ptr<const Mesh>& mesh() const { return mesh_; }
  /// [cell]; empty for one rank.
  const std::vector<std::int32_t>& owners() const { return owners_; }
  int first_own() const { return first_own_; }
  std::span<const Leaf> own() const {
    return std::span(mesh_->leaves).subspan(first_own_, own_count_);
  }

  /// Collective. Gives each ghost its owner's value.
  template <class T>
  void update_ghosts(std::vector<T>& of_cells) const;
  /// Collective. For each own leaf, the largest value of the cells that share a vertex with it. The
  /// ghosts' values need not be given.
  template <class T>
  std::vector<T> largest_around(std::vector<T> of_cells) const;
  /// Collective. Whether all neighbours across a face are within a level of each other.
  bool is_balanced() const;
  /// For a point of the coarse mesh; nothing unless it lies in one of this rank's own leaves.
  std::optional<CellPoint> find(CellPoint point);

 private:
  struct Start {
    Leaf leaf;
    int rank = -1;  ///< -1 for one that has no leaves.
  };
  /// For some own leaves, which all lie in a node.
  void list_wanted(int node, std::span<const Leaf> own, int first, int last);

  Communicator& communicator_;
  Forest forest_;
  std::shared_ptr<const Mesh> mesh_;
  std::vector<std::int32_t> owners_;
  int first_own_ = 0;
  int own_count_ = 0;
  std::vector<Start> starts_;             ///< Of the ranks that have leaves.
  std::vector<std::vector<int>> wanted_;  ///< [rank]: the own leaves that are its ghosts.
};

}  // namespace dgcc::runtime
