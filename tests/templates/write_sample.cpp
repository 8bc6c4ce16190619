// Writes the headers that are generated for a sample problem: write_sample SHAPE FOLDER
#include <filesystem>
#include <fstream>
#include <iostream>

#include "api/load_mesh.h"
#include "api/measuring.h"
#include "codegen/generated_headers.h"

namespace dgcc {
namespace {

void write_sample(const std::string& shape, const std::filesystem::path& folder) {
  const auto program = dsl::Program::from_text(
      "use euler\nstate dye\nflux dye = dye * u\nsource dye = -dye * exp(x)\nimplicit dye\n"
      "positive rho, p, dye\nboundary default = cell_mean\ninitial = state(1, 0, 1, 1)\n"
      "field k = 1 + x\nflux dye += k * dye * u\nsource dye += dot(u, grad(k))\n"
      "diffusion dye = k * dye * grad(dye / k)\n"
      "monitor a = integral(curl(u)), b = maximum(div(u)), c = at(grad(p), [1, 1])\n"
      "output d = time_average(curl(u)), e = div(u)\nviscosity.sensor = div(u)\nstop = a > b\n"
      "mesh = rectangle([0, 0], [9, 1], [1, 1], " +
          shape + ")",
      "sample.claw");
  const dsl::Lowered lowered = program.lower(2);
  const runtime::LawSummary summary{
      .state_columns = std::vector<std::string>(lowered.law.components),
      .has_source = true,
      .has_stiff_source = true,
      .carriers = 1,
      .diffusing = 1,
      .sensor_reads_gradient = true,
      .measuring = api::summarise_measuring(lowered.law),
      .adapting = {.most = 1}};
  const runtime::KernelPlan plan = runtime::plan_kernels(
      *api::UnconnectedMesh(program.mesh()).connect(lowered), summary, {.order = 3, .placed = 1},
      {.vector_bytes = 16, .vector_registers = 16});
  std::filesystem::create_directories(folder / "generated");
  for (const auto& [name, text] :
       codegen::generated_headers(lowered.law, summary.detector, plan, plan.elements[0])) {
    std::ofstream(folder / name) << text;
  }
}

}  // namespace
}  // namespace dgcc

int main(int count, char** arguments) try {
  if (count != 3) return 2;
  dgcc::write_sample(arguments[1], arguments[2]);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
