// Kernels whose answers and counts are known. Where the host's compiler can work out the answer,
// the same text is compiled for both.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <random>

#include "tests/simgpu/checks/simulated_gpu.h"

namespace simgpu {
namespace {

template <class T>
struct Formula {
  std::string text;
  T (*on_host)(T a, T b);
};

#define FORMULA(...) {#__VA_ARGS__, [](T a, [[maybe_unused]] T b) -> T { return __VA_ARGS__; }}

class Arithmetic : public SimulatedGpu {
 protected:
  /// Gives `check` the device's and the host's value of each formula, at each pair of inputs.
  template <class T, class Check>
  void compare(const std::string& type, const std::vector<Formula<T>>& formulas,
               const std::vector<T>& inputs, Check check) {
    const std::size_t n = inputs.size();
    std::string source = "using T = " + type + "; extern \"C\" __global__ void k(T* x) {\n" +
                         "const T a = x[blockIdx.x], b = x[threadIdx.x];\n" +
                         "x += blockDim.x + blockIdx.x * blockDim.x + threadIdx.x;\n";
    for (const auto& formula : formulas)
      source += "*x = " + formula.text + "; x += blockDim.x * blockDim.x;\n";
    std::vector<T> values = inputs;
    values.resize(n + formulas.size() * n * n);
    const CUdeviceptr x = upload(values);
    ASSERT_EQ(run(compile(source + "}"), x, {unsigned(n), unsigned(n)}), CUDA_SUCCESS);
    values = download<T>(x, values.size());
    const T* result = &values[n];
    for (const auto& formula : formulas) {
      for (std::size_t i = 0; i < n * n; ++i, ++result) {
        const T a = inputs[i / n], b = inputs[i % n], expected = formula.on_host(a, b);
        ASSERT_TRUE(check(*result, expected)) << formula.text << " at " << +a << ", " << +b
                                              << " is " << +*result << ", not " << +expected;
      }
    }
  }

  template <class T>
  void compare_reals(const std::string& type) {
    using namespace std;  // So that the formulas find the overloads for T.
    using Limits = std::numeric_limits<T>;
    std::vector<T> inputs{0,
                          1,
                          -1,
                          2,
                          -3,
                          0.5,
                          2.5,
                          40,
                          1e6,
                          -3e20,
                          Limits::denorm_min() * 9,
                          Limits::max() / 2,
                          Limits::infinity(),
                          -Limits::infinity(),
                          Limits::quiet_NaN()};
    std::mt19937 random(1);
    while (inputs.size() < 40) inputs.push_back(std::normal_distribution<T>()(random));
    const auto same = [](T x, T y) { return x == y || (std::isnan(x) && std::isnan(y)); };
    compare<T>(type,
               {FORMULA(a + b),
                FORMULA(a - b),
                FORMULA(a * b),
                FORMULA(a / b),
                FORMULA(1 / a),
                FORMULA(-a),
                FORMULA(fma(a, b, a)),
                FORMULA(sqrt(a)),
                FORMULA(fabs(a)),
                FORMULA(fmin(a, b)),
                FORMULA(fmax(a, b)),
                FORMULA(floor(a)),
                FORMULA(ceil(a)),
                FORMULA(trunc(a)),
                FORMULA(round(a)),
                FORMULA(rint(a)),
                FORMULA(fmod(a, b)),
                FORMULA(copysign(a, b)),
                FORMULA(a < b),
                FORMULA(a >= b),
                FORMULA(!(a > b)),
                FORMULA(a != b),
                FORMULA(isfinite(a)),
                FORMULA(float(a)),
                FORMULA(fabs(a) < 1e9 ? int(a) : 0)},
               inputs, same);
    // CUDA documents errors of up to 4 units in the last place for these.
    compare<T>(
        type, {FORMULA(sin(a)),    FORMULA(cos(a)),      FORMULA(tan(a)),      FORMULA(asin(a)),
               FORMULA(acos(a)),   FORMULA(atan2(a, b)), FORMULA(sinh(a)),     FORMULA(cosh(a)),
               FORMULA(tanh(a)),   FORMULA(exp(a)),      FORMULA(expm1(a)),    FORMULA(exp2(a)),
               FORMULA(log(a)),    FORMULA(log2(a)),     FORMULA(log10(a)),    FORMULA(log1p(a)),
               FORMULA(pow(a, b)), FORMULA(cbrt(a)),     FORMULA(hypot(a, b)), FORMULA(erf(a))},
        inputs, [&](T x, T y) {
          return same(x, y) ||
                 std::abs(x - y) <= 5 * (Limits::epsilon() * std::abs(y) + Limits::denorm_min());
        });
  }

