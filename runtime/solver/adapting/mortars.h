#pragma once

#include "runtime/solver/connections.h"
#include "runtime/solver/launcher.h"

namespace dgcc::runtime {

/// Runs the kernels of templates/adapting/mortars.h.
class Mortars {
 public:
  Mortars(const SolverParts& parts, const Launcher& launcher);

  void connect(const FaceConnections& connections);

  /// Each follows an exchange of its array between the ranks.
  void join_states(DeviceAddress state) const;
  void spread_traces(DeviceAddress traces) const;
  /// For the split faces of one level's cells.
  void collect_fluxes(DeviceAddress face_fluxes, int level) const;
  DeviceAddress fluxes() const { return fluxes_.address(); }

 private:
  /// The mortars of one of the two arrays that neighbours read.
  struct Lists {
    DeviceArray sides;
    std::size_t first_byte = 0;  ///< Of what they write there.
  };
  void run(BlockKernel kernel, const Lists& lists, const DeviceArray& weights, DeviceAddress from,
           DeviceAddress to, std::optional<int> level = std::nullopt) const;

  const SolverParts& parts_;
  const Launcher& launcher_;
  DeviceArray state_weights_, trace_weights_, flux_weights_;
  Lists nodes_, points_;
  std::vector<int> level_starts_;
  DeviceArray fluxes_;
};

}  // namespace dgcc::runtime
