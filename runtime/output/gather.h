#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "runtime/parallel/communicator.h"
#include "runtime/solver/solver.h"

namespace dgcc::runtime {

/// Collective. Does work on rank 0; if it throws, all ranks do.
void on_first_rank(Communicator& ranks, const std::function<void()>& work);

/// Collective. Every rank's values on rank 0, and nothing on the others.
std::vector<std::vector<double>> gather(Communicator& ranks, std::vector<double> values);

/// A rank's part of a sequence in which the ranks' parts follow each other.
struct RankRange {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// Collective. Every rank's, where this one's is so long.
std::vector<RankRange> ranges_of(Communicator& ranks, std::size_t own_size);

/// Collective, under `adapt`. The ranks give any ranges of all the mesh's values, with `width`
/// for each node, and get those of their own cells.
std::vector<double> move_to_owners(const Solver& solver, Communicator& ranks,
                                   std::vector<double> values, int width);

/// A part of an array of all the mesh's nodal values that is too large to hold.
struct CellChunk {
  struct Piece {
    std::size_t offset = 0;  ///< From the start of the chunk.
    std::size_t size = 0;
  };

  std::size_t offset = 0;
  std::size_t size = 0;
  std::vector<Piece> owned;  ///< Where this rank's cells lie, in their order.
};

/// On a fixed mesh, cuts an array with `width` values for each node into chunks of a few megabytes.
std::vector<CellChunk> cell_chunks(const Solver& solver, int width);

/// Collective. Each rank gives `width` values for each node of its cells. On rank 0, `sink` gets
/// those of the whole mesh in its order of cells, a chunk at a time, with the chunk's offset.
void stream_by_cell(const Solver& solver, Communicator& ranks, std::span<const double> values,
                    int width,
                    const std::function<void(std::size_t, std::span<const double>)>& sink);

}  // namespace dgcc::runtime
