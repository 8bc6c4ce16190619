#include "dsl/syntax/load.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "dsl/limits.h"
#include "dsl/syntax/parse.h"
#include "support/embedded.h"
#include "support/text.h"

namespace dgcc {
EmbeddedFiles library_laws();
}

namespace dgcc::dsl {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view standard_functions = "standard";

std::string library_names() {
  std::vector<std::string> names;
  for (const auto& entry : library_laws()) names.push_back(fs::path(entry.first).stem());
  std::erase(names, standard_functions);
  return join(names);
}

Source library_source(const Word& name) {
  const EmbeddedFiles laws = library_laws();
  const auto law = laws.find(name.text + ".claw");
  if (law != laws.end()) {
    return {Source::Kind::Library, "<" + name.text + ">", std::string(law->second), {}, name.span};
  }
  std::vector<std::string> names;
  for (const auto& entry : laws) names.push_back(fs::path(entry.first).stem());
  throw Problem(
      name.span,
      fmt::format("the library has no law '{}'{}", name.text, did_you_mean(name.text, names)),
      {{{},
        fmt::format("it has {}; a file of your own is taken in with use \"{}.claw\"",
                    library_names(), name.text)}});
}

Source file_source(const Word& name) {
  const fs::path path = name.span.source->folder / name.text;
  try {
    return {Source::Kind::File, path.string(), read_text(path, limits::file_bytes),
            path.parent_path(), name.span};
  } catch (const InputError& error) {
    const bool is_law = is_library_law(fs::path(name.text).stem());
    throw Problem(name.span, fmt::format("{}: {}{}", path.string(), error.diagnostics()[0].message,
                                         is_law ? "; a library law is named without quotes" : ""));
  }
}

/// The same for every path to a file.
std::string identity_of(const Source& source) {
  if (source.kind != Source::Kind::File) return source.name;
  std::error_code error;
  const fs::path path = fs::canonical(source.name, error);
  return error ? source.name : path.string();
}

class Loader {
 public:
  explicit Loader(Report& report) : report_(report) {}

  void take(Source source) {
    const std::string identity = identity_of(source);
    if (open_.contains(identity)) {
      throw Problem(source.used_at,
                    fmt::format("{} uses itself: the 'use' statements form a cycle", source.name));
    }
    if (!seen_.insert(identity).second) return;
    if (seen_.size() > limits::files) {
      throw Problem(source.used_at,
                    fmt::format("a program may use at most {} files", limits::files));
    }
    const std::shared_ptr<Module> module = parse(std::move(source), report_);
    open_.insert(identity);
    for (const Statement& statement : module->statements) {
      if (statement.kind == Statement::Kind::Use && !follow(statement)) {
        module->lost_statements = true;
      }
    }
    open_.erase(identity);
    modules.push_back(module);
  }

  Modules modules;

 private:
  bool follow(const Statement& use) {
    bool is_read = false;
    report_.attempt([&] {
      const bool is_file = use.value().kind == Expression::Kind::Text;
      take(is_file ? file_source(use.name) : library_source(use.name));
      is_read = true;
    });
    return is_read;
  }

  Report& report_;
  std::set<std::string> seen_;
  std::set<std::string> open_;
};

}  // namespace

bool is_library_law(const std::string& name) { return library_laws().contains(name + ".claw"); }

Modules load(Source main, Report& report) {
  Loader loader(report);
  loader.take(library_source({std::string(standard_functions)}));
  loader.take(std::move(main));
  return std::move(loader.modules);
}

}  // namespace dgcc::dsl
