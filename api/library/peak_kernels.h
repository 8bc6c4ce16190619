// Kernels that do nothing but arithmetic, or nothing but move memory. This file is compiled at run
// time, after a line that defines `Scalar`, `lanes` and `chains`.

struct Arguments {
  Scalar* data;
  long long count;  ///< Of rounds, or of each array's values in a group.
  long long groups;
};

#ifdef __CUDACC__
#define KERNEL(name) extern "C" __global__ void name(Arguments arguments)
#define FOR_EACH_GROUP const long long group = blockIdx.x;
#define LANE threadIdx.x
using Real = Scalar;
#else
#define KERNEL(name) extern "C" void name(const Arguments& arguments, int first, int last, void*)
#define FOR_EACH_GROUP for (long long group = first; group < last; ++group)
#define LANE 0
using Real = Scalar __attribute__((vector_size(lanes * sizeof(Scalar))));
#endif

KERNEL(multiply_add) {
  FOR_EACH_GROUP {
    Real* const value = reinterpret_cast<Real*>(arguments.data + group * lanes + LANE);
    const Real factor = *value + Scalar(0.5);
    Real sums[chains];
#pragma unroll
    for (int i = 0; i < chains; ++i) sums[i] = factor + Scalar(i);
    for (long long round = 0; round < arguments.count; ++round) {
#pragma unroll
      for (int i = 0; i < chains; ++i) sums[i] = sums[i] * factor + factor;
    }
    Real total = sums[0];
#pragma unroll
    for (int i = 1; i < chains; ++i) total += sums[i];
    *value = total * Scalar(0);
  }
}

// In place, as a separate target would be read before it is written, unseen by the count of bytes.
KERNEL(stream) {
  FOR_EACH_GROUP {
    const long long count = arguments.count;
    Scalar* const a = arguments.data + group * count + LANE;
    const Scalar* const b = a + arguments.groups * count;
    const Scalar* const c = b + arguments.groups * count;
    for (long long i = 0; i < count; i += lanes) {
      *reinterpret_cast<Real*>(a + i) +=
          *reinterpret_cast<const Real*>(b + i) * *reinterpret_cast<const Real*>(c + i);
    }
  }
}
