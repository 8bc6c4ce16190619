#include "api/command/progress.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

namespace dgcc::command {
namespace {

constexpr double redraw_seconds = 0.1;
constexpr double first_line_seconds = 2;
constexpr double longest_gap_seconds = 120;
constexpr const char* erase_line = "\r\x1b[K";

bool can_redraw() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string(terminal) != "dumb");
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col : 80;
}

std::string format_duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

Progress::Progress(const Solver& solver, std::optional<std::int64_t> step_limit)
    : solver_(solver),
      step_limit_(step_limit),
      is_terminal_(can_redraw()),
      next_seconds_(is_terminal_ ? redraw_seconds : first_line_seconds) {}

Progress::~Progress() { erase(); }

void Progress::erase() {
  if (has_drawn_) std::fputs(erase_line, stderr);
  has_drawn_ = false;
}

double Progress::share_done(const Step& step) const {
  const std::optional<double> end = solver_.end();
  const double of_time = end ? (step.t - first_->t) / (*end - first_->t) : 0;
  const double of_steps = step_limit_ ? (step.number - first_->number) / (*step_limit_ - 1.0) : 0;
  return std::max(of_time, of_steps);
}

void Progress::update(const Step& step) {
  if (!first_) {
    first_ = step;
    start_ = Clock::now();
  }
  const double seconds = std::chrono::duration<double>(Clock::now() - start_).count();
  if (seconds < next_seconds_) return;
  next_seconds_ =
      seconds + (is_terminal_ ? redraw_seconds : std::min(seconds, longest_gap_seconds));

  const double done = share_done(step);
  std::string line =
      fmt::format("step {}  t = {:<9.4g}  dt = {:.2e}  ", step.number, step.t, step.dt);
  if (const Table monitors = solver_.latest_monitors(); monitors.rows() > 0) {
    line += fmt::format("{} = {:.5g}  ", monitors.columns[1], monitors.values[1]);
  }
  if (solver_.adapts()) line += fmt::format("{} elements  ", solver_.elements());
  line += fmt::format("viscous {:.0f}%", 100 * solver_.viscous_share());
  if (done > 0) line += fmt::format("  {} left", format_duration(seconds * (1 - done) / done));
  has_drawn_ = is_terminal_;
  // A line that wraps could not be erased.
  const std::string text =
      is_terminal_ ? erase_line + line.substr(0, terminal_width() - 1) : line + "\n";
  std::fputs(text.c_str(), stderr);
}

}  // namespace dgcc::command
