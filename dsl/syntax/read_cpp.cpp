#include "dsl/syntax/read_cpp.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <optional>

#include "dsl/cpp/clang_reader.h"
#include "support/text.h"
#include "support/text_unicode.h"

namespace dgcc::dsl {
namespace {

constexpr const char* space = "blocks";

// clang-format off
constexpr std::string_view unary_maths[] = {
    "sqrt", "cbrt", "exp", "exp2", "expm1", "log", "log2", "log10", "log1p", "sin", "cos", "tan",
    "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "erf", "erfc",
    "tgamma", "lgamma", "fabs", "floor", "ceil", "round", "trunc"};
constexpr std::string_view binary_maths[] = {
    "pow", "atan2", "hypot", "fmod", "fmin", "fmax", "copysign"};
// clang-format on

/// What each back end provides.
std::string maths_declarations() {
  std::string text;
  for (const auto name : unary_maths)
    text += fmt::format("extern \"C\" double {}(double);\n", name);
  for (const auto name : binary_maths)
    text += fmt::format("extern \"C\" double {}(double, double);\n", name);
  return text;
}

/// The part of <cmath> and <algorithm> that people reach for. It goes in front of their code, in
/// its namespace. The wrappers keep `sqrt(2)` and `pow(a, 2)` meaning one thing on every back end.
std::string standard_library() {
  std::string text = "namespace std {\n";
  for (const auto name : unary_maths) {
    text += fmt::format("inline double {0}(double a) {{ return ::{0}(a); }}\n", name);
  }
  for (const auto name : binary_maths) {
    text += fmt::format("inline double {0}(double a, double b) {{ return ::{0}(a, b); }}\n", name);
  }
  return text + R"(template <class T> constexpr T abs(T a) { return a < 0 ? -a : a; }
template <class A, class B> constexpr auto min(A a, B b) { return b < a ? b + A() : a + B(); }
template <class A, class B> constexpr auto max(A a, B b) { return a < b ? b + A() : a + B(); }
template <class T> constexpr T clamp(T a, T low, T high) { return min(max(a, low), high); }
constexpr bool isnan(double a) { return a != a; }
constexpr bool isfinite(double a) { return a - a == 0; }
using size_t = decltype(sizeof 0);
}
using namespace std;
#undef M_PI
#define M_PI 3.14159265358979323846
)";
}

/// A block's code with its `#include`s of the standard maths blanked out. A macro would leak into
/// the kernels, so other directives are refused.
std::string without_directives(Span block, Report& report) {
  std::string code(block.text());
  for (std::size_t start = 0; start < code.size();) {
    const std::size_t end = std::min(code.find('\n', start), code.size());
    const std::string_view line = trim(std::string_view(code).substr(start, end - start));
    if (line.starts_with('#')) {
      const bool is_maths = line.starts_with("#include") &&
                            (line.ends_with("<cmath>") || line.ends_with("<math.h>") ||
                             line.ends_with("<algorithm>"));
      const int at = block.begin + static_cast<int>(line.data() - code.data());
      if (!is_maths) {
        report.add({block.source, at, at + static_cast<int>(line.size())},
                   "a 'cpp' block has no headers or macros: the maths functions are there already, "
                   "a constant is 'constexpr', and a comment starts with '//'");
      }
      std::fill(code.begin() + start, code.begin() + end, ' ');
    }
    start = end + 1;
  }
  return code;
}

/// NVRTC takes no letters beyond ASCII in names.
std::string in_ascii(std::string_view code) {
  std::string ascii;
  for (const char32_t c : code_points(code)) {
    ascii += c < 128       ? std::string(1, static_cast<char>(c))
             : is_blank(c) ? " "
                           : fmt::format("u{:04X}_", static_cast<unsigned>(c));
  }
  return ascii;
}

/// The blocks as one piece of C++, and the way back from it.
struct Assembly {
  std::vector<Span> blocks;
  std::string code = standard_library();
  std::vector<int> starts;  ///< Of each block in `code`.

