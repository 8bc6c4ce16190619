#pragma once

// The GPU's target layer. A lane is threadIdx.x, and the `rows` values of threadIdx.y share out a
// block's loops.

#include "generated/build.h"
#include "templates/shared/arguments.h"
#include "templates/shared/layout.h"

#define DGCC_INLINE __device__ __forceinline__
#define DGCC_SEPARATE __device__ __forceinline__
#define DGCC_TABLE __device__ const
#define DGCC_UNSHARED

// It spares each thread a copy of the arguments, from sm_70 on.
#if defined(__CUDA_ARCH__) && __CUDA_ARCH__ >= 700
#define DGCC_IN_PLACE __grid_constant__
#else
#define DGCC_IN_PLACE
#endif

// A grid is smaller than the work only where each of its blocks needs scratch in global memory.
#define DGCC_BOUNDED_KERNEL(name, function, at_once)                                       \
  extern "C" __global__ void __launch_bounds__(lanes* rows, at_once)                       \
      name(const DGCC_IN_PLACE Arguments arguments) {                                      \
    if constexpr (global_scratch == 0) {                                                   \
      function(arguments, arguments.first_block + blockIdx.x, tile_at(shared_scratch, 0)); \
    } else {                                                                               \
      const Tile scratch = tile_at(arguments.scratch, Word(blockIdx.x) * global_scratch);  \
      for (int block = blockIdx.x; block < arguments.blocks; block += gridDim.x) {         \
        function(arguments, arguments.first_block + block, scratch);                       \
        barrier();                                                                         \
      }                                                                                    \
    }                                                                                      \
  }
#define DGCC_KERNEL(name, function) DGCC_BOUNDED_KERNEL(name, function, 1)
#define DGCC_MAIN_KERNEL(name, function) DGCC_BOUNDED_KERNEL(name, function, least_blocks)

namespace dgcc::kernels {

using Real = Scalar;
using Mask = bool;
using Arguments = ArgumentsOf<void*>;

extern __shared__ Scalar shared_scratch[];

/// Consecutive entries of a block's array, as one lane sees them.
struct Tile {
  Scalar* first;

  DGCC_INLINE Real& operator[](int entry) const { return first[entry * lanes]; }
  DGCC_INLINE Tile operator+(int entries) const { return {first + entries * lanes}; }
};

DGCC_INLINE Tile tile_at(void* array, Word offset) {
  return {static_cast<Scalar*>(array) + offset + threadIdx.x};
}

/// Read anew, so that no loop's addresses are derived from another's. NVRTC 13.0 has been seen to
/// derive one from a register that only a branch not taken had set.
DGCC_INLINE unsigned own_row() {
  unsigned row;
  asm volatile("mov.u32 %0, %%tid.y;" : "=r"(row));
  __builtin_assume(row < rows);
  return row;
}

/// Calls `body` for 0 to Count - 1, in any order.
template <int Count, class Body>
DGCC_INLINE void for_each(Body body) {
  const unsigned row = own_row();
  if constexpr (Count <= rows) {
    if (row < Count) body(int(row));
  } else {
#pragma unroll 1
    for (int i = row; i < Count; i += rows) body(i);
  }
}

template <int Outer, int Inner, class Body>
DGCC_INLINE void for_each_pair(Body body) {
  for_each<Outer * Inner>([&](unsigned i) { body(int(i / Inner), int(i % Inner)); });
}

/// `for_each` for 0 to count - 1, which is at most Count.
template <int Count, class Body>
DGCC_INLINE void for_first(int count, Body body) {
  for_each<Count>([&](int i) {
    if (i < count) body(i);
  });
}

DGCC_INLINE void barrier() { __syncthreads(); }

/// The largest of the values that a cell's threads found. None is NaN.
DGCC_INLINE Real largest_in_cell(Real partial) {
  // Rows take turns at a few slots, as a slot for each can cost a multiprocessor a whole block.
  constexpr int slots = rows < 8 ? rows : 8;
  __shared__ Scalar partials[slots][lanes];
  Scalar& own = partials[threadIdx.y % slots][threadIdx.x];
#pragma unroll 1
  for (unsigned turn = 0; turn * slots < rows; ++turn) {
    if (threadIdx.y / slots == turn) own = turn == 0 ? partial : fmax(partial, own);
    barrier();
  }
#pragma unroll
  for (int slot = 0; slot < slots; ++slot) partial = fmax(partial, partials[slot][threadIdx.x]);
  barrier();
  return partial;
}

/// May be false where other lanes of the block hold, so no barrier may depend on it.
DGCC_INLINE bool any_lane(Mask mask) { return mask; }
/// The same answer for the whole block. It is a barrier too.
DGCC_INLINE bool any_in_block(Mask mask) { return __syncthreads_or(mask) != 0; }

/// Where to work on a block's array: in shared memory, as many threads read each entry.
DGCC_INLINE Tile nearby(Tile /*array*/, Tile scratch) { return scratch; }
constexpr bool works_on_copies = true;

/// A thread's share of Count entries, on their way from global memory. Nothing waits for them until
/// `put`, so all that is fetched before then takes one round trip.
template <int Count, class T>
class Fetched {
 public:
  DGCC_INLINE explicit Fetched(const T* first) : from_(first) {
    for_each_held([&](int round, int entry) { held_[round] = from_[entry * lanes]; });
  }

