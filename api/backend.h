#pragma once

#include <memory>
#include <string>

#include "runtime/device/device.h"

namespace dgcc::api {

enum class BackendChoice { Auto, Cpu, Cuda };

struct BackendOptions {
  BackendChoice choice = BackendChoice::Auto;
  int device = -1;     ///< A GPU's number, or -1 for the one that `local_rank` points to.
  int local_rank = 0;  ///< Among the ranks of this node.
  int threads = 0;     ///< 0 for every core that the process may use.
};

struct LoadedKernels {
  std::unique_ptr<runtime::Module> module;
  bool cache_hit = false;
};

/// A device with the compiler that serves it.
class Backend {
 public:
  virtual ~Backend() = default;

  virtual std::string name() const = 0;  ///< `cpu` or `cuda`.
  /// One line: what was chosen and, for `auto`, why.
  virtual std::string description() const = 0;
  virtual runtime::Device& device() = 0;
  /// Compiles self-contained C++20, or takes it from the cache, and loads it. Thread-safe.
  virtual LoadedKernels load(const std::string& source) = 0;
};

/// Throws BackendError where the choice cannot be had; only `auto` falls back.
std::unique_ptr<Backend> open_backend(const BackendOptions& options);

}  // namespace dgcc::api
