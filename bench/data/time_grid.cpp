// time_grid FILE LOW HIGH: reads the part of a grid that lies under a square, looks up a million
// points in it, and prints the seconds and the memory that this took, as JSON.
#include <fmt/core.h>

#include <fstream>

#include "bench/mesh/timing.h"
#include "data/grid.h"

namespace {

/// `getrusage` would count the peak of the process that started this one.
double peak_bytes() {
  std::ifstream status("/proc/self/status");
  double kilobytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kilobytes;
  }
  return 1024 * kilobytes;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 4) throw dgcc::UsageError("usage: time_grid FILE LOW HIGH");
  const double low = std::stod(argv[2]), high = std::stod(argv[3]);
  std::shared_ptr<const dgcc::data::Grid> grid;
  const double reading = dgcc::bench::seconds_for(
      [&] { grid = dgcc::data::read_grid({argv[1], "", 2, {low, low, 0}, {high, high, 0}}); });
  constexpr int side = 1000;
  const auto at = [&](int i) { return low + (high - low) * (i + 0.5) / side; };
  double sum = 0;
  const double looking = dgcc::bench::seconds_for([&] {
    for (int i = 0; i < side * side; ++i) sum += grid->at({at(i % side), at(i / side), 0});
  });
  fmt::print(R"({{"read": {}, "look_up": {}, "mean": {}, "bytes": {}}})"
             "\n",
             reading, looking, sum / (side * side), peak_bytes());
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
