#include <fmt/core.h>
#include <unicode/unistr.h>
#include <unicode/ustring.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "dgcc/error.h"
#include "support/text.h"

namespace dgcc {
namespace {

using namespace std::string_view_literals;

[[noreturn]] void refuse(const std::string& name, const std::string& message) {
  throw InputError(Place{.file = name}, message);
}

bool is_utf8(std::string_view bytes) {
  UErrorCode status = U_ZERO_ERROR;
  u_strFromUTF8(nullptr, 0, nullptr, bytes.data(), static_cast<int32_t>(bytes.size()), &status);
  return status != U_INVALID_CHAR_FOUND;
}

/// ICU's name for the encoding, if it is a wide one. Without a mark, that shows in where zeros
/// fall.
std::string_view wide_encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";

  const std::size_t count = std::min<std::size_t>(bytes.size(), 4096);
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < count; ++i) zeros[i % 4] += bytes[i] == 0;
  const auto often = [&](int i) { return zeros[i] * 16 > count; };
  if (often(1) && often(2) && often(0) != often(3)) return often(3) ? "UTF-32LE" : "UTF-32BE";
  if (often(1) && !often(0)) return "UTF-16LE";
  if (often(0) && !often(1)) return "UTF-16BE";
  return "";
}

std::string decode(std::string_view bytes, std::string_view encoding) {
  std::string text;
  icu::UnicodeString(bytes.data(), static_cast<int32_t>(bytes.size()),
                     std::string(encoding).c_str())
      .toUTF8String(text);
  return text;
}

/// Line by line, as an old editor may have added Windows-1252 to a file in UTF-8.
std::string decode_narrow(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  if (is_utf8(bytes)) return std::string(bytes);
  std::string text;
  while (!bytes.empty()) {
    const std::string_view line =
        bytes.substr(0, std::min(bytes.find_first_of("\r\n"), bytes.size()) + 1);
    text += is_utf8(line) ? std::string(line) : decode(line, "windows-1252");
    bytes.remove_prefix(line.size());
  }
  return text;
}

std::string with_plain_line_endings(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t end = text.find('\r'); end != text.npos; end = text.find('\r')) {
    plain.append(text.substr(0, end)) += '\n';
    text.remove_prefix(end);
    // Text that was converted twice ends its lines in CR CR LF.
    text.remove_prefix(text.starts_with("\r\r\n") ? 3 : text.starts_with("\r\n") ? 2 : 1);
  }
  return std::move(plain.append(text));
}

std::string decode_as(std::string_view bytes, std::string_view encoding, const std::string& name) {
  if (bytes.size() > INT32_MAX) refuse(name, "text files are limited to 2 GB");
  const std::string text = encoding.empty() ? decode_narrow(bytes) : decode(bytes, encoding);

  std::string_view content = text;
  while (content.starts_with("\xEF\xBB\xBF")) content.remove_prefix(3);
  if (content.ends_with('\x1A')) content.remove_suffix(1);  // The end-of-file mark of DOS.
  unsigned char least = '\a';  // A loop without an early exit is vectorised.
  for (const unsigned char c : content) least = std::min(least, c);
  if (least < '\a') {
    refuse(name, "this is not a text file; save it as plain text, preferably in UTF-8");
  }
  return with_plain_line_endings(content);
}

/// Where the last line that has begun starts, or 0.
std::size_t last_line_start(std::string_view bytes, std::string_view encoding) {
  const std::size_t width = encoding.empty() ? 1 : encoding.starts_with("UTF-16") ? 2 : 4;
  const auto ends_line = [&](std::size_t unit) {
    const std::string_view whole = bytes.substr(unit * width, width);
    const char low = encoding.ends_with("BE") ? whole.back() : whole.front();
    return (low == '\n' || low == '\r') && std::ranges::count(whole, '\0') == width - 1;
  };
  for (std::size_t units = bytes.size() / width; units > 1; --units) {
    if (ends_line(units - 2) && !ends_line(units - 1)) return (units - 1) * width;
  }
  return 0;
}

std::ifstream open_file(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    refuse(path.string(), "this is a folder; name a file");
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) refuse(path.string(), fmt::format("cannot open the file: {}", std::strerror(errno)));
  return file;
}

void check_read(const std::ifstream& file, const std::string& name) {
  if (file.bad()) refuse(name, fmt::format("cannot read the file: {}", std::strerror(errno)));
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::size_t max_bytes) {
  std::ifstream file = open_file(path);
  // Pipes and devices have no size to ask for.
  std::string bytes;
  std::array<char, 1 << 16> chunk;
  while (file.read(chunk.data(), chunk.size()) || file.gcount() > 0) {
    bytes.append(chunk.data(), file.gcount());
    if (bytes.size() > max_bytes) {
      refuse(path.string(),
             fmt::format("the file is larger than the limit of {} bytes", max_bytes));
    }
  }
  check_read(file, path.string());
  return bytes;
}

std::string decode_text(std::string_view bytes, const std::string& name) {
  return decode_as(bytes, wide_encoding_of(bytes), name);
}

std::string read_text(const std::filesystem::path& path, std::size_t max_bytes) {
  return decode_text(read_bytes(path, max_bytes), path.string());
}

TextPieces::TextPieces(const std::filesystem::path& path)
    : name_(path.string()), file_(open_file(path)) {}

std::string_view TextPieces::next() {
  constexpr std::size_t piece_bytes = 1 << 20;
  constexpr std::size_t longest_line = 1 << 28;
  std::size_t end = 0;
  while (end == 0 && file_) {
    const std::size_t held = bytes_.size();
    if (held >= longest_line) refuse(name_, "a line is longer than 256 MB; break it into several");
    bytes_.resize(held + std::max(held, piece_bytes));
    file_.read(bytes_.data() + held, static_cast<std::streamsize>(bytes_.size() - held));
    check_read(file_, name_);
    bytes_.resize(held + file_.gcount());
    if (!encoding_) encoding_ = wide_encoding_of(bytes_);
    end = file_ ? last_line_start(bytes_, *encoding_) : bytes_.size();
  }
  text_ = decode_as(std::string_view(bytes_).substr(0, end), *encoding_, name_);
  bytes_.erase(0, end);
  return text_;
}

}  // namespace dgcc
