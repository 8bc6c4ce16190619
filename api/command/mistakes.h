#pragma once

#include <map>
#include <string>
#include <vector>

namespace dgcc::command {

/// A command line as it was typed, and what it may hold.
struct TypedCommand {
  std::vector<std::string> verbs;
  std::string verb;                     ///< Empty if none came first.
  std::vector<std::string> words;       ///< After the verb.
  std::map<std::string, bool> options;  ///< Each spelling, and whether it takes a value.
};

/// Throws UsageError for a word that has no place in the command, and for a mesh in the program's
/// place. Where it is plain what was meant, the message ends with the whole command, mended.
void refuse_stray_words(const TypedCommand& command);

}  // namespace dgcc::command
