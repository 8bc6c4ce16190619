#include "api/command/mistakes.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <optional>

#include "dgcc/dgcc.h"

namespace dgcc::command {
namespace {

namespace fs = std::filesystem;

bool is_a_file(const fs::path& path) {
  std::error_code absent;
  return exists(path, absent) && !is_directory(path, absent);
}

/// A pipe is not opened, as it can be read only once.
bool is_a_mesh(const fs::path& path) {
  std::error_code absent;
  if (!is_regular_file(path, absent)) return false;
  std::string start(16, ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  const std::size_t mark = start.find("$MeshFormat");
  return mark != start.npos && start.find('#') > mark;
}

/// Whether one letter is missing, extra or wrong, or two are swapped.
bool is_slip_of(std::string typed, const std::string& word) {
  for (char& c : typed) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  const auto [a, b] = std::ranges::mismatch(typed, word);
  std::string rest(a, typed.end());
  std::string other(b, word.end());
  while (!rest.empty() && !other.empty() && rest.back() == other.back()) {
    rest.pop_back();
    other.pop_back();
  }
  return (rest.size() < 2 && other.size() < 2) ||
         (rest.size() == 2 && other == std::string(rest.rbegin(), rest.rend()));
}

bool looks_like_option(const std::string& word) {
  return word.size() > 1 && word[0] == '-' && word.find_first_of("0123456789.") != 1;
}

std::string for_shell(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return c > 127 || std::isalnum(c) != 0 ||
           std::string_view("-_=./,+:").find(c) != std::string::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

/// Reads the words once, and builds the command that they should have been.
class CommandMender {
 public:
  explicit CommandMender(const TypedCommand& command) : typed_(command), verb_(command.verb) {
    const std::vector<std::string>& words = command.words;
    for (const std::string& word : words) {
      if (word.ends_with(".claw") && is_a_file(word)) named_program_ = word;
    }
    while (next_ < words.size()) {
      const std::string& word = words[next_++];
      if (word == "--") {
        while (next_ < words.size()) read_file_name(words[next_++]);
      } else if (looks_like_option(word)) {
        read_option(word);
      } else {
        read_bare_word(word);
      }
    }
    if (!mesh_.empty()) place_mesh();
  }

  void finish() const {
    if (fault_.empty()) return;
    std::string command = verb_.empty() ? "dgcc" : "dgcc " + verb_;
    if (!is_mended_) throw UsageError(fmt::format("{}; see '{} --help'", fault_, command));
    command += " " + (program_.empty() ? "FILE.claw" : for_shell(program_));
    for (const std::string& word : options_) command += " " + for_shell(word);
    throw UsageError(fmt::format("{}; the command becomes: {}", fault_, command));
  }

 private:
  void note(const std::string& fault) {
    if (fault_.empty()) fault_ = fault;
  }
  void give_up(const std::string& fault) {
    if (is_mended_) fault_ = fault;
    is_mended_ = false;
  }

  bool has_value_next() const {
    return next_ < typed_.words.size() && !looks_like_option(typed_.words[next_]) &&
           typed_.words[next_] != named_program_;
  }

  /// What follows the `=` of a word, or else the next word.
  std::optional<std::string> take_value(const std::string& word) {
    if (word.find('=') != word.npos) return word.substr(word.find('=') + 1);
    if (has_value_next() && typed_.words[next_] == "=") ++next_;
    return has_value_next() ? std::optional(typed_.words[next_++]) : std::nullopt;
  }

  void read_option(const std::string& word) {
    const std::string name = word.substr(0, word.find('='));
    const auto known = typed_.options.find(name);
    // A short option may have its value, or more of its like, attached.
    const bool is_short = word[1] != '-' && typed_.options.contains(word.substr(0, 2)) &&
                          !typed_.options.contains("-" + name);
    if (known == typed_.options.end() && !is_short) return read_unknown(word);
    options_.push_back(word);
    if (known == typed_.options.end() || !known->second || name != word) return;
    if (next_ == typed_.words.size()) return;
    options_.push_back(typed_.words[next_++]);
    if (name != "--set" || options_.back().find('=') != word.npos || !has_value_next()) return;
    note("--set takes NAME=EXPRESSION, as one word");
    options_.back() += "=" + take_value("").value_or("");
  }

  /// `--order 3`, `--thread 2` or `order=3`.
  void read_unknown(const std::string& word) {
    const std::string name = word.substr(0, word.find('='));
    const std::string bare = name.substr(std::min(name.find_first_not_of('-'), name.size()));
    const std::string lead = name == bare ? fmt::format("'{}' is not an option", word)
                                          : fmt::format("dgcc{} has no option '{}'",
                                                        verb_.empty() ? "" : " " + verb_, name);
    if (verb_.empty() && std::ranges::count(typed_.verbs, bare) > 0) {
      verb_ = bare;
      return note(fmt::format("the command '{}' comes first, and has no dashes", bare));
    }
    const std::string option = "--" + bare;
    const std::size_t before_value = next_;
    const std::optional<std::string> value = take_value(word);
    const std::string refusal = value ? why_not_set(bare, *value) : "";
    const bool is_option = typed_.options.contains(option) || typed_.options.contains(option + "s");
    if (value && refusal.empty() && !is_option) {
      options_.insert(options_.end(), {"--set", bare + "=" + *value});
      return note(lead + "; a param or a setting is given with --set");
    }
    for (const bool is_close : {true, false}) {
      for (const auto& [known, takes_value] : typed_.options) {
        const bool is_alike =
            is_close ? is_slip_of(option, known) : known.starts_with(option.substr(0, 5));
        if (bare.size() < 3 || !is_alike || (is_option && !known.starts_with(option))) continue;
        options_.push_back(known);
        if (takes_value && value) options_.push_back(*value);
        if (!takes_value) next_ = before_value;
        return note(fmt::format("{}, but {}has '{}'", lead, name == bare ? "dgcc " : "", known));
      }
    }
    give_up(refusal.empty() ? lead
                            : fmt::format("{}, and --set would not take it: {}", lead, refusal));
  }

  /// Empty if the program has such a param or setting.
  std::string why_not_set(const std::string& name, const std::string& value) const {
    std::optional<Program> program;
    try {
      program =
          named_program_.empty() ? Program::from_text("") : Program::from_file(named_program_);
    } catch (const InputError&) {
      program = Program::from_text("");
    }
    try {
      program = program->with(name, value);
    } catch (const InputError& error) {
      return error.diagnostics()[0].message;
    }
    return "";
  }

  void read_bare_word(const std::string& word) {
    if (is_a_file(word)) return read_file_name(word);
    const bool has_equals = word.find('=') != word.npos && !word.ends_with(".claw");
    if (has_equals || (has_value_next() && typed_.words[next_] == "=")) return read_unknown(word);
    for (const std::string& verb : typed_.verbs) {
      const bool is_meant = is_slip_of(word, verb) || (word.size() > 3 && verb.starts_with(word)) ||
                            word.starts_with(verb.substr(0, 5)) ||
                            (word == "solve" && verb == "run");
      if (!verb_.empty() || !is_meant || word.find_first_of("./") != word.npos) continue;
      verb_ = verb;
      return note(word == verb ? fmt::format("the command '{}' comes before all else", verb)
                               : fmt::format("'{}' is no file, and none of the commands plot, "
                                             "check, emit, converge and bench",
                                             word));
    }
    if (program_.empty() && is_a_file(word + ".claw")) {
      program_ = word + ".claw";
      return note(fmt::format("there is no file '{}'", word));
    }
    read_file_name(word);
  }

  void read_file_name(const std::string& word) {
    if (mesh_.empty() && is_a_mesh(word)) {
      mesh_ = word;
    } else if (program_.empty()) {
      program_ = word;
    } else {
      give_up(
          fmt::format("'{}' is one word too many: dgcc takes one program, and before all else at "
                      "most one of the commands plot, check, emit, converge and bench",
                      word == named_program_ && !is_a_file(program_) ? program_ : word));
    }
  }

  void place_mesh() {
    const fs::path beside = fs::path(mesh_).replace_extension(".claw");
    if (program_.empty() && is_a_file(beside)) program_ = beside;
    options_.insert(options_.end(), {"--mesh", mesh_});
    note(
        fmt::format("'{}' is a mesh, and dgcc takes a program, a .claw file that states the law "
                    "and the problem",
                    mesh_));
  }

  const TypedCommand& typed_;
  std::size_t next_ = 0;
  std::string named_program_;  ///< Known ahead, as its params tell what other words mean.
  std::string verb_, program_, mesh_;
  std::vector<std::string> options_;
  std::string fault_;  ///< The first.
  bool is_mended_ = true;
};

}  // namespace

void refuse_stray_words(const TypedCommand& command) {
  // `plot` takes no program, so none of the remedies suits it.
  if (command.verb != "plot") CommandMender(command).finish();
}

}  // namespace dgcc::command
