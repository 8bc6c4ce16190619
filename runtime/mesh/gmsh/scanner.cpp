#include "runtime/mesh/gmsh/scanner.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <climits>

#include "dgcc/error.h"
#include "support/text.h"

namespace dgcc::runtime::gmsh {
namespace {

bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// Short, and safe to print.
std::string excerpt(std::string_view word) {
  std::string text(word.substr(0, 40));
  std::ranges::replace_if(text, [](char c) { return c < ' ' || c > '~'; }, '?');
  return text;
}

}  // namespace

void Scanner::advance() {
  const char c = bytes_[at_++];
  const bool ends_line = c == '\n' || (c == '\r' && !bytes_.substr(at_).starts_with('\n'));
  line_ += ends_line && line_ < INT_MAX;
}

void Scanner::skip_space() {
  while (at_ < bytes_.size() && is_space(bytes_[at_])) advance();
}

std::string_view Scanner::peek_word() {
  skip_space();
  std::size_t end = at_;
  while (end < bytes_.size() && !is_space(bytes_[end])) ++end;
  return bytes_.substr(at_, end - at_);
}

std::string_view Scanner::word() {
  const std::string_view found = peek_word();
  at_ += found.size();
  return found;
}

std::string_view Scanner::rest_of_line() {
  const std::size_t start = at_;
  while (at_ < bytes_.size() && bytes_[at_] != '\n' && bytes_[at_] != '\r') ++at_;
  return bytes_.substr(start, at_ - start);
}

std::string_view Scanner::next_section() {
  for (std::string_view found = word(); !found.empty(); found = word()) {
    if (found.size() > 1 && found.starts_with('$')) {
      section_ = excerpt(found.substr(1));
      return found.substr(1);
    }
    rest_of_line();
  }
  return {};
}

void Scanner::end_section() {
  in_data_ = false;
  const std::string_view found = word();
  if (ascii_lower(found) != ascii_lower("$End" + section_)) refuse_word(found, "$End" + section_);
}

bool Scanner::skip_section() {
  const std::string closing = ascii_lower("$End" + section_);
  while (at_ < bytes_.size()) {
    if (bytes_[at_] == '$' && ascii_lower(bytes_.substr(at_, closing.size())) == closing) {
      at_ += closing.size();
      return true;
    }
    advance();
  }
  return false;
}

void Scanner::declare_binary(int size_bytes) {
  size_bytes_ = size_bytes;
  start_data();
  const std::int64_t one = integer();
  swaps_bytes_ = one == 1 << 24;
  if (one != 1 && !swaps_bytes_) refuse("the mark of the byte order is damaged");
}

void Scanner::start_data() {
  if (!is_binary()) return;
  at_ = std::min(bytes_.find('\n', at_), bytes_.size() - 1) + 1;
  in_data_ = true;
}

template <typename T>
T Scanner::binary() {
  std::array<char, sizeof(T)> raw;
  if (bytes_.size() - at_ < raw.size()) refuse_word("", "a number");
  std::copy_n(bytes_.begin() + at_, raw.size(), raw.begin());
  at_ += raw.size();
  if (swaps_bytes_) std::ranges::reverse(raw);
  return std::bit_cast<T>(raw);
}

template <typename T>
T Scanner::number(const char* expected) {
  skip_space();
  T value{};
  const char* last = bytes_.data() + bytes_.size();
  const auto [end, error] = std::from_chars(bytes_.data() + at_, last, value);
  if (error == std::errc() && end != last && is_space(*end)) {
    at_ = end - bytes_.data();
    return value;
  }
  // Rarer spellings, such as a plus sign.
  const std::string_view found = word();
  if (at_ == bytes_.size()) refuse_word("", expected);
  if constexpr (std::is_integral_v<T>) {
    if (const auto parsed = parse_integer(found)) return *parsed;
  } else {
    if (const auto parsed = parse_real(found)) return *parsed;
  }
  refuse_word(found, expected);
}

std::int64_t Scanner::integer() {
  return in_data_ ? binary<std::int32_t>() : number<std::int64_t>("a whole number");
}

std::int64_t Scanner::size() {
  const std::int64_t value = in_data_ && size_bytes_ == 8 ? binary<std::int64_t>() : integer();
  if (value < 0) refuse(fmt::format("a count or tag in ${} is negative: {}", section_, value));
  return value;
}

double Scanner::real() {
  return in_data_ ? binary<double>() : number<double>("a number with a decimal point");
}

std::size_t Scanner::count(const char* items, int numbers) {
  const auto claimed = static_cast<std::size_t>(size());
  const std::size_t left = bytes_.size() - at_;
  if (claimed > left / (numbers * (in_data_ ? 4 : 2))) {
    refuse(
        fmt::format("${} gives a count of {} {}, more than the remaining {} bytes can hold; the "
                    "file is truncated, or the count is wrong",
                    section_, claimed, items, left));
  }
  return claimed;
}

void Scanner::refuse(const std::string& message) const {
  throw InputError(Place{.file = name_, .line = line()},
                   is_binary() ? fmt::format("at byte {}: {}", at_, message) : message);
}

void Scanner::refuse_word(std::string_view found, const std::string& expected) const {
  if (found.empty() || at_ == bytes_.size()) {
    refuse(
        fmt::format("the file is truncated: it ends inside ${}; write or copy it again", section_));
  }
  const bool miscounted = found.starts_with('$') != expected.starts_with('$');
  refuse(fmt::format("expected {} in ${}, but found '{}'{}", expected, section_, excerpt(found),
                     miscounted ? "; the section's count does not match its entries" : ""));
}

}  // namespace dgcc::runtime::gmsh
