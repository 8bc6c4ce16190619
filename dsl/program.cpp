#include "dsl/program.h"

#include <fmt/core.h>

#include <algorithm>

#include "dsl/limits.h"
#include "dsl/lower/check_names.h"
#include "dsl/lower/lower.h"
#include "dsl/lower/unheeded_fields.h"
#include "dsl/lower/unread.h"
#include "dsl/passes/roles.h"
#include "dsl/syntax/options.h"
#include "dsl/syntax/strays.h"
#include "support/text.h"

namespace dgcc::dsl {

struct Program::Syntax {
  Definitions definitions;
};

namespace {

using Kind = Statement::Kind;

void read_cpp_blocks(Definitions& definitions, Report& report) {
  std::vector<Span> blocks;
  for (const Statement* block : definitions.all(Kind::Cpp)) blocks.push_back(block->name.span);
  if (blocks.empty()) return;
  definitions.cpp = read_cpp(blocks, report);
  for (const auto& [name, function] : definitions.cpp.functions) {
    const Statement* other = definitions.named(name);
    if (!other || other->kind != Kind::Function || other->is_default) continue;
    report.add({function.name,
                fmt::format("'{}' is also a 'fn'; choose another name", name),
                {{other->name.span, "the other is here"}}});
  }
}

Definitions define(Source main) {
  Report report;
  Definitions definitions;
  bool is_whole = true;
  for (const auto& module : load(std::move(main), report)) {
    definitions.add(module, report);
    is_whole &= !module->lost_statements;
  }
  report_strays(definitions, report);
  read_cpp_blocks(definitions, report);
  // Names are otherwise checked with the shapes, once `--set` has had its say.
  if (!report.empty() && is_whole && definitions.all(Kind::Cpp).empty())
    check_names(definitions, report);
  report.finish();
  return definitions;
}

std::vector<Diagnostic> warnings_of(const Definitions& definitions) {
  const Statement* exact = definitions.setting("exact");
  const Statement* initial = definitions.setting("initial");
  if (!exact || !initial || exact->name.text != "manufactured") return {};
  if (initial->value().is_name("exact")) return {};
  return {{Diagnostic::Severity::Warning, initial->head().place(),
           "the solution starts from 'initial', so it will follow 'manufactured' only if the two "
           "agree at t = 0; leave 'initial' out"}};
}

}  // namespace

Program Program::from_file(const std::filesystem::path& path) {
  return from_text(read_bytes(path, limits::file_bytes), path.string(), path.parent_path());
}

Program Program::from_text(const std::string& text, const std::string& name,
                           const std::filesystem::path& folder) {
  if (text.size() > limits::file_bytes) {
    throw InputError(
        Place{.file = name},
        fmt::format("the program is larger than the limit of {} bytes", limits::file_bytes));
  }
  Program program;
  program.syntax_ = std::make_shared<Syntax>(
      Syntax{define({Source::Kind::File, name, decode_text(text, name), folder})});
  return program;
}

Program Program::with(const std::vector<Override>& overrides) const {
  Report report;
  Definitions definitions = syntax_->definitions;
  for (const Override& option : overrides) {
    add_option(definitions, option.name, option.expression, report);
  }
  report.finish();
  Program program;
  program.syntax_ = std::make_shared<Syntax>(Syntax{std::move(definitions)});
  return program;
}

std::string Program::name() const { return syntax_->definitions.file().source->name; }

MeshRequest Program::mesh() const {
  Report report;
  MeshRequest request = lower_mesh(syntax_->definitions, report);
  report.finish();
  return request;
}

Lowered Program::lower(int dim, const Measurements& measurements) const {
  if (dim < 1 || dim > 3) throw InputError(fmt::format("the dimension is 1, 2 or 3, not {}", dim));
  const Definitions& definitions = syntax_->definitions;
  Report report;
  const References references = check_names(definitions, report);

  // Params and settings are worked out in a graph of their own, so the law's never sees a value.
  Law scratch{.dim = dim, .cpp = definitions.cpp.code};
  Elaborator constants(definitions, scratch);
  Lowered lowered{.law = scratch};
  Elaborator elaborator(definitions, lowered.law);
  const Lowering lowering{definitions, report, lowered.law, elaborator};

  constants.measure_with(measurements, Elaborator::Measured::AsConstants);
  elaborator.measure_with(measurements, Elaborator::Measured::AsParams);

  lower_params(lowering, constants);
  lowered.settings = lower_settings(definitions, constants, report);
  lowered.gauges = lower_gauges(definitions, constants, report);
  if (lower_state(lowering)) {
    lower_weight(lowering);
    lower_lets(lowering, references);
    lower_fluxes(lowering);
    lower_diffusion(lowering);
    lower_sources(lowering, lowered.settings);
    lower_viscous(lowering);
    lower_data(lowering);
    lower_equilibrium(lowering);
    lower_quantities(lowering);
    lower_measuring(lowering);
    lower_adapting(lowering, lowered.settings);
    report.finish();
    lower_weak_form(lowering);
  }
  report.finish();
  // Shocks are made by waves, and the viscosity is in proportion to their speed.
  const bool only_diffuses = lowered.law.diffusion.is_present() && !has_waves(lowered.law);
  if (only_diffuses && !definitions.setting("viscosity.detector")) {
    lowered.settings.detector = Detector::None;
  }
  for (const DataFile& file : scratch.data_files) lowered.law.add_data_file(file);
  lowered.lacks_measurement = constants.lacks_measurement() || elaborator.lacks_measurement();
  lowered.warnings = unread_definitions(definitions, references);
  std::ranges::move(unheeded_fields(definitions, references), std::back_inserter(lowered.warnings));
  std::ranges::move(warnings_of(definitions), std::back_inserter(lowered.warnings));
  std::ranges::move(idle_adapt_limits(definitions, lowered.settings),
                    std::back_inserter(lowered.warnings));
  return lowered;
}

}  // namespace dgcc::dsl
