#include "runtime/solver/halo.h"

namespace dgcc::runtime {

Halo::Halo(const SolverParts& parts, const HaloPattern& pattern)
    : device_(*parts.device),
      sent_count_(static_cast<int>(pattern.sent.size())),
      own_bytes_(pattern.own * parts.plan.scalar_bytes()),
      received_bytes_(pattern.received * parts.plan.scalar_bytes()),
      sent_places_(DeviceArray::copy_of(device_, pattern.sent)),
      packed_(device_, pattern.sent.size() * parts.plan.scalar_bytes()) {
  if (pattern.peers.empty()) return;
  outgoing_ = device_.allocate_pinned(packed_.bytes());
  incoming_ = device_.allocate_pinned(received_bytes_);
  std::byte* send = outgoing_.get();
  std::byte* receive = incoming_.get();
  for (const HaloPattern::Peer& peer : pattern.peers) {
    const std::size_t width = parts.plan.scalar_bytes();
    transfers_.push_back({peer.rank, {send, peer.sent * width}, {receive, peer.received * width}});
    send += peer.sent * width;
    receive += peer.received * width;
  }
}

void Halo::collect(const Launcher& launcher, DeviceAddress array,
                   std::vector<Transfer>& transfers) const {
  if (transfers_.empty()) return;
  Arguments arguments{};
  arguments.items = sent_count_;
  arguments.list = sent_places_.address();
  arguments.state = array;
  arguments.next.out = packed_.address();
  launcher.run(ListKernel::Pack, arguments);
  device_.download(outgoing_.get(), packed_.address(), packed_.bytes());
  transfers.insert(transfers.end(), transfers_.begin(), transfers_.end());
}

void Halo::deliver(DeviceAddress array) const {
  if (received_bytes_ > 0) device_.upload(array + own_bytes_, incoming_.get(), received_bytes_);
}

}  // namespace dgcc::runtime
