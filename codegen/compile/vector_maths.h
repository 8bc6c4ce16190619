#pragma once

namespace dgcc::codegen {

/// The handle of glibc's libmvec. Null if the host lacks it, or any function that kernels call.
void* vector_maths_library();

}  // namespace dgcc::codegen