  std::string opening() const {
    return maths_declarations() + fmt::format("namespace {} {{\n", space);
  }
  std::string whole() const { return opening() + code + "}\n"; }

  /// Null for a place in what we added in front.
  std::optional<Span> span_at(int offset) const {
    offset -= static_cast<int>(opening().size());
    const auto after = std::upper_bound(starts.begin(), starts.end(), offset);
    if (after == starts.begin()) return {};
    const Span& block = blocks[after - starts.begin() - 1];
    const int at = std::min(block.begin + offset - after[-1], block.end);
    return Span{block.source, at, at};
  }
};

void report_messages(const ClangReading& reading, const Assembly& assembly, Report& report) {
  std::vector<Problem> problems;
  for (const ClangReading::Message& message : reading.messages) {
    const std::optional<Span> span = assembly.span_at(message.offset);
    if (!message.is_note) {
      const Span first{assembly.blocks[0].source, assembly.blocks[0].begin,
                       assembly.blocks[0].begin};
      problems.emplace_back(span.value_or(first), message.text);
    } else if (span && !problems.empty()) {
      problems.back().notes.push_back({*span, message.text});
    }
  }
  for (const Problem& problem : problems) report.add(problem);
}

/// Most programs never ask for a value on the host, so the code is compiled at the first call.
auto host_caller(const Assembly& assembly, const CppLibrary& library) {
  std::string source =
      assembly.whole() + "extern \"C\" double dgcc_call(int function, const double* a) {\n";
  for (const auto& [name, function] : library.functions) {
    if (!function.unfit.empty()) continue;
    std::vector<std::string> arguments;
    for (int i = 0; i < function.arity; ++i) arguments.push_back(fmt::format("a[{}]", i));
    source += fmt::format("  if (function == {}) return {}::{}({});\n", function.index, space, name,
                          join(arguments));
  }
  source += "  return 0;\n}\n";

  struct Compiled {
    std::once_flag once;
    std::shared_ptr<void> entry;
  };
  return [source, compiled = std::make_shared<Compiled>()](int function, const double* arguments) {
    std::call_once(compiled->once,
                   [&] { compiled->entry = compile_for_host(source, "dgcc_call"); });
    return reinterpret_cast<double (*)(int, const double*)>(compiled->entry.get())(function,
                                                                                   arguments);
  };
}

void add_function(CppLibrary& library, const ClangReading::Function& found, Span name) {
  const auto [entry, is_new] =
      library.functions.emplace(found.name, CppFunction{0, found.arity, name});
  CppFunction& function = entry->second;
  if (!is_new) {
    function.unfit = fmt::format(
        "'{}' is overloaded; a function that expressions call needs a name of its own", found.name);
  } else if (!found.is_of_doubles) {
    function.unfit = fmt::format(
        "'{}' must take and return doubles to be called from an expression, but it is '{}'",
        found.name, found.type);
  } else {
    function.index = static_cast<int>(library.code.functions.size());
    library.code.functions.push_back(in_ascii(found.name));
  }
}

}  // namespace

CppLibrary read_cpp(const std::vector<Span>& blocks, Report& report) {
  Assembly assembly{blocks};
  for (const Span& block : blocks) {
    assembly.starts.push_back(static_cast<int>(assembly.code.size()));
    assembly.code += without_directives(block, report) + "\n";
  }
  const ClangReading reading = read_with_clang(assembly.whole(), space);
  report_messages(reading, assembly, report);

  CppLibrary library{{.source = in_ascii(assembly.code)}};
  for (const ClangReading::Function& found : reading.functions) {
    if (std::optional<Span> name = assembly.span_at(found.offset)) {
      name->end = std::min<int>(name->begin + found.name.size(), name->source->text.size());
      add_function(library, found, *name);
    }
  }
  library.code.call = host_caller(assembly, library);
  return library;
}

}  // namespace dgcc::dsl
