#include "codegen/assemble.h"

#include <fmt/core.h>

#include <algorithm>

#include "codegen/generated_headers.h"
#include "support/embedded.h"

namespace dgcc {
EmbeddedFiles kernel_templates();
}

namespace dgcc::codegen {
namespace {

/// Follows `#include` lines as a compiler would, so that the result stands alone.
class Includer {
 public:
  /// The headers that depend on the element are taken afresh for each one.
  void add_element(const Headers& generated, const runtime::KernelPlan& plan) {
    std::erase_if(included_, [](const auto& entry) { return entry.second; });
    include("templates/kernels/entry_points.h", generated);
    if (plan.has(kernels::BlockKernel::Diffuse))
      include("templates/diffusion/diffuse.h", generated);
    if (plan.has(kernels::BlockKernel::Mark))
      include("templates/adapting/adapting_kernels.h", generated);
    if (plan.solves) include("templates/stiff/stiff_kernels.h", generated);
    if (plan.measures) include("templates/measuring/measuring_kernels.h", generated);
  }

  std::string text = "// Written by dgcc.\n";

 private:
  bool include(const std::string& name, const Headers& generated) {
    if (const auto known = included_.find(name); known != included_.end()) return known->second;
    static const EmbeddedFiles files = kernel_templates();
    const std::string_view source = generated.contains(name)
                                        ? std::string_view(generated.at(name))
                                        : files.at(name.substr(name.rfind('/') + 1));
    constexpr std::string_view directive = "#include \"";
    bool needs_element = name == "generated/element.h";
    // Includes stand in a header's preamble, so no user's text is taken for one.
    const std::size_t preamble = std::min(source.find("\nnamespace "), source.size());
    std::string kept;
    std::size_t next = source.find('\n') + 1;
    while (next < preamble) {
      const std::string_view line = source.substr(next, source.find('\n', next) + 1 - next);
      next += line.size();
      if (line.starts_with(directive)) {
        const std::string_view path = line.substr(directive.size());
        needs_element |= include(std::string(path.substr(0, path.find('"'))), generated);
      } else if (line != "\n" || !kept.ends_with("\n\n")) {
        kept += line;
      }
    }
    text += fmt::format("\n// ===== {} =====\n{}{}", name, kept, source.substr(next));
    return included_[name] = needs_element;
  }

  std::map<std::string, bool> included_;  ///< Whether each depends on the element.
};

}  // namespace

std::string assemble(const dsl::Law& law, kernels::Detector detector,
                     const runtime::KernelPlan& plan) {
  Includer includer;
  for (const runtime::ElementPlan& element : plan.elements) {
    includer.add_element(generated_headers(law, detector, plan, element), plan);
  }
  return includer.text;
}

}  // namespace dgcc::codegen
