#pragma once

#include <string>
#include <vector>

#include "codegen/compile/compiler.h"
#include "codegen/compile/cuda_target.h"
#include "codegen/compile/nvrtc_library.h"

namespace dgcc::codegen {

/// NVRTC, which needs neither a driver nor a GPU. A cubin's log holds `ptxas`'s report of
/// registers and spills.
class NvrtcCompiler final : public Compiler {
 public:
  /// Throws BackendError without NVRTC, and UsageError for an architecture that none knows.
  explicit NvrtcCompiler(CudaTarget target);
  NvrtcCompiler(const NvrtcLibrary& library, CudaTarget target);

  const NvrtcLibrary& library() const { return *library_; }
  CudaTarget target() const { return target_; }

  std::string identity() const override;
  std::string extension() const override;
  Compiled try_compile(const std::string& source) const override;

 private:
  const NvrtcLibrary* library_;
  CudaTarget target_;
  std::vector<std::string> options_;
};

}  // namespace dgcc::codegen
