#include "dgcc/error.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "support/text_unicode.h"

namespace dgcc {
namespace {

std::string join(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    text += (text.empty() ? "" : "\n") + diagnostic.text();
  }
  return text;
}

/// The line, and under it a caret. Tabs are repeated, so the caret is right for any tab width.
std::string excerpt(const Place& place) {
  constexpr int context = 100;  // Characters on each side, as a line may be a whole file.
  const std::u32string line = code_points(place.source_line);
  const int size = static_cast<int>(line.size());
  const int caret = std::clamp(place.column - 1, 0, size);
  const int first = std::max(0, caret - context);
  const int last = std::min(size, caret + context);

  std::u32string shown = first > 0 ? U"..." : U"";
  std::string marks(shown.size(), ' ');
  int underlined = 0;
  for (int i = first; i < last; ++i) {
    const bool is_control =
        (line[i] < U' ' && line[i] != U'\t') || (line[i] >= 127 && line[i] < 160);
    shown += is_control ? U'\uFFFD' : line[i];
    if (i < caret) {
      marks += line[i] == U'\t' ? "\t" : std::string(display_width(line[i]), ' ');
    } else if (i - caret < place.length) {
      underlined += display_width(line[i]);
    }
  }
  if (last < size) shown += U"...";
  std::string text = "\n" + to_utf8(shown);
  if (place.column == 0) return text;
  return text + "\n" + marks + "^" + std::string(std::max(0, underlined - 1), '~');
}

}  // namespace

std::string Diagnostic::text() const {
  const char* label = severity == Severity::Error     ? "error"
                      : severity == Severity::Warning ? "warning"
                                                      : "note";
  std::string where = place.file;
  if (place.line > 0) where += fmt::format(":{}", place.line);
  if (place.column > 0) where += fmt::format(":{}", place.column);
  return fmt::format("{}{}{}: {}{}", where, where.empty() ? "" : ": ", label, message,
                     place.source_line.empty() ? "" : excerpt(place));
}

Error::Error(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(join(diagnostics)), diagnostics_(std::move(diagnostics)) {}

Error::Error(const std::string& message) : Error(Place{}, message) {}

Error::Error(const Place& place, const std::string& message)
    : Error(std::vector<Diagnostic>{{Diagnostic::Severity::Error, place, message}}) {}

}  // namespace dgcc
