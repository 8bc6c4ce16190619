#include "tests/common/command.h"

#include <cstdlib>
#include <sstream>

namespace dgcc::testing {

std::string dgcc_command() { return DGCC_BINARY_DIR "/dgcc"; }

Outcome run_dgcc(std::vector<std::string> arguments, const std::filesystem::path& folder,
                 const Environment& environment) {
  arguments.insert(arguments.begin(), dgcc_command());
  return Process(arguments, folder, environment).wait();
}

Table read_csv(const std::filesystem::path& path) {
  Table table;
  std::istringstream lines(read_file(path));
  bool is_header = true;
  for (std::string line; std::getline(lines, line); is_header = false) {
    std::istringstream cells(line);
    for (std::string cell; std::getline(cells, cell, ',');) {
      if (is_header) {
        table.columns.push_back(cell);
      } else {
        table.values.push_back(std::strtod(cell.c_str(), nullptr));
      }
    }
  }
  return table;
}

}  // namespace dgcc::testing
