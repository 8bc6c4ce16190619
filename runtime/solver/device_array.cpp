#include "runtime/solver/device_array.h"

namespace dgcc::runtime {

void DeviceArray::allocate(Device& device, std::size_t bytes) {
  bytes_ = bytes;
  if (bytes == 0) return;
  const DeviceAddress address = device.allocate(bytes);
  address_.reset(new DeviceAddress(address), [&device](const DeviceAddress* owned) {
    device.release(*owned);
    delete owned;
  });
}

DeviceArray::DeviceArray(Device& device, std::size_t bytes) {
  allocate(device, bytes);
  if (bytes > 0) device.clear(address(), bytes);
}

DeviceArray::DeviceArray(Device& device, std::span<const std::byte> content) {
  allocate(device, content.size());
  if (!content.empty()) device.upload(address(), content.data(), content.size());
}

void Scalars::set_every(std::size_t stride, std::size_t first, std::span<const double> values) {
  const auto set_as = [&, to = bytes_.data()]<class T>(T) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto value = static_cast<T>(values[i]);
      std::memcpy(to + (first + i * stride) * sizeof value, &value, sizeof value);
    }
  };
  width_ == 8 ? set_as(double{}) : set_as(float{});
}

void Scalars::get_every(std::size_t stride, std::size_t first, std::span<double> values) const {
  const auto get_as = [&, from = bytes_.data()](auto value) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      std::memcpy(&value, from + (first + i * stride) * sizeof value, sizeof value);
      values[i] = value;
    }
  };
  width_ == 8 ? get_as(double{}) : get_as(float{});
}

Scalars Scalars::download(Device& device, Precision precision, DeviceAddress from,
                          std::size_t count) {
  Scalars scalars(precision, 0);
  scalars.download(device, from, count);
  return scalars;
}

void Scalars::download(Device& device, DeviceAddress from, std::size_t count) {
  bytes_.resize(count * width_);
  if (count > 0) device.download(bytes_.data(), from, bytes_.size());
}

}  // namespace dgcc::runtime
