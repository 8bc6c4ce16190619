#include "runtime/solver/halo.h"

namespace dgcc::runtime {
namespace {

/// to[i] = from[list[i]]
void copy_listed(const Launcher& launcher, DeviceAddress from, const DeviceArray& list,
                 DeviceAddress to) {
  Arguments arguments{};
  arguments.items = static_cast<int>(list.bytes() / sizeof(unsigned));
  arguments.list = list.address();
  arguments.state = from;
  arguments.next.out = to;
  launcher.run(ListKernel::Pack, arguments);
}

}  // namespace

Halo::Halo(const SolverParts& parts, const HaloPattern& pattern)
    : device_(parts.device),
      own_bytes_(pattern.own * parts.plan.scalar_bytes()),
      received_bytes_(pattern.received * parts.plan.scalar_bytes()),
      mortar_bytes_(pattern.of_mortars * parts.plan.scalar_bytes()),
      sent_places_(DeviceArray::copy_of(*device_, pattern.sent)),
      unpacked_places_(DeviceArray::copy_of(*device_, pattern.unpacked)),
      packed_(*device_, pattern.sent.size() * parts.plan.scalar_bytes()) {
  if (pattern.peers.empty()) return;
  outgoing_ = device_->allocate_pinned(packed_.bytes());
  incoming_ = device_->allocate_pinned(received_bytes_);
  std::byte* send = outgoing_.get();
  std::byte* receive = incoming_.get();
  for (const HaloPattern::Peer& peer : pattern.peers) {
    const std::size_t width = parts.plan.scalar_bytes();
    transfers_.push_back({peer.rank, {send, peer.sent * width}, {receive, peer.received * width}});
    send += peer.sent * width;
    receive += peer.received * width;
  }
  if (!pattern.unpacked.empty()) arrived_ = DeviceArray(*device_, receive - incoming_.get());
}

void Halo::collect(const Launcher& launcher, DeviceAddress array,
                   std::vector<Transfer>& transfers) const {
  if (transfers_.empty()) return;
  copy_listed(launcher, array, sent_places_, packed_.address());
  device_->download(outgoing_.get(), packed_.address(), packed_.bytes());
  transfers.insert(transfers.end(), transfers_.begin(), transfers_.end());
}

void Halo::deliver(const Launcher& launcher, DeviceAddress array) const {
  if (arrived_.bytes() > 0) {
    device_->upload(arrived_.address(), incoming_.get(), arrived_.bytes());
    copy_listed(launcher, arrived_.address(), unpacked_places_, array + own_bytes_);
  } else if (received_bytes_ > 0) {
    device_->upload(array + own_bytes_, incoming_.get(), received_bytes_);
  }
}

}  // namespace dgcc::runtime
