#include "tests/simgpu/ptx_text.h"

#include <algorithm>
#include <charconv>

#include "tests/simgpu/fault.h"

namespace simgpu {
namespace {

bool is_in_word(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' ||
         c == '$' || c == '%' || c == '.' || c == '-';
}

}  // namespace

std::vector<Token> tokenize(std::string_view ptx) {
  std::vector<Token> tokens;
  for (int line = 1; !ptx.empty();) {
    std::size_t length = 1;
    if (ptx.starts_with("//")) {
      length = std::min(ptx.find('\n'), ptx.size());
    } else if (ptx[0] == '\n') {
      ++line;
    } else if (ptx[0] > ' ') {
      if (is_in_word(ptx[0])) length = std::ranges::find_if_not(ptx, is_in_word) - ptx.begin();
      tokens.push_back({ptx.substr(0, length), line});
    }
    ptx.remove_prefix(length);
  }
  tokens.emplace_back();
  return tokens;
}

std::string_view Reader::next() {
  if (peek().empty()) refuse("end of text");
  return (at_++)->text;
}

bool Reader::accept(std::string_view text) {
  if (peek() != text) return false;
  ++at_;
  return true;
}

void Reader::expect(std::string_view text) {
  if (!accept(text)) refuse(fmt::format("'{}' in place of '{}'", peek(), text));
}

void Reader::skip_past(std::string_view text) {
  while (next() != text) {
  }
}

std::uint64_t Reader::number() {
  const std::string_view whole = next();
  std::string_view digits = whole.substr(whole.starts_with('-') ? 1 : 0);
  const bool is_hexadecimal = digits.size() > 2 && digits[0] == '0' && digits[1] > '9';
  if (is_hexadecimal) digits.remove_prefix(2);
  if (digits.ends_with('U')) digits.remove_suffix(1);
  std::uint64_t value = 0;
  const char* end = std::to_address(digits.end());
  if (std::from_chars(std::to_address(digits.begin()), end, value, is_hexadecimal ? 16 : 10).ptr !=
      end) {
    refuse(fmt::format("operand '{}'", whole));
  }
  return whole.starts_with('-') ? -value : value;
}

Declaration Reader::declaration() {
  Declaration declared{.space = next()};
  while (peek().starts_with('.')) {
    const std::string_view word = next();
    if (word == ".align") number();
    declared.element_bytes = std::max(declared.element_bytes, bytes_of(word.substr(1)));
  }
  declared.name = next();
  if (declared.element_bytes == 0) refuse(fmt::format("type of '{}'", declared.name));
  declared.bytes = declared.element_bytes;
  if (accept("[")) {
    declared.bytes *= peek() == "]" ? 0 : number();
    expect("]");
  }
  return declared;
}

std::vector<Declaration> Reader::parameters() {
  std::vector<Declaration> list;
  if (!accept("(")) return list;
  for (; !accept(")"); accept(",")) list.push_back(declaration());
  return list;
}

void Reader::refuse(const std::string& what) const {
  fail(CUDA_ERROR_INVALID_PTX, "unknown {} at line {} of the PTX", what, line());
}

bool Mnemonic::take(std::string_view modifier) {
  for (std::size_t dot = rest_.find('.'); dot != std::string::npos;) {
    const std::size_t next = rest_.find('.', dot + 1);
    if (std::string_view(rest_).substr(dot + 1, next - dot - 1) == modifier) {
      rest_.erase(dot, modifier.size() + 1);
      return true;
    }
    dot = next;
  }
  return false;
}

std::size_t bytes_of(std::string_view type) {
  if (type.find_first_of("bsuf") != 0) return 0;
  type.remove_prefix(1);
  return type == "8" ? 1 : type == "16" ? 2 : type == "32" ? 4 : type == "64" ? 8 : 0;
}

}  // namespace simgpu
