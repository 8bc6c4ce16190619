#pragma once

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dgcc {

/// A file's bytes. InputError if it is missing, a folder, unreadable or larger than `max_bytes`.
std::string read_bytes(const std::filesystem::path& path, std::size_t max_bytes);

/// UTF-8 with "\n" line endings, from UTF-8, UTF-16 or UTF-32 (each with or without a byte-order
/// mark) or Windows-1252, with any line ending. InputError, naming `name`, for binary data.
std::string decode_text(std::string_view bytes, const std::string& name);

/// `read_bytes`, then `decode_text`.
std::string read_text(const std::filesystem::path& path, std::size_t max_bytes);

/// What `read_text` gives, a megabyte or so at a time, for a file too large to hold.
class TextPieces {
 public:
  explicit TextPieces(const std::filesystem::path& path);

  /// Whole lines, which last until the next call. Empty at the end.
  std::string_view next();

 private:
  std::string name_;
  std::ifstream file_;
  std::optional<std::string_view> encoding_;
  std::string bytes_;  ///< Read, and not yet decoded.
  std::string text_;
};

/// The whole of `text` as a real with a decimal point, in any locale. It may have a sign, and be
/// `inf` or `nan`. What is too small gives 0, and what is too large infinity.
std::optional<double> parse_real(std::string_view text);
std::optional<long long> parse_integer(std::string_view text);

/// Without the ASCII white space at both ends.
std::string_view trim(std::string_view text);
std::string ascii_lower(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator = ", ");

/// The candidate that `word` most likely misspells, if any is close.
std::optional<std::string> closest_word(std::string_view word,
                                        const std::vector<std::string>& candidates);

/// "; did you mean 'x'?", to end a message with, or nothing.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace dgcc
