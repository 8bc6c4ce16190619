#pragma once

#include <cstddef>
#include <cstring>
#include <memory>
#include <span>
#include <vector>

#include "runtime/device/device.h"
#include "runtime/solver/problem.h"

namespace dgcc::runtime {

/// Owns memory on a device.
class DeviceArray {
 public:
  DeviceArray() = default;
  /// Cleared to zero.
  DeviceArray(Device& device, std::size_t bytes);

  template <class T>
  static DeviceArray copy_of(Device& device, const std::vector<T>& values) {
    return {device, std::as_bytes(std::span(values))};
  }

  DeviceAddress address() const { return address_ ? *address_ : 0; }
  std::size_t bytes() const { return bytes_; }

 private:
  DeviceArray(Device& device, std::span<const std::byte> content);
  void allocate(Device& device, std::size_t bytes);

  std::shared_ptr<DeviceAddress> address_;
  std::size_t bytes_ = 0;
};

/// Reals on the host, in the precision of the kernels.
class Scalars {
 public:
  Scalars(Precision precision, std::size_t count)
      : width_(precision == Precision::Double ? 8 : 4), bytes_(count * width_) {}

  void set(std::size_t index, double value) {
    const auto narrow = static_cast<float>(value);
    std::byte* to = bytes_.data() + index * width_;
    width_ == 8 ? std::memcpy(to, &value, 8) : std::memcpy(to, &narrow, 4);
  }
  /// Sets one in every `stride`.
  void set_every(std::size_t stride, std::size_t first, std::span<const double> values);
  void get_every(std::size_t stride, std::size_t first, std::span<double> values) const;
  double operator[](std::size_t index) const {
    double wide = 0;
    float narrow = 0;
    const std::byte* from = bytes_.data() + index * width_;
    width_ == 8 ? std::memcpy(&wide, from, 8) : std::memcpy(&narrow, from, 4);
    return width_ == 8 ? wide : narrow;
  }

  template <class Range>
  static Scalars from(Precision precision, const Range& values) {
    Scalars scalars(precision, values.size());
    for (std::size_t i = 0; i < values.size(); ++i) scalars.set(i, static_cast<double>(values[i]));
    return scalars;
  }
  static Scalars download(Device& device, Precision precision, DeviceAddress from,
                          std::size_t count);
  /// Replaces the content, and keeps the memory.
  void download(Device& device, DeviceAddress from, std::size_t count);

  const std::vector<std::byte>& bytes() const { return bytes_; }
  DeviceArray upload(Device& device) const { return DeviceArray::copy_of(device, bytes_); }

 private:
  std::size_t width_;
  std::vector<std::byte> bytes_;
};

}  // namespace dgcc::runtime
