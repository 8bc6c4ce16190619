#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "dgcc/error.h"

namespace dgcc::dsl {

struct Source;

/// A range of bytes in a source. With a negative `begin` it means the file as a whole.
struct Span {
  const Source* source = nullptr;
  int begin = 0;
  int end = 0;

  std::string_view text() const;
  Place place() const;
  /// From this span's start to the end of `last`.
  Span to(const Span& last) const { return {source, begin, last.end}; }
  bool in_library() const;
  bool operator==(const Span&) const = default;
};

/// The text of one file or `--set` option, in UTF-8 with "\n" line endings.
struct Source {
  enum class Kind { File, Library, Option };

  Kind kind = Kind::File;
  std::string name;
  std::string text;
  std::filesystem::path folder;  ///< Where its relative paths start.
  Span used_at;                  ///< The `use` that took it in, if any.
};

}  // namespace dgcc::dsl
