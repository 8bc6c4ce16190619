#pragma once

#include <dlfcn.h>

#include <string>

namespace dgcc {

/// A library opened at run time. It is never closed: NVIDIA's keep threads and exit handlers.
class SharedLibrary {
 public:
  explicit SharedLibrary(const std::string& name)
      : handle_(dlopen(name.c_str(), RTLD_NOW | RTLD_LOCAL)), failure_(handle_ ? "" : dlerror()) {}

  bool is_open() const { return handle_ != nullptr; }
  /// The same under any name of one library.
  const void* identity() const { return handle_; }
  const std::string& failure() const { return failure_; }

  /// False if the library has no such function.
  template <class Function>
  bool bind(Function*& function, const char* name) const {
    function = reinterpret_cast<Function*>(dlsym(handle_, name));
    return function != nullptr;
  }

 private:
  void* handle_;
  std::string failure_;
};

}  // namespace dgcc
