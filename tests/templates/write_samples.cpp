// Writes the generated headers of a sample law, so that each template can be compiled alone.
#include <filesystem>
#include <fstream>

#include "codegen/generated_headers.h"
#include "runtime/mesh/grid.h"

#include "api/build_solver.h"
#include "api/load_mesh.h"

int main(int /*count*/, char** /*arguments*/) { return 0; }
