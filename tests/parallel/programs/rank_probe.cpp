// Plays one scene, which its argument names, on the ranks of a job.
#include <fmt/core.h>

#include <chrono>
#include <csignal>
#include <string>
#include <thread>

#include "api/launcher.h"
#include "dgcc/error.h"
#include "runtime/parallel/node_share.h"
#include "runtime/parallel/together.h"

namespace {

using dgcc::runtime::Communicator;
using dgcc::runtime::Transfer;

/// Each rank sends the next one so many bytes that MPI cannot buffer them.
int pass_around(Communicator& ranks) {
  const std::vector<std::byte> sent(1 << 20, static_cast<std::byte>(ranks.rank()));
  std::vector<std::byte> received(sent.size());
  const std::array<Transfer, 2> transfers{
      {{.rank = (ranks.rank() + 1) % ranks.size(), .send = sent},
       {.rank = (ranks.rank() + ranks.size() - 1) % ranks.size(), .receive = received}}};
  ranks.start_exchange(transfers);
  ranks.finish_exchange();
  return static_cast<int>(received.back());
}

void communicate(Communicator& ranks) {
  std::array values{1.0 * ranks.rank(), -1.0 * ranks.rank()};
  ranks.maximum(values);
  std::string gathered;
  const std::string own(ranks.rank(), static_cast<char>('a' + ranks.rank()));
  for (const auto& bytes : ranks.all_gather(std::as_bytes(std::span(own)))) {
    for (const std::byte byte : bytes) gathered += static_cast<char>(byte);
    gathered += '|';
  }
  fmt::print("rank {} local {}: maximum {} {}, gathered {}, received {}, cores {}\n", ranks.rank(),
             ranks.local_rank(), values[0], values[1] + 0.0, gathered, pass_around(ranks),
             share_of_cores(ranks));
}

void share_an_error(Communicator& ranks) {
  try {
    together(ranks, [&] {
      if (ranks.rank() == 0) return;
      throw dgcc::SolutionError({.file = "law.claw", .line = 7},
                                fmt::format("from {}", ranks.rank()));
    });
  } catch (const dgcc::SolutionError& error) {
    fmt::print("caught {}\n", error.what());
  }
}

}  // namespace

int main(int argc, char** argv) {
  const std::string scene = argc > 1 ? argv[1] : "";
  const auto job = dgcc::api::join_job();
  Communicator& ranks = *job->communicator();
  const bool is_last = ranks.rank() == ranks.size() - 1;

  if (scene == "communicate") communicate(ranks);
  if (scene == "share_an_error") share_an_error(ranks);
  if (scene == "fail_alone" && is_last) return job->finish(3, "error: the last rank failed");
  if (scene == "die" && is_last) std::raise(SIGKILL);
  if (scene == "fail_alone" || scene == "die") {
    pass_around(ranks);
    ranks.all_gather({});
  }
  if (scene == "fail_at_different_times") {
    if (ranks.rank() == 0) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1500));
      fmt::print("saved the last state\n");
    }
    return job->finish(3, "error: all failed");
  }
  return job->finish(0, "");
}
