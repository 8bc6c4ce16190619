#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "tests/common/files.h"

namespace dgcc::testing {

struct Outcome {
  int status = 0;  ///< As a shell gives it: 128 + n after signal n.
  std::string out;
  std::string err;
};

using Environment = std::map<std::string, std::string>;

/// A child process, killed if it is still running when this object goes.
class Process {
 public:
  /// The first word is looked up on PATH. `environment` adds to this process's own.
  explicit Process(const std::vector<std::string>& words, const std::filesystem::path& folder = {},
                   const Environment& environment = {});
  ~Process();

  void signal(int number) const;
  Outcome wait();

 private:
  TemporaryFolder streams_;
  int id_ = 0;
};

}  // namespace dgcc::testing
