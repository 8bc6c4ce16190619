// Each function reads the value of one of `dgcc plot`'s options, or throws UsageError.
#pragma once

#include <string>

#include "dgcc/dgcc.h"

namespace dgcc::command {

void read_columns(const std::string& word, PlotOptions& to);
void read_frame(const std::string& word, PlotOptions& to);
void read_time(const std::string& word, PlotOptions& to);
void read_window(const std::string& word, PlotOptions& to);
void read_slice(const std::string& word, PlotOptions& to);
void read_limits(const std::string& word, PlotOptions& to);

}  // namespace dgcc::command
