#pragma once

#include <functional>
#include <memory>
#include <string>

#include "runtime/device/device.h"
#include "runtime/parallel/communicator.h"

namespace dgcc::api {

enum class BackendChoice { Auto, Cpu, Cuda };

struct BackendOptions {
  BackendChoice choice = BackendChoice::Auto;
  int device = -1;  ///< A GPU's number, or -1 for that of the rank among those on its node.
  int threads = 0;  ///< 0 for the rank's share of the cores that it may use.
  bool uses_doubles = true;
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
  /// One line: what was chosen, why if it was by `auto`, and what will slow it down.
  std::string description() const { return describe_device() + remarks_; }
  void add_remark(const std::string& remark) { remarks_ += "; " + remark; }

  virtual runtime::Device& device() = 0;
  /// Compiles self-contained C++20, or takes it from the cache, and loads it. Thread-safe.
  virtual LoadedKernels load(const std::string& source) = 0;

 private:
  virtual std::string describe_device() const = 0;

  std::string remarks_;
};

/// Collective. Opens the same kind of back end on all ranks, and calls `build` with it, which has
/// to fail on all ranks or none. A BackendError with CUDA makes `auto` try again with the CPU.
std::unique_ptr<Backend> open_backend(const BackendOptions& options, runtime::Communicator& ranks,
                                      const std::function<void(Backend&)>& build);

/// For one rank, with nothing to build.
std::unique_ptr<Backend> open_backend(const BackendOptions& options);

}  // namespace dgcc::api
