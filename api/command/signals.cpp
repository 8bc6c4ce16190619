#include "api/command/signals.h"

#include <atomic>
#include <csignal>
#include <ctime>

namespace dgcc::command {
namespace {

// Tools such as `timeout` and `mpiexec` deliver one request twice, which is not impatience.
constexpr std::time_t patience_seconds = 3;

std::atomic<int> first_signal = 0;
std::atomic<std::time_t> first_time = 0;

void on_signal(int number) {
  const std::time_t now = std::time(nullptr);
  std::time_t earlier = 0;
  if (first_time.compare_exchange_strong(earlier, now)) {
    first_signal = number;
  } else if (now - earlier >= patience_seconds) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

}  // namespace

void catch_stop_signals() {
  struct sigaction action = {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  struct sigaction hangup = {};
  sigaction(SIGHUP, nullptr, &hangup);
  if (hangup.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);  // Not under nohup.
  std::signal(SIGPIPE, SIG_IGN);  // A closed log must not end a solve.
}

int stop_signal() { return first_signal; }

}  // namespace dgcc::command
