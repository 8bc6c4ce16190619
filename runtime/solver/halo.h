#pragma once

#include <memory>
#include <vector>

#include "runtime/solver/connections.h"
#include "runtime/solver/launcher.h"

namespace dgcc::runtime {

/// Moves one kind of array's shared values between ranks, through pinned memory.
class Halo {
 public:
  Halo() = default;
  Halo(const SolverParts& parts, const HaloPattern& pattern);

  /// The size of an array, with room for what it receives and for its mortars.
  std::size_t array_bytes() const { return own_bytes_ + received_bytes_ + mortar_bytes_; }

  /// Brings the values to send to the host, and adds their transfers. It waits for the device.
  void collect(const Launcher& launcher, DeviceAddress array,
               std::vector<Transfer>& transfers) const;
  /// After the transfers have finished.
  void deliver(const Launcher& launcher, DeviceAddress array) const;

 private:
  Device* device_ = nullptr;
  std::size_t own_bytes_ = 0;
  std::size_t received_bytes_ = 0;
  std::size_t mortar_bytes_ = 0;
  DeviceArray sent_places_;
  DeviceArray unpacked_places_;
  DeviceArray packed_;
  DeviceArray arrived_;  ///< Empty where messages need no unpacking.
  std::shared_ptr<std::byte> outgoing_;
  std::shared_ptr<std::byte> incoming_;
  std::vector<Transfer> transfers_;
};

}  // namespace dgcc::runtime
