#pragma once

#include <map>

#include "runtime/device/device.h"

namespace dgcc::runtime {

/// Keeps released memory for the next mesh's arrays, as fresh memory takes longer to map than to
/// fill.
class RecyclingDevice : public Device {
 public:
  explicit RecyclingDevice(Device& device) : device_(device) {}
  RecyclingDevice(const RecyclingDevice&) = delete;
  RecyclingDevice& operator=(const RecyclingDevice&) = delete;
  ~RecyclingDevice() override;

  /// Gives back what has lain unused since the call before.
  void tidy();
  /// Whether so many more bytes are free than are in use now.
  bool has_room(std::size_t bytes);

  DeviceLimits limits() const override { return device_.limits(); }
  void require_memory(std::size_t bytes) override;
  DeviceAddress allocate(std::size_t bytes) override;
  void release(DeviceAddress address) noexcept override;
  std::shared_ptr<std::byte> allocate_pinned(std::size_t bytes) override {
    return device_.allocate_pinned(bytes);
  }
  void clear(DeviceAddress address, std::size_t bytes) override { device_.clear(address, bytes); }
  void upload(DeviceAddress to, const void* from, std::size_t bytes) override {
    device_.upload(to, from, bytes);
  }
  void download(void* to, DeviceAddress from, std::size_t bytes) override {
    device_.download(to, from, bytes);
  }
  void start_download(void* to, DeviceAddress from, std::size_t bytes) override {
    device_.start_download(to, from, bytes);
  }
  void finish_download() override { device_.finish_download(); }
  void wait() override { device_.wait(); }

 private:
  struct Block {
    std::size_t bytes = 0;
    bool is_free = false;
    bool is_stale = false;
  };
  template <class Test>
  void give_back(Test is_unwanted);

  Device& device_;
  std::map<DeviceAddress, Block> blocks_;
  std::size_t largest_granted_ = 0;
};

}  // namespace dgcc::runtime
