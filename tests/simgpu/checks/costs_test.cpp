#include "tests/device/scoped_variable.h"
#include "tests/simgpu/checks/simulated_gpu.h"

namespace simgpu {
namespace {

class Costs : public SimulatedGpu {
 protected:
  /// The kernel's argument is an array of zeros.
  LaunchCosts costs_of(CUfunction function, Shape shape = {.threads = 32, .shared_bytes = 16384}) {
    EXPECT_EQ(run(function, upload(std::vector<double>(4096)), shape), CUDA_SUCCESS);
    return take_counters().kernels.at("k").costs.at(0);
  }

  LaunchCosts costs_of(const std::string& body) { return costs_of(compile_body(body)); }

 private:
  dgcc::testing::ScopedVariable counting_{"SIMGPU_COSTS", "1"};
};

TEST_F(Costs, SharedCyclesIncludeBankConflicts) {
  for (const auto& [store, cycles] : {std::pair{"((float*)s)[t] = t;", 1},
                                      {"((float*)s)[2 * t] = t;", 2},
                                      {"((float*)s)[32 * t] = t;", 32},
                                      {"((float*)s)[33 * t] = t;", 1},
                                      {"((char*)s)[t] = t;", 1},
                                      {"s[t] = t;", 2},
                                      {"s[2 * t] = t;", 4},
                                      {"s[16 * t] = t;", 32},
                                      {"s[17 * t] = t;", 2},
                                      {"if (t < 16) s[t] = t;", 1},
                                      {"((double2*)s)[t] = {1.0 * t, 2.0};", 4}}) {
    const LaunchCosts costs = costs_of(store);
    EXPECT_EQ(costs.shared_cycles, cycles) << store;
    EXPECT_EQ(costs.l1_cycles, 0) << store;
  }
}

TEST_F(Costs, OnlyCloseNeighboursShareACycleForDoubles) {
  for (const auto& [index, cycles] : {std::pair{"5", 1}, {"t / 2", 1}, {"t % 8", 2}}) {
    const std::string body = "s[t] = t; __syncthreads(); x[t] = s[" + std::string(index) + "];";
    EXPECT_EQ(costs_of(body).shared_cycles, 2 + cycles) << index;
  }
}

TEST_F(Costs, L1GivesFourSectorsInACycle) {
  for (const auto& [body, cycles] : {std::pair{"x[t] = 1;", 2},
                                     {"((float*)x)[t] = 1;", 1},
                                     {"x[t + 1] = 1;", 3},
                                     {"x[16 * t] = 1;", 8},
                                     {"x[t] = x[100];", 3}}) {
    EXPECT_EQ(costs_of(body).l1_cycles, cycles) << body;
  }
  const LaunchCosts six_warps = costs_of(compile_body("x[64 * blockIdx.x + t] = 1;"), {3, 64});
  EXPECT_EQ(six_warps.l1_cycles, 12);
  EXPECT_EQ(six_warps.blocks, 3);
  EXPECT_EQ(six_warps.threads, 64);
}

TEST_F(Costs, ConstantsAreCountedApartAndTablesStayInCache) {
  const auto with_table = [&](const std::string& space) {
    return costs_of(compile(space + R"( double c[4] = {1, 3, 2, 7};
        extern "C" __global__ void k(double* x) { x[threadIdx.x] = c[threadIdx.x / 8]; })"));
  };
  const LaunchCosts constant = with_table("__constant__"), table = with_table("__device__ const");
  EXPECT_EQ(constant.constant_loads, 1 + 4);  // The argument is one.
  EXPECT_EQ(constant.l1_cycles, 2);
  EXPECT_EQ(table.constant_loads, 1);
  EXPECT_EQ(table.l1_cycles, 2 + 1);
  EXPECT_EQ(constant.round_trips + table.round_trips, 0);
}

TEST_F(Costs, RoundTripsAreThoseInSeries) {
  for (const auto& [body, trips] :
       {std::pair{"x[t] = 1;", 0},
        {"s[t] = x[t] + x[t + 32] + x[t + 64];", 1},
        {"s[t] = x[64 + int(x[32 + int(x[t])])];", 3},
        {"if (x[t] == 0) s[t] = x[t + 32];", 2},
        {"\n#pragma unroll 1\nfor (int i = t; i < 160; i += 32) s[i] = x[i];", 5},
        {"\n#pragma unroll\nfor (int i = 0; i < 160; i += 32) s[i + t] = x[i + t];", 1},
        {"s[t] = x[t]; __syncthreads(); s[t + 32] = x[t + 32];", 2},
        {"s[t] = x[t]; __syncthreads(); s[t + 32] = x[31 - t];", 1},
        {"s[t] = x[t]; __syncthreads(); s[t + 32] = ((volatile double*)x)[t];", 2},
        // The second load might read what the first store wrote.
        {"x[t + 64] = x[t]; s[t] = x[128 + t * t % 7];", 2},
        {"atomicAdd((int*)x, 1);", 0},
        {"s[t] = atomicAdd((int*)x, 1);", 1}}) {
    EXPECT_EQ(costs_of(body).round_trips, trips) << body;
  }
}

TEST_F(Costs, WarpsWaitSideBySideUntilABarrierJoinsThem) {
  const auto trips = [&](const std::string& between) {
    const std::string body =
        "if (t < 32) s[t] = x[t];" + between + "if (t >= 32) s[t] = 2 * x[t + 64];";
    return costs_of(compile_body(body), {.blocks = 2, .shared_bytes = 512}).round_trips;
  };
  EXPECT_EQ(trips(""), 1);
  EXPECT_EQ(trips("__syncthreads();"), 2);
}

}  // namespace
}  // namespace simgpu
