#include "codegen/generated_headers.h"

#include <fmt/core.h>

#include <initializer_list>

#include "codegen/element_source.h"
#include "codegen/law_source.h"
#include "codegen/measuring_source.h"
#include "codegen/stiff_source.h"

namespace dgcc::codegen {
namespace {

std::string header(std::initializer_list<std::string> includes, const std::string& text = "") {
  std::string lines = "#pragma once\n";
  for (const std::string& name : includes) lines += fmt::format("#include \"{}\"\n", name);
  return lines + text;
}

std::string in_namespace(const std::string& name, const std::string& text) {
  return fmt::format("\nnamespace {0} {{\n\n{1}\n}}  // namespace {0}\n", name, text);
}

std::string target_constants(const runtime::KernelPlan& plan) {
  std::string text =
      fmt::format("using Scalar = {};\nconstexpr int lanes = {};\n",
                  plan.precision == runtime::Precision::Double ? "double" : "float", plan.lanes);
  if (!plan.limits.is_gpu) {
    return text +
           fmt::format("constexpr int vector_registers = {};\n", plan.limits.vector_registers);
  }
  return text + fmt::format(
                    "constexpr int rows = {};\nconstexpr int least_blocks = {};\n"
                    "constexpr int global_scratch = {};\n",
                    plan.rows, plan.least_blocks, plan.global_scratch ? plan.scratch_scalars() : 0);
}

std::string element_text(const runtime::KernelPlan& plan, const runtime::ElementPlan& element) {
  const std::string name = element.element.kind.name();
  std::string text = fmt::format(
      "\n#undef DGCC_ELEMENT\n#undef DGCC_NAME\n#define DGCC_ELEMENT {0}\n"
      "#define DGCC_NAME(kernel) {0}_##kernel\n",
      name);
  for (const auto& [kernel, kernel_name] : runtime::block_kernels) {
    if (!plan.limits.is_gpu || plan.global_scratch) break;
    if (!plan.has(kernel)) continue;
    text += fmt::format("// {}_{} is launched with {} bytes of dynamic shared memory.\n", name,
                        kernel_name, plan.scratch_bytes(kernel, element));
  }
  // The unnamed namespace lets the compiler inline every lambda, however large, as it is used once.
  return text + in_namespace("dgcc::kernels::DGCC_ELEMENT",
                             "namespace {\n\n" + element_tables(element) + "\n}  // namespace\n");
}

}  // namespace

Headers generated_headers(const dsl::Law& law, kernels::Detector detector,
                          const runtime::KernelPlan& plan, const runtime::ElementPlan& element) {
  constexpr const char* detectors[] = {"Auto", "Decay", "Persson", "None"};
  const std::string kernels = "dgcc::kernels";
  const std::string target = plan.limits.is_gpu ? "cuda" : "cpu";
  const std::string facts =
      law_constants(law) + fmt::format("constexpr Detector detector = Detector::{};\n",
                                       detectors[static_cast<int>(detector)]);
  const std::string macros = law.floor ? "#define DGCC_HAS_FLOOR\n" : "";
  const std::string cpp = law.cpp.source.empty() ? "" : in_namespace("dgcc_cpp", law.cpp.source);
  return {
      {"generated/build.h", header({}, in_namespace(kernels, target_constants(plan)))},
      {"generated/target.h",
       header({plan.limits.is_gpu ? "templates/target/cuda.h" : "templates/target/maths_cpu.h"})},
      {"generated/products.h", header({"templates/target/products_" + target + ".h"})},
      {"generated/law_facts.h", header({"generated/target.h", "templates/shared/medium_layout.h"},
                                       macros + in_namespace(kernels, facts))},
      {"generated/law.h", header({"templates/law/inputs.h", "templates/law/tables.h"},
                                 cpp + in_namespace(kernels, law_functions(law)))},
      {"generated/measuring.h",
       header({"generated/law.h"}, in_namespace(kernels, measuring_source(law)))},
      {"generated/stiff.h",
       header({"generated/law.h"}, in_namespace(kernels, plan.solves ? stiff_source(law) : ""))},
      {"generated/element.h",
       header({"generated/products.h", "templates/shared/layout.h"}, element_text(plan, element))},
      {"generated/lifting.h",
       header({element.sizes.tensor ? "templates/diffusion/lifting_tensor.h"
                                    : "templates/diffusion/lifting_simplex.h"})},
      {"generated/basis.h", header({element.sizes.tensor ? "templates/element/tensor.h"
                                                         : "templates/element/simplex.h"})}};
}

}  // namespace dgcc::codegen
