#pragma once

#include <array>
#include <functional>
#include <memory>

#include "runtime/solver/adapting/mortars.h"
#include "runtime/solver/geometry.h"
#include "runtime/solver/halo.h"
#include "runtime/solver/launcher.h"
#include "runtime/solver/medium.h"
#include "runtime/solver/readings.h"

namespace dgcc::runtime {

/// One evaluation of the right-hand side, and what to do with it.
struct StageWork {
  int number = 0;
  double t = 0;
  DeviceAddress input = 0;
  Combination next{};
  Combination kept{};
  double step = 0;  ///< The whole step's length, or an implicit stage's.
};

/// The right-hand side as a list of steps: detect, smooth, exchange, apply, limit.
/// The viscosity is found at the end of a time step and holds through the next one's stages.
class SpatialOperator {
 public:
  /// `fields` is how many the caller will ask for, so that a lack of memory shows before any work.
  SpatialOperator(const CellLayout& layout, int fields);

  /// After the layout has. It may throw on one rank alone.
  void follow_mesh(int fields);
  /// The bytes that it and so many fields need on the device.
  static std::size_t bytes_needed(const CellLayout& layout, int fields);

  DeviceArray new_field() const { return {device_, state_halo_.array_bytes()}; }

  /// Collective. Works the geometry and the coefficients out again, as far as these differ from the
  /// present controls. After an InputError the old ones still hold.
  void follow(const Controls& controls);
  /// Null for a law without coefficients.
  CoefficientFitter* fitter() { return medium_ ? &medium_->fitter() : nullptr; }

  /// Begins an attempted step.
  void begin(const Controls& controls, const Scales& scales);
  /// Forgets which blocks are at rest. Needed whenever a field changes other than by a step.
  void wake();
  /// Stores and limits a combination of fields, which is a state plus a multiple of any `rate`.
  void first_stage(const Combination& next, DeviceAddress rate = 0);
  void stage(const StageWork& work);
  /// Finds the input's viscosity too, and measures `next` as the step's error.
  void last_stage(const StageWork& work);
  /// Adds the terms of `next` to its `out`, and takes that through an implicit stage of the length
  /// `step`, which ends `reach` times that after the whole step began. The own term of `kept` is
  /// what the stiff source adds.
  void solve(const StageWork& work, double reach);
  /// Damps what the stiff source at `input`, which is the own term of `next`, undoes within `step`.
  /// Without `next.out`, the result is measured as the step's error.
  void damp(const StageWork& work);
  /// Collective. The attempt's one wait for the device.
  Readings finish(int stop);
  /// Adopts the viscosity of the last stage.
  void accept(const Readings& readings);

  /// [owned cell]: whether the last stage's state has a sheet of water there.
  std::vector<bool> sheets() const;

  /// With the present params and viscosity.
  Arguments arguments(DeviceAddress state, double t) const;
  const Launcher& launcher() const { return launcher_; }
  Launcher& launcher() { return launcher_; }
  double viscous_share() const;
  /// While on, the limiter marks the cells that it changes.
  void watch_limiter(bool on);
  TreatedCells treated_cells() const;

 private:
  void allocate_cell_arrays(const VertexConnections& vertices);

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
  void run_by_level(const Arguments& arguments);
  void apply(const StageWork& work, Arguments arguments);

  const CellLayout& layout_;
  const SolverParts& parts_;
  Device& device_;
  kernels::ResultLayout result_layout_;
  Launcher launcher_;
  FaceMaps maps_;
  std::unique_ptr<GeometrySource> geometry_;
  std::unique_ptr<MediumSource> medium_;
  std::optional<Mortars> mortars_;
  Halo state_halo_, trace_halo_;
  int vertex_count_ = 0;
  DeviceArray vertex_cells_, traces_, constants_, results_;
  DeviceArray tables_;
  DeviceArray diffusive_traces_, diffused_, face_fluxes_;
  std::vector<ViscosityArrays> viscosities_;
  DeviceArray levels_, pool_levels_, pool_depths_;  ///< Laid out as the cells' viscosities are.
  std::array<DeviceArray, 2> motion_;               ///< The last stage's, and the next one's.
  std::shared_ptr<std::byte> host_constants_, host_results_;
  DeviceArray limited_;  ///< Empty until it is first watched.
  bool watches_limiter_ = false;
  std::optional<std::vector<double>> placed_for_;  ///< The params that `Place` last ran with.
  double viscosity_scale_ = 1;
  bool is_viscous_ = false;
};

}  // namespace dgcc::runtime