  template <class T>
  void compare_integers(const std::string& type) {
    std::vector<T> inputs{0, 1, 2, 7, 31, T(-1), T(-8), std::numeric_limits<T>::max()};
    std::mt19937_64 random(1);
    while (inputs.size() < 40) inputs.push_back(static_cast<T>(random()));
    compare<T>(type,
               {FORMULA(1ULL * a + b), FORMULA(1ULL * a - b), FORMULA(1ULL * a * b),
                FORMULA(b ? a / b : 0), FORMULA(b ? a % b : 0), FORMULA(a / 7), FORMULA(a % 10),
                FORMULA(a >> (b & 7)), FORMULA(1ULL * a << (b & 31)), FORMULA((a & b) ^ ~(a | 5)),
                FORMULA(a >> 3 & 15), FORMULA(a < b), FORMULA(a > b ? a : b),
                FORMULA(double(a) > float(b)), FORMULA((signed char)a)},
               inputs, std::equal_to());
  }
};

TEST_F(Arithmetic, Double) { compare_reals<double>("double"); }
TEST_F(Arithmetic, Single) { compare_reals<float>("float"); }

TEST_F(Arithmetic, Integers) {
  compare_integers<std::uint8_t>("unsigned char");
  compare_integers<std::int16_t>("short");
  compare_integers<std::int32_t>("int");
  compare_integers<std::uint32_t>("unsigned");
  compare_integers<std::int64_t>("long long");
  compare_integers<std::uint64_t>("unsigned long long");
}

TEST_F(Arithmetic, PackedIntegers) {
  const CUdeviceptr x = upload(std::vector<unsigned>{0x0003'0002, 0xff'07'05'04, 0, 0, 0, 0});
  CUfunction kernel = compile(R"(extern "C" __global__ void k(unsigned* x) {
    const unsigned a = x[0], b = x[1];
    x[2] = __dp2a_lo(a, b, 100U);
    x[3] = __dp2a_hi(int(a), int(b), 100);
    x[4] = __dp4a(a, b, 100U);
    x[5] = __byte_perm(a, b, 0x0725);
  })");
  run(kernel, x, {.threads = 1});
  EXPECT_EQ(download<unsigned>(x + 8, 4),
            (std::vector<unsigned>{100 + 2 * 4 + 3 * 5, 100 + 2 * 7 - 3, 100 + 2 * 4 + 3 * 7,
                                   0x02'ff'03'05}));
}

TEST_F(Arithmetic, DirectedRounding) {
  const CUdeviceptr x = upload(std::vector{1.0, 1e-30, 0.0, 0.0});
  run(compile_body("x[2] = __dadd_ru(x[0], x[1]); x[3] = __dadd_rz(x[0], -x[1]);"), x,
      {.threads = 1});
  EXPECT_EQ(download<double>(x + 16, 2), (std::vector{1 + 0x1p-52, 1 - 0x1p-53}));
}

using Kernels = SimulatedGpu;

TEST_F(Kernels, ReduceThroughSharedMemoryVotesAndAtomics) {
  std::vector<double> values(300);
  std::iota(values.begin(), values.end(), 1);
  values.resize(307);
  const CUdeviceptr x = upload(values);
  CUfunction kernel = compile_body(R"(
    s[t] = x[100 * blockIdx.x + t];
    const int any = __syncthreads_or(s[t] == 150), all = __syncthreads_and(s[t] > 50);
    const int count = __syncthreads_count(t % 3 == 0);
    for (int half = 64; half > 0; half /= 2) {
      if (t < half && t + half < 100) s[t] += s[t + half];
      __syncthreads();
    }
    if (t == 0) x[300 + blockIdx.x] = s[0], x[303 + blockIdx.x] = 1000 * any + 100 * all + count;
    const long long bits = __double_as_longlong(x[100 * blockIdx.x + t]);
    if (bits > *(volatile long long*)(x + 306)) atomicMax((long long*)(x + 306), bits);)");
  ASSERT_EQ(run(kernel, x, {3, 100, 800}), CUDA_SUCCESS);
  EXPECT_EQ(download<double>(x + 2400, 7),
            (std::vector<double>{5050, 15050, 25050, 34, 1134, 134, 300}));
}

TEST_F(Kernels, DivergeInLoopsAndCalls) {
  const CUdeviceptr x = allocate(40 * sizeof(int));
  CUfunction kernel = compile(R"(
    __constant__ int factor[] = {0, 3};
    __device__ const int addend[] = {0, 1};
    struct Walk { long long value; int steps; };
    __noinline__ Walk step(Walk w, int* peak) {
      const int odd = w.value % 2;
      w.value = odd ? factor[odd] * w.value + addend[w.value & 1] : w.value / 2;
      if (w.value > *peak) *peak = w.value;
      return {w.value, w.steps + 1};
    }
    extern "C" __global__ void k(int* x) {
      __shared__ int even[20];
      const int t = threadIdx.x;
      int odd;
      int* peak = t % 2 ? &odd : even + t / 2;
      *peak = 1;
      Walk w{t + 1, 0};
      while (w.value != 1) w = step(w, peak);
      x[t] = 1000 * *peak + w.steps;
    })");
  ASSERT_EQ(run(kernel, x, {.threads = 40}), CUDA_SUCCESS);
  // The peaks and lengths of Collatz's sequences.
  const std::vector<int> found = download<int>(x, 40);
  EXPECT_EQ(found[1 - 1], 1'000);
  EXPECT_EQ(found[6 - 1], 16'008);
  EXPECT_EQ(found[7 - 1], 52'016);
  EXPECT_EQ(found[27 - 1], 9232'111);
  EXPECT_EQ(found[33 - 1], 100'026);
}

TEST_F(Kernels, Recurse) {
  const CUdeviceptr x = allocate(10 * sizeof(double));
  CUfunction kernel = compile(R"(
    __noinline__ double fraction(int n) { return n == 0 ? 1 : 1 + 1 / fraction(n - 1); }
    extern "C" __global__ void k(double* x) { x[threadIdx.x] = fraction(threadIdx.x); })");
  ASSERT_EQ(run(kernel, x, {.threads = 10}), CUDA_SUCCESS);
  EXPECT_DOUBLE_EQ(download<double>(x, 10).back(), 89.0 / 55);
}

TEST_F(Kernels, AreCounted) {
  CUfunction kernel = compile_body("x[t + 512] = x[8 * t] + x[1];");
  const CUdeviceptr x = upload(std::vector<double>(576));
  launch(kernel, x, {});
  launch(kernel, x, {});
  download<double>(x, 10);
  cuStreamSynchronize(stream);

  const Counters counted = take_counters();
  EXPECT_EQ(counted.waits, 2);
  EXPECT_EQ(counted.copies, 2);
  EXPECT_EQ(counted.bytes_to_device, 576 * 8);
  EXPECT_EQ(counted.bytes_to_host, 80);
  // Four warps in all, each with a dense store, a strided load and a broadcast.
  EXPECT_EQ(counted.kernels.at("k").launches, 2);
  EXPECT_EQ(counted.kernels.at("k").bytes, 4 * (256 + 256 + 8));
  EXPECT_EQ(counted.kernels.at("k").sectors, 4 * (8 + 32 + 1));
}

}  // namespace
}  // namespace simgpu
