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
