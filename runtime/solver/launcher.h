#pragma once

#include <string>
#include <vector>

#include "runtime/solver/cell_layout.h"
#include "runtime/solver/device_array.h"
#include "runtime/solver/solver.h"
#include "templates/shared/arguments.h"

namespace dgcc::runtime {

using Arguments = kernels::ArgumentsOf<DeviceAddress>;
using Combination = kernels::CombinationOf<DeviceAddress>;

enum class ListKernel { Smooth, Pack, Sum, Rates };
enum class Blocks { All, Inner, Border };

/// Keeps what kernels need to know of the mesh on the device, and launches them.
class Launcher {
 public:
  explicit Launcher(const CellLayout& layout);

  /// The bytes that the constructor and the setters allocate.
  static std::size_t bytes_needed(const CellLayout& layout);

  void set_links(const std::vector<std::vector<unsigned>>& links,
                 const std::vector<unsigned>& maps);
  void set_geometry(const std::vector<Scalars>& geometry);
  void set_medium(const std::vector<Scalars>& arrays);

  /// For every kind of element.
  void run(BlockKernel kernel, const Arguments& arguments, Blocks blocks = Blocks::All) const;
  void run(BlockKernel kernel, int element, Arguments arguments, Blocks blocks = Blocks::All) const;
  void run_level(BlockKernel kernel, Arguments arguments, int level) const;
  /// For the blocks that the arguments name.
  void run_given_blocks(BlockKernel kernel, int element, Arguments& arguments) const;
  void run(ListKernel kernel, Arguments arguments) const;

  /// For a kernel that is run on each kind of element in turn.
  void count_launch(BlockKernel kernel) const;
  void time_kernels(bool on) { timed_ = on; }
  std::vector<KernelTime> kernel_times() const;

 private:
  struct ElementData {
    DeviceArray geometry, links, matrices, position_weights;
    double stage_flops = 0;  ///< Roughly, for one cell.
    std::vector<Kernel*> kernels;
    std::vector<std::size_t> scratch_bytes;
    DeviceArray medium;
    DeviceArray projection;  ///< From the volume's points, for a law with a floor.
  };

  void launch(Kernel& kernel, std::size_t number, Arguments& arguments, std::size_t scratch_bytes,
              double group_cost) const;

  const CellLayout& layout_;
  const KernelPlan& plan_;
  Device& device_;
  std::vector<ElementData> elements_;
  std::vector<Kernel*> list_kernels_;
  DeviceArray maps_;
  DeviceArray scratch_;
  bool timed_ = false;
  mutable std::vector<KernelTime> times_;
};

}  // namespace dgcc::runtime
