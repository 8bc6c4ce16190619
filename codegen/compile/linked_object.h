#pragma once

#include <memory>
#include <string>

#include "runtime/device/thread_team.h"

namespace dgcc::codegen {

/// An archive of objects, linked into this process by ORC against the C and maths libraries. Each
/// has a session of its own, so destroying it frees everything, and two never share a lock or a
/// name.
class LinkedObject {
 public:
  explicit LinkedObject(const std::string& archive);
  ~LinkedObject();

  /// Throws BackendError if the function, or one that the object calls, does not exist.
  runtime::CpuFunction function(const std::string& name) const;

 private:
  struct Session;
  std::unique_ptr<Session> session_;
};

}  // namespace dgcc::codegen
