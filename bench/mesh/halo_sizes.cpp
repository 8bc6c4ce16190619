// halo_sizes FILE.msh RANKS...: partitions a mesh as a run would, and prints a line of JSON for
// each number of ranks, with the most that any rank has of each thing.
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>

#include "bench/mesh/timing.h"
#include "runtime/mesh/connect.h"
#include "runtime/mesh/gmsh/read_gmsh.h"
#include "runtime/parallel/partition.h"

namespace {

using namespace dgcc::runtime;

struct Share {
  int cells = 0;
  int faces = 0;        ///< Towards other ranks.
  std::set<int> peers;  ///< Through faces or vertices.
};

std::vector<Share> shares_of(const Mesh& mesh, const std::vector<std::int32_t>& owners, int ranks) {
  std::vector<Share> shares(ranks);
  std::vector<std::set<int>> ranks_at(mesh.vertex_count);
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    const Shape shape = mesh.cells[cell].shape;
    ++shares[owners[cell]].cells;
    for (int face = 0; face < face_count(shape); ++face) {
      const int other = mesh.link(cell, face).neighbour;
      if (other < 0 || owners[other] == owners[cell]) continue;
      ++shares[owners[cell]].faces;
    }
    for (int k = 0; k < corner_count(shape); ++k)
      ranks_at[mesh.vertex(cell, k)].insert(owners[cell]);
  }
  for (const std::set<int>& sharing : ranks_at) {
    for (const int rank : sharing) {
      shares[rank].peers.insert(sharing.begin(), sharing.end());
      shares[rank].peers.erase(rank);
    }
  }
  return shares;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 3) throw dgcc::UsageError("usage: halo_sizes FILE.msh RANKS...");
  const Mesh mesh = connect(read_gmsh(argv[1]), {.conditions = {{.is_default = true}}});
  for (int argument = 2; argument < argc; ++argument) {
    const int ranks = std::max(1, std::stoi(argv[argument]));
    std::vector<std::int32_t> owners;
    const double seconds = dgcc::bench::seconds_for([&] { owners = partition(mesh, ranks); });
    const std::vector<Share> shares = shares_of(mesh, owners, ranks);
    const auto most = [&](const auto& size) {
      return std::invoke(size, std::ranges::max(shares, {}, size));
    };
    fmt::print(
        R"({{"ranks": {}, "total": {}, "cells": {}, "faces": {}, "peers": {}, "seconds": {}}})"
        "\n",
        ranks, mesh.cells.size(), most(&Share::cells), most(&Share::faces),
        most([](const Share& share) { return share.peers.size(); }), seconds);
  }
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
