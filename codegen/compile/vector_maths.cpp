#include "codegen/compile/vector_maths.h"

#include <dlfcn.h>

namespace dgcc::codegen {

void* vector_maths_library() {
  static void* const library = []() -> void* {
    void* handle = dlopen("libmvec.so.1", RTLD_LAZY | RTLD_LOCAL);
    // This name is x86-64's, and came with glibc 2.35, as did the newest of the others.
    return handle && dlsym(handle, "_ZGVbN2v_tanh") ? handle : nullptr;
  }();
  return library;
}

}  // namespace dgcc::codegen
