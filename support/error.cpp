#include "dgcc/error.h"

#include <fmt/core.h>

#include <utility>

namespace dgcc {
namespace {

std::string join(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    text += (text.empty() ? "" : "\n") + diagnostic.text();
  }
  return text;
}

}  // namespace

std::string Diagnostic::text() const {
  const char* label = severity == Severity::Error     ? "error"
                      : severity == Severity::Warning ? "warning"
                                                      : "note";
  std::string where = place.file;
  if (place.line > 0) where += fmt::format(":{}", place.line);
  if (place.column > 0) where += fmt::format(":{}", place.column);
  return fmt::format("{}{}{}: {}", where, where.empty() ? "" : ": ", label, message);
}

Error::Error(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(join(diagnostics)), diagnostics_(std::move(diagnostics)) {}

Error::Error(const std::string& message) : Error(Place{}, message) {}

Error::Error(const Place& place, const std::string& message)
    : Error(std::vector<Diagnostic>{{Diagnostic::Severity::Error, place, message}}) {}

}  // namespace dgcc
