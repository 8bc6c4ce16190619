#include "runtime/output/gather.h"

#include <algorithm>

#include "runtime/output/solution.h"
#include "runtime/parallel/messages.h"
#include "runtime/parallel/together.h"

namespace dgcc::runtime {
namespace {

constexpr std::size_t chunk_values = 1 << 18;

/// A message is a series of pieces, each as its offset, its size and its values.
void unpack(std::span<const double> message, std::span<double> chunk) {
  while (!message.empty()) {
    const auto offset = static_cast<std::size_t>(message[0]);
    const auto size = static_cast<std::size_t>(message[1]);
    std::ranges::copy(message.subspan(2, size), chunk.begin() + offset);
    message = message.subspan(2 + size);
  }
}

RankRange overlap(const RankRange& a, const RankRange& b) {
  const std::size_t begin = std::max(a.begin, b.begin);
  return {begin, std::max(begin, std::min(a.end, b.end))};
}

/// Of the values of the range `held`, those that lie in `wanted` too.
template <class Value>
std::span<Value> common_part(std::span<Value> values, const RankRange& held,
                             const RankRange& wanted) {
  const auto [begin, end] = overlap(held, wanted);
  return begin == end ? std::span<Value>() : values.subspan(begin - held.begin, end - begin);
}

/// Collective. As `cell_chunks`, where each rank's cells follow those of the rank before.
std::vector<CellChunk> consecutive_chunks(Communicator& ranks, std::size_t own_size, int width) {
  const std::vector<RankRange> ranges = ranges_of(ranks, own_size);
  const std::size_t total = ranges.back().end;
  const std::size_t size = (chunk_values / width + 1) * width;
  std::vector<CellChunk> chunks;
  for (std::size_t offset = 0; offset < total; offset += size) {
    chunks.push_back({offset, std::min(size, total - offset), {}});
    const auto [begin, end] = overlap({offset, offset + size}, ranges[ranks.rank()]);
    if (begin < end) chunks.back().owned.push_back({begin - offset, end - begin});
  }
  return chunks;
}

}  // namespace

void on_first_rank(Communicator& ranks, const std::function<void()>& work) {
  together(ranks, [&] {
    if (ranks.rank() == 0) work();
  });
}

std::vector<std::vector<double>> gather(Communicator& ranks, std::vector<double> values) {
  const std::size_t count = values.size();
  const std::vector<std::size_t> counts = gather_each(ranks, count);
  std::vector<std::vector<double>> gathered;
  std::vector<Transfer> transfers;
  if (ranks.rank() == 0) {
    gathered.resize(ranks.size());
    gathered[0] = std::move(values);
    for (int rank = 1; rank < ranks.size(); ++rank) {
      gathered[rank].resize(counts[rank]);
      if (counts[rank] == 0) continue;
      transfers.push_back({rank, {}, std::as_writable_bytes(std::span(gathered[rank]))});
    }
  } else if (count > 0) {
    transfers.push_back({0, std::as_bytes(std::span(values)), {}});
  }
  ranks.start_exchange(transfers);
  ranks.finish_exchange();
  return gathered;
}

std::vector<RankRange> ranges_of(Communicator& ranks, std::size_t own_size) {
  std::vector<RankRange> ranges;
  std::size_t begin = 0;
  for (const std::size_t size : gather_each(ranks, own_size)) {
    ranges.push_back({begin, begin + size});
    begin += size;
  }
  return ranges;
}

std::vector<double> move_to_owners(const Solver& solver, Communicator& ranks,
                                   std::vector<double> values, int width) {
  if (ranks.size() == 1) return values;
  std::size_t own_size = 0;
  for (const std::int32_t cell : solver.owned_cells()) {
    own_size += node_count(solver.mesh().cells[cell].shape, solver.order()) * width;
  }
  std::vector<double> own;
  together(ranks, [&] { own.resize(own_size); });
  const std::vector<RankRange> held = ranges_of(ranks, values.size());
  const std::vector<RankRange> wanted = ranges_of(ranks, own_size);
  std::vector<Transfer> transfers;
  for (int other = 0; other < ranks.size(); ++other) {
    const auto sent = common_part(std::span(values), held[ranks.rank()], wanted[other]);
    const auto received = common_part(std::span(own), wanted[ranks.rank()], held[other]);
    if (other == ranks.rank()) {
      std::ranges::copy(sent, received.begin());
    } else if (!sent.empty() || !received.empty()) {
      transfers.push_back({other, std::as_bytes(sent), std::as_writable_bytes(received)});
    }
  }
  ranks.start_exchange(transfers);
  ranks.finish_exchange();
  return own;
}

std::vector<CellChunk> cell_chunks(const Solver& solver, int width) {
  const std::vector<Cell>& cells = solver.mesh().cells;
  std::span<const std::int32_t> owned = solver.owned_cells();
  std::vector<CellChunk> chunks(1);
  for (std::int32_t cell = 0; cell < std::ssize(cells); ++cell) {
    if (chunks.back().size >= chunk_values) {
      chunks.push_back({.offset = chunks.back().offset + chunks.back().size});
    }
    CellChunk& chunk = chunks.back();
    const std::size_t size = node_count(cells[cell].shape, solver.order()) * width;
    if (!owned.empty() && owned.front() == cell) {
      owned = owned.subspan(1);
      auto& pieces = chunk.owned;
      const bool adjoins =
          !pieces.empty() && pieces.back().offset + pieces.back().size == chunk.size;
      if (!adjoins) pieces.push_back({chunk.size, 0});
      pieces.back().size += size;
    }
    chunk.size += size;
  }
  return chunks;
}

void stream_by_cell(const Solver& solver, Communicator& ranks, std::span<const double> values,
                    int width,
                    const std::function<void(std::size_t, std::span<const double>)>& sink) {
  if (ranks.size() == 1) return sink(0, values);
  const std::vector<CellChunk> chunks = solver.adapts()
                                            ? consecutive_chunks(ranks, values.size(), width)
                                            : cell_chunks(solver, width);
  for (const CellChunk& chunk : chunks) {
    std::vector<double> message;
    for (const auto [offset, size] : chunk.owned) {
      message.insert(message.end(), {static_cast<double>(offset), static_cast<double>(size)});
      message.insert(message.end(), values.begin(), values.begin() + size);
      values = values.subspan(size);
    }
    const auto messages = gather(ranks, std::move(message));
    on_first_rank(ranks, [&] {
      std::vector<double> whole(chunk.size);
      for (const auto& part : messages) unpack(part, whole);
      sink(chunk.offset, whole);
    });
  }
}

}  // namespace dgcc::runtime
