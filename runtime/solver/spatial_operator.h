#pragma once

#include <array>
#include <functional>
#include <memory>

#include "runtime/solver/halo.h"
#include "runtime/solver/launcher.h"
#include "runtime/solver/readings.h"

namespace dgcc::runtime {

/// One evaluation of the right-hand side, and what to do with it.
struct StageWork {
  int number = 0;
  double t = 0;
  DeviceAddress input = 0;
  Combination next{};
  Combination kept{};
  double step = 0;  ///< The whole step's length.
};

/// The right-hand side as a list of steps: detect, smooth, exchange, apply, limit.
/// The viscosity is found at the end of a time step and holds through the next one's stages.
class SpatialOperator {
 public:
  /// `fields` is how many the caller will ask for, so that a lack of memory shows before any work.
  SpatialOperator(const CellLayout& layout, int fields);

  DeviceArray new_field() const { return {device_, state_halo_.array_bytes()}; }

  /// From `build_geometry`, for another weight.
  void set_geometry(const std::vector<Scalars>& geometry);
  /// Collective. Works the coefficients out again if they have changed. After an InputError the old
  /// ones still hold.
  void follow(const Controls& controls);

  /// Begins an attempted step.
  void begin(const Controls& controls, const Scales& scales);
  /// Forgets which blocks are at rest. Needed whenever a field changes other than by a step.
  void wake();
  /// Stores and limits a combination of fields, which is a state plus a multiple of any `rate`.
  void first_stage(const Combination& next, DeviceAddress rate = 0);
  void stage(const StageWork& work);
  /// Finds the input's viscosity too, and measures `next` as the step's error.
  void last_stage(const StageWork& work);
  /// Collective. The attempt's one wait for the device.
  Readings finish(int stop);
  /// Adopts the viscosity of the last stage.
  void accept(const Readings& readings);

  /// With the present params and viscosity.
  Arguments arguments(DeviceAddress state, double t) const;
  const Launcher& launcher() const { return launcher_; }
  Launcher& launcher() { return launcher_; }
  double viscous_share() const;
  /// While on, the limiter marks the cells that it changes.
  void watch_limiter(bool on);
  TreatedCells treated_cells() const;

 private:
  struct Connections;
  SpatialOperator(const CellLayout& layout, const Connections& connections);

  struct Exchanged {
    const Halo& halo;
    DeviceAddress array;
  };
  /// Runs `meanwhile` while the arrays' shared values travel.
  void exchange(const std::vector<Exchanged>& arrays, const std::function<void()>& meanwhile);
  void run_overlapped(BlockKernel kernel, const Arguments& arguments,
                      const std::vector<Exchanged>& arrays);
  /// One of the viscosities that kernels::Sizes counts.
  struct ViscosityArrays {
    Halo halo;
    DeviceArray cells;
    std::array<DeviceArray, 2> vertices;  ///< The accepted ones, and the attempt's.
  };
  void find_viscosity(const Arguments& arguments);
  void apply(const StageWork& work, Arguments arguments);

  const CellLayout& layout_;
  const SolverParts& parts_;
  Device& device_;
  kernels::ResultLayout result_layout_;
  Launcher launcher_;
  Halo state_halo_, trace_halo_;
  int vertex_count_;
  DeviceArray vertex_cells_, traces_, constants_, results_;
  DeviceArray tables_;
  DeviceArray diffusive_traces_, diffused_;
  std::vector<ViscosityArrays> viscosities_;
  DeviceArray levels_, pool_levels_, pool_depths_;  ///< Laid out as the cells' viscosities are.
  std::optional<std::vector<double>> medium_for_;   ///< The key of the coefficients on the device.
  std::array<DeviceArray, 2> motion_;               ///< The last stage's, and the next one's.
  std::shared_ptr<std::byte> host_constants_, host_results_;
  DeviceArray limited_;  ///< Empty until it is first watched.
  bool watches_limiter_ = false;
  std::optional<std::vector<double>> placed_for_;  ///< The params that `Place` last ran with.
  double viscosity_scale_ = 1;
  bool is_viscous_ = false;
};

}  // namespace dgcc::runtime