  DGCC_INLINE void put(T* to) const {
    for_each_held([&](int round, int entry) { to[entry * lanes] = held_[round]; });
    constexpr int done = rounds * rows;
    if constexpr (done < Count) {
      Fetched<Count - done, T>(from_ + done * lanes).put(to + done * lanes);
    }
  }

 private:
  /// More would take too many registers.
  static constexpr int rounds = Count < 16 * rows ? (Count + rows - 1) / rows : 16;

  template <class Body>
  DGCC_INLINE static void for_each_held(Body body) {
#pragma unroll
    for (int round = 0; round < rounds; ++round) {
      const int entry = round * rows + threadIdx.y;
      if ((round + 1) * rows <= Count || entry < Count) body(round, entry);
    }
  }

  const T* from_;
  T held_[rounds];
};

/// Starts to read an array that `nearby` will be given.
template <int Count>
DGCC_INLINE Fetched<Count, Scalar> fetch(Tile array) {
  return Fetched<Count, Scalar>(array.first);
}
template <int Count>
DGCC_INLINE Fetched<Count, unsigned> fetch(const unsigned* offsets) {
  return Fetched<Count, unsigned>(offsets + threadIdx.x);
}

/// These copies are ready after the next barrier.
template <int Count>
DGCC_INLINE Tile nearby(const Fetched<Count, Scalar>& array, Tile scratch) {
  array.put(scratch.first);
  return scratch;
}
template <int Count>
DGCC_INLINE const unsigned* nearby(const Fetched<Count, unsigned>& offsets) {
  __shared__ unsigned copy[Count * lanes];
  offsets.put(copy + threadIdx.x);
  return copy;
}

/// Shared memory serves 128 bytes at a time, which is several rows where a block has few lanes.
constexpr int rows_in_pass = larger(128 / (lanes * sizeof(Scalar)), 1);

/// How many of those meet in one bank when they are `stride` entries apart.
constexpr int rows_in_one_bank(int stride) {
  int ways = 1;
  while (stride % (2 * ways) == 0 && rows_in_pass % (2 * ways) == 0) ways *= 2;
  return ways;
}

/// This thread's place among the Ways rows that meet in its bank.
template <int Ways>
DGCC_INLINE int turn_in_bank() {
  return threadIdx.y / (rows_in_pass / Ways) % Ways;
}

template <int Bytes>
DGCC_INLINE void prefetch_bytes(const void* /*first*/) {}
template <int Count, int Parts>
DGCC_INLINE void prefetch(Tile /*array*/, int /*part*/) {}

DGCC_INLINE Real select(Mask mask, Real yes, Real no) { return mask ? yes : no; }
DGCC_INLINE Real nan_where(Mask mask, Real value) {
  return mask ? Real(__int_as_float(0x7fffffff)) : value;
}
DGCC_INLINE Mask truth(bool value) { return value; }

/// Applies a function of doubles in each lane.
template <class Function, class... Reals>
DGCC_INLINE Real lanewise(Function function, Reals... arguments) {
  return Real(function(arguments...));
}

/// An offset for each lane.
using Offsets = unsigned;

DGCC_INLINE Offsets load_offsets(const unsigned* row) { return row[threadIdx.x]; }

/// base + table[index]
DGCC_INLINE Offsets add_lookup(Offsets base, const unsigned* table, Offsets index) {
  return base + __ldg(table + index);
}

DGCC_INLINE Real gather(const Scalar* array, Offsets offsets) { return array[offsets]; }

template <int Count, int Entries, class Wanted>
DGCC_INLINE void prefetch_gathered(const Scalar* /*array*/, Offsets /*base*/,
                                   const unsigned* /*table*/, Offsets /*index*/, Wanted) {}

/// Calls `body(lane, value)` for each lane where `mask` holds.
template <class Body>
DGCC_INLINE void where(Mask mask, Real values, Body body) {
  if (mask) body(int(threadIdx.x), values);
}

/// Calls `body` for each lane, for work that is not vectorised.
template <class Body>
DGCC_INLINE void for_each_lane(Body body) {
  body(int(threadIdx.x));
}

DGCC_INLINE Word peek(const Word* slot) { return *static_cast<const volatile Word*>(slot); }
DGCC_INLINE void atomic_max(Word* slot, Word value) { atomicMax(slot, value); }
DGCC_INLINE void atomic_add(Word* slot, Word value) { atomicAdd(slot, value); }
DGCC_INLINE Word bits_of(double value) { return Word(__double_as_longlong(value)); }
DGCC_INLINE double double_from(Word bits) { return __longlong_as_double((long long)bits); }

}  // namespace dgcc::kernels
