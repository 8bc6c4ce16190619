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
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      plain += text[i];
      continue;
    }
    // Text that was converted twice ends its lines in CR CR LF.
    if (text.substr(i, 3) == "\r\r\n") ++i;
    if (text.substr(i, 2) == "\r\n") ++i;
    plain += '\n';
  }
  return plain;
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::size_t max_bytes) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    refuse(path.string(), "this is a folder; name a file");
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) refuse(path.string(), fmt::format("cannot open the file: {}", std::strerror(errno)));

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
  if (file.bad()) {
    refuse(path.string(), fmt::format("cannot read the file: {}", std::strerror(errno)));
  }
  return bytes;
}

std::string decode_text(std::string_view bytes, const std::string& name) {
  if (bytes.size() > INT32_MAX) refuse(name, "text files are limited to 2 GB");
  const std::string_view encoding = wide_encoding_of(bytes);
  const std::string text = encoding.empty() ? decode_narrow(bytes) : decode(bytes, encoding);

  std::string_view content = text;
  while (content.starts_with("\xEF\xBB\xBF")) content.remove_prefix(3);
  if (content.ends_with('\x1A')) content.remove_suffix(1);  // The end-of-file mark of DOS.
  if (std::ranges::any_of(content, [](unsigned char c) { return c < '\a'; })) {
    refuse(name, "this is not a text file; save it as plain text, preferably in UTF-8");
  }
  return with_plain_line_endings(content);
}

std::string read_text(const std::filesystem::path& path, std::size_t max_bytes) {
  return decode_text(read_bytes(path, max_bytes), path.string());
}

}  // namespace dgcc
