#pragma once

namespace dgcc::command {

/// From now on SIGINT, SIGTERM and SIGHUP only ask for a stop, so that a checkpoint can be written.
/// Asked again a few seconds later, the process ends at once.
void catch_stop_signals();

/// The signal that asked for a stop, or 0.
int stop_signal();

}  // namespace dgcc::command
