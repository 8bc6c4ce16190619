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

/// A run of cells, in an array of all the mesh's nodal values that is too large to hold.
struct CellChunk {
  struct Piece {
    std::size_t offset = 0;  ///< From the start of the chunk.
    std::size_t size = 0;
  };

  std::size_t offset = 0;
  std::size_t size = 0;
  std::vector<Piece> owned;  ///< Where this rank's cells lie, in their order.
};

/// Cuts an array with `width` values for each node into chunks of a few megabytes.
std::vector<CellChunk> cell_chunks(const Solver& solver, int width);

/// Collective. Each rank gives `width` values for each node of its cells. On rank 0, `sink` gets
/// those of the whole mesh in its order of cells, a chunk at a time, with the chunk's offset.
void stream_by_cell(const Solver& solver, Communicator& ranks, std::span<const double> values,
                    int width,
                    const std::function<void(std::size_t, std::span<const double>)>& sink);

}  // namespace dgcc::runtime
