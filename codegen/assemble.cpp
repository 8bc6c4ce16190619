#include "codegen/assemble.h"

#include <fmt/core.h>

#include <initializer_list>

#include "codegen/element_source.h"
#include "codegen/law_source.h"
#include "support/embedded.h"

namespace dgcc {
EmbeddedFiles kernel_templates();
}

namespace dgcc::codegen {
namespace {

std::string heading(const std::string& title) {
  return fmt::format("\n// ===== {} =====\n", title);
}

std::string templates(std::initializer_list<std::string> names) {
  static const EmbeddedFiles files = kernel_templates();
  constexpr std::string_view guard = "#pragma once\n";
  std::string text;
  for (const std::string& name : names) {
    text += heading(name);
    text += files.at(name).substr(guard.size());
  }
  return text;
}

std::string in_kernels_namespace(const std::string& title, const std::string& text) {
  return heading(title) + "\nnamespace dgcc::kernels {\n\n" + text +
         "\n}  // namespace dgcc::kernels\n";
}

std::string target_constants(const runtime::KernelPlan& plan) {
  std::string text =
      fmt::format("using Scalar = {};\nconstexpr int lanes = {};\n",
                  plan.precision == runtime::Precision::Double ? "double" : "float", plan.lanes);
  if (!plan.limits.is_gpu) {
    return text +
           fmt::format("constexpr int vector_registers = {};\n", plan.limits.vector_registers);
  }
  const std::size_t in_shared = plan.global_scratch ? 0 : plan.scratch_scalars();
  return text + fmt::format(
                    "constexpr int rows = {};\n"
                    "constexpr int global_scratch = {};\n"
                    "// A block of cells is launched with {} bytes of dynamic shared memory.\n",
                    plan.rows, plan.scratch_scalars() - in_shared, in_shared * plan.scalar_bytes());
}

std::string element_kernels(const runtime::ElementPlan& plan) {
  const std::string name = plan.element.kind.name();
  // The unnamed namespace lets the compiler inline every lambda, however large, as it is used once.
  const std::string text =
      fmt::format("namespace {} {{\nnamespace {{\n\n", name) + element_tables(plan) +
      templates({"block.h", plan.sizes.tensor ? "basis_tensor.h" : "basis_simplex.h", "prefetch.h",
                 "admissible.h", "stretch.h", "viscosity.h", "mass_scaling.h", "fluxes.h",
                 "limiter.h", "rest.h", "stage.h", "activation.h", "convexity.h",
                 "boundary_jumps.h", "detector.h", "fields.h"}) +
      fmt::format("\n}}  // namespace\n\n#define DGCC_NAME(kernel) {}_##kernel\n", name) +
      templates({"entry_points.h"}) +
      fmt::format("\n#undef DGCC_NAME\n}}  // namespace {}\n", name);
  return in_kernels_namespace("the element: " + name, text);
}

}  // namespace

std::string assemble(const dsl::Law& law, kernels::Detector detector,
                     const runtime::KernelPlan& plan) {
  constexpr const char* detectors[] = {"Auto", "Decay", "Persson", "None"};
  const std::string target = plan.limits.is_gpu ? "cuda.h" : "cpu.h";
  std::string text = "// Written by dgcc.\n";
  text += in_kernels_namespace("the target", target_constants(plan));
  text += templates({"layout.h", "arguments.h", "target_" + target});
  if (!plan.limits.is_gpu) text += templates({"maths_cpu.h"});
  text += templates({"loops.h", "products_" + target, "arithmetic.h", "interval.h", "decay.h"});
  if (!law.cpp.source.empty()) {
    text +=
        heading("the program's cpp blocks") + "namespace dgcc_cpp {\n" + law.cpp.source + "\n}\n";
  }
  text += in_kernels_namespace(
      "the law's sizes",
      law_constants(law) + fmt::format("constexpr Detector detector = Detector::{};\n",
                                       detectors[static_cast<int>(detector)]));
  text += templates({"inputs.h", "lists.h"});
  text += in_kernels_namespace("the law", law_functions(law));
  for (const runtime::ElementPlan& element : plan.elements) text += element_kernels(element);
  return text;
}

}  // namespace dgcc::codegen
