#include "runtime/solver/adapting/leaf_share.h"

#include <algorithm>
#include <utility>

#include "runtime/mesh/leaf_mesh.h"
#include "runtime/parallel/messages.h"

namespace dgcc::runtime {

LeafShare::LeafShare(const Mesh& coarse, Communicator& communicator)
    : communicator_(communicator),
      forest_(coarse),
      mesh_(std::make_shared<Mesh>(leaf_mesh(forest_, {}))) {}

void LeafShare::hold(std::vector<Leaf> own) {
  // Known nodes spare work, until most are where the waves once were.
  if (forest_.size() > 4 * std::ssize(mesh_->cells) + 10000) forest_ = Forest(forest_.coarse());
  own_count_ = static_cast<int>(own.size());
  if (communicator_.size() == 1) {
    mesh_ = std::make_shared<Mesh>(leaf_mesh(forest_, own));
    return;
  }
  starts_ = gather_each(communicator_,
                        own.empty() ? Start{} : Start{own[0].first_inside(), communicator_.rank()});
  std::erase_if(starts_, [](const Start& start) { return start.rank < 0; });
  wanted_.assign(communicator_.size(), {});
  for (int first = 0, last = 0; first < own_count_; first = last) {
    while (last < own_count_ && own[last].root == own[first].root) ++last;
    list_wanted(forest_.node({own[first].root}), own, first, last);
  }
  std::vector<std::vector<Leaf>> lists(wanted_.size());
  for (std::size_t rank = 0; rank < lists.size(); ++rank) {
    for (const int number : wanted_[rank]) lists[rank].push_back(own[number]);
  }
  lists[communicator_.rank()] = std::move(own);
  lists = trade_lists(communicator_, std::move(lists));
  std::vector<Leaf> all;
  owners_.clear();
  for (int rank = 0; rank < communicator_.size(); ++rank) {
    if (rank == communicator_.rank()) first_own_ = static_cast<int>(all.size());
    all.insert(all.end(), lists[rank].begin(), lists[rank].end());
    owners_.resize(all.size(), rank);
  }
  mesh_ = std::make_shared<Mesh>(leaf_mesh(forest_, all));
}

void LeafShare::list_wanted(int node, std::span<const Leaf> own, int first, int last) {
  const Leaf leaf = forest_.leaf(node);
  std::vector<int> ranks;
  forest_.for_each_around(node, [&](int other) {
    const Leaf near = forest_.leaf(other);
    auto start = std::ranges::upper_bound(starts_, near.first_inside(), {}, &Start::leaf) - 1;
    for (; start != starts_.end() && start->leaf <= near.last_inside(); ++start) {
      if (start->rank != communicator_.rank() && std::ranges::count(ranks, start->rank) == 0)
        ranks.push_back(start->rank);
    }
  });
  if (own[first] == leaf) {
    for (const int rank : ranks) wanted_[rank].push_back(first);
    return;
  }
  while (!ranks.empty() && first < last) {
    const int child = own[first].turn(leaf.level + 1);
    const auto end =
        std::upper_bound(own.begin() + first, own.begin() + last, leaf.child(child).last_inside());
    const auto next = static_cast<int>(end - own.begin());
    list_wanted(forest_.child(node, child), own, std::exchange(first, next), next);
  }
}

template <class T>
void LeafShare::update_ghosts(std::vector<T>& of_cells) const {
  if (communicator_.size() == 1) return;
  std::vector<std::vector<T>> lists(wanted_.size());
  for (std::size_t rank = 0; rank < lists.size(); ++rank) {
    for (const int number : wanted_[rank]) lists[rank].push_back(of_cells[first_own_ + number]);
  }
  lists = trade_lists(communicator_, std::move(lists));
  auto next = of_cells.begin();
  for (int rank = 0; rank < communicator_.size(); ++rank) {
    next =
        rank == communicator_.rank() ? next + own_count_ : std::ranges::copy(lists[rank], next).out;
  }
}

template <class T>
std::vector<T> LeafShare::largest_around(std::vector<T> of_cells) const {
  update_ghosts(of_cells);
  const auto for_each_vertex = [&](int cell, auto visit) {
    for (int k = 0; k < corner_count(mesh_->cells[cell].shape); ++k) visit(mesh_->vertex(cell, k));
  };
  std::vector<T> at(mesh_->vertex_count, of_cells.empty() ? T() : std::ranges::min(of_cells));
  for (int cell = 0; cell < std::ssize(of_cells); ++cell)
    for_each_vertex(cell, [&](int vertex) { at[vertex] = std::max(at[vertex], of_cells[cell]); });
  std::vector<T> largest(of_cells.begin() + first_own_, of_cells.begin() + first_own_ + own_count_);
  for (int i = 0; i < own_count_; ++i)
    for_each_vertex(first_own_ + i,
                    [&](int vertex) { largest[i] = std::max(largest[i], at[vertex]); });
  return largest;
}

template void LeafShare::update_ghosts(std::vector<std::int8_t>&) const;
template std::vector<std::int8_t> LeafShare::largest_around(std::vector<std::int8_t>) const;
template std::vector<double> LeafShare::largest_around(std::vector<double>) const;

bool LeafShare::is_balanced() const {
  bool has_loose_face = false;
  for (int cell = first_own_; cell < first_own_ + own_count_; ++cell) {
    for (int face = 0; face < face_count(mesh_->cells[cell].shape); ++face) {
      const FaceLink& link = mesh_->link(cell, face);
      has_loose_face |= link.neighbour < 0 && link.condition < 0;
    }
  }
  return !on_any_rank(communicator_, has_loose_face);
}

std::optional<CellPoint> LeafShare::find(CellPoint point) {
  const std::span<const Leaf> leaves = own();
  for (Leaf leaf{point.cell};; leaf = leaf.child(point.cell)) {
    const auto found = std::ranges::lower_bound(leaves, leaf);
    if (found == leaves.end() || *found > leaf.last_inside()) return std::nullopt;
    if (*found == leaf)
      return CellPoint{first_own_ + static_cast<int>(found - leaves.begin()), point.reference};
    point = forest_.halving_of(forest_.node(leaf)).in_child(point.reference);
  }
}

}  // namespace dgcc::runtime
