#pragma once

#include <string>

namespace dgcc::codegen {

struct Compiled {
  std::string code;  ///< Empty if the source was refused.
  std::string log;
};

/// Turns self-contained C++20 into code for one processor. Thread-safe.
class Compiler {
 public:
  virtual ~Compiler() = default;

  /// All that the code depends on besides the source: version, flags and processor.
  virtual std::string identity() const = 0;
  /// How a file of its code is named, such as `.o`.
  virtual std::string extension() const = 0;
  virtual Compiled try_compile(const std::string& source) const = 0;

  /// Generated source must compile, so a refusal is reported as dgcc's own fault: a BackendError
  /// with the log and the place where the source was saved.
  Compiled compile(const std::string& source) const;
};

struct CachedCode {
  std::string code;
  bool cache_hit = false;
};

/// Compiles through the user's kernel cache. With `$DGCC_DUMP` set to a folder, the source and the
/// code are also left there.
CachedCode compile_cached(const Compiler& compiler, const std::string& source);

}  // namespace dgcc::codegen
