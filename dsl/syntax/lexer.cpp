#include "dsl/syntax/lexer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "dsl/syntax/cpp_block.h"
#include "dsl/syntax/spellings.h"
#include "support/text.h"
#include "support/text_unicode.h"

namespace dgcc::dsl {
namespace {

using TokenKind = Token::Kind;

bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }
bool is_among(std::u32string_view set, char32_t c) { return set.find(c) != set.npos; }

class Lexer {
 public:
  explicit Lexer(const Source& source) : source_(source), text_(source.text) {}

  std::vector<Token> run() && {
    for (skip_blanks(); at_ < text_.size(); skip_blanks()) {
      start_ = at_;
      read_token();
    }
    start_ = at_;
    starts_line_ = true;
    emit(TokenKind::End, "");
    return std::move(tokens_);
  }

 private:
  char byte(int ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }

  int character_size() const {
    int size = 1;
    while ((byte(size) & 0xC0) == 0x80) ++size;
    return size;
  }

  char32_t character() const {
    if ((byte() & 0x80) == 0) return byte();
    return code_points(text_.substr(at_, character_size()))[0];
  }

  void advance() { at_ += character_size(); }
  std::string_view lexeme() const { return text_.substr(start_, at_ - start_); }

  void emit(TokenKind kind, std::string text, double number = 0) {
    tokens_.push_back({kind,
                       std::move(text),
                       number,
                       {&source_, start_, at_},
                       std::exchange(starts_line_, false)});
  }

  void skip_blanks() {
    bool in_comment = false;
    for (; at_ < text_.size(); advance()) {
      if (byte() == '\n') starts_line_ = true;
      in_comment = byte() == '#' || (in_comment && byte() != '\n');
      if (!in_comment && !is_blank(character())) return;
    }
  }

  void read_token() {
    const char32_t c = character();
    if (c == '{' && follows_cpp()) return read_cpp();
    if (is_digit(c) || (c == '.' && is_digit(byte(1)))) return read_number();
    if (c == '_' || is_letter(c)) return read_name();
    if (is_among(double_quotes, c)) return read_quoted(double_quotes);
    if (is_among(single_quotes, c)) return read_quoted(single_quotes);
    if (is_among(superscripts, c)) return read_superscript();
    if (read_spelling(refused_symbols, TokenKind::Invalid) ||
        read_spelling(symbols, TokenKind::Symbol) ||
        read_spelling(refused_halves, TokenKind::Invalid)) {
      return;
    }
    advance();
    const std::string shown = c > ' ' && display_width(c) > 0 ? fmt::format(" '{}'", lexeme()) : "";
    emit(TokenKind::Invalid,
         fmt::format("the character{} (U+{:04X}) has no meaning here; remove it", shown,
                     static_cast<unsigned>(c)));
  }

  bool read_spelling(std::span<const Spelling> table, TokenKind kind) {
    const auto match = std::ranges::find_if(
        table, [&](const Spelling& entry) { return text_.substr(at_).starts_with(entry.typed); });
    if (match == table.end()) return false;
    at_ += match->typed.size();
    emit(kind, std::string(match->meaning));
    return true;
  }

  void skip_name() {
    while (byte() == '_' || continues_name(character())) advance();
  }

  void read_name() {
    skip_name();
    const bool is_reserved = std::ranges::count(reserved_words, lexeme()) > 0;
    emit(is_reserved ? TokenKind::Symbol : TokenKind::Name, composed(lexeme()));
  }

  void skip_digits() {
    while (is_digit(byte())) ++at_;
  }

  /// The bytes of an exponent's letter and sign, if digits follow them.
  int exponent_prefix(std::string_view letters) const {
    if (letters.find(byte()) == letters.npos) return 0;
    const bool has_typeset_minus = text_.substr(at_ + 1).starts_with("−");
    const int size = byte(1) == '+' || byte(1) == '-' ? 2 : has_typeset_minus ? 4 : 1;
    return is_digit(byte(size)) ? size : 0;
  }

  void read_number() {
    skip_digits();
    if (byte() == '.') ++at_;
    skip_digits();
    std::string plain(lexeme());
    // Fortran writes its exponents with a d.
    if (const int prefix = exponent_prefix("eEdD")) {
      plain += prefix == 1 || byte(1) == '+' ? "e" : "e-";
      for (at_ += prefix; is_digit(byte()); ++at_) plain += byte();
    }
    const int number_end = at_;
    skip_name();
    const double value = parse_real(plain).value_or(0);
    if (at_ > number_end) {
      refuse_suffix(plain, std::string(text_.substr(number_end, at_ - number_end)));
    } else if (std::isinf(value)) {
      emit(TokenKind::Invalid, "this number is too large: the largest is about 1.8e308");
    } else {
      emit(TokenKind::Number, std::string(lexeme()), value);
    }
  }

  void refuse_suffix(const std::string& number, std::string suffix) {
    const bool is_whole = number.find_first_of(".e") == number.npos;
    const bool is_grouped = is_whole && suffix.size() % 4 == 0 &&
                            suffix.find_first_not_of("_0123456789") == suffix.npos;
    const bool is_precision = suffix[0] == '_' || (!is_whole && ascii_lower(suffix) == "f");
    if (is_grouped) std::erase(suffix, '_');
    const std::string meant = is_grouped     ? number + suffix
                              : is_precision ? number
                                             : number + " * " + suffix;
    const char* advice = is_grouped ? "write"
                         : is_precision
                             ? "the option --precision sets that of all numbers, so write"
                             : "for a product write";
    emit(TokenKind::Invalid, fmt::format("'{}' is not a number; {} {}", lexeme(), advice, meant));
    tokens_.back().meant = meant;
  }

  void read_superscript() {
    double value = 0;
    for (; is_among(superscripts, character()); advance()) {
      value = 10 * value + static_cast<double>(superscripts.find(character()));
    }
    emit(TokenKind::Symbol, "^");
    emit(TokenKind::Number, std::string(lexeme()), value);
  }

  /// `\"` is a quote within the text. But if the text then has no proper end, it ends with a
  /// backslash: this is where, at the first such quote that could end it.
  std::size_t quote_after_backslash(char quote) const {
    std::size_t first = text_.npos;
    for (std::size_t i = at_ + 1; i < text_.size() && text_[i] != '\n'; ++i) {
      if (text_[i] != quote) continue;
      const std::size_t next = text_.find_first_not_of(" \t", i + 1);
      const bool could_end = next == text_.npos || is_among(U",=;)#\n", text_[next]);
      if (text_[i - 1] != '\\') return could_end ? text_.npos : first;
      if (could_end) first = std::min(first, i);
    }
    return first;
  }

  /// A plain quote ends only at its like, so that typeset quotes may stand in a path.
  void read_quoted(std::u32string_view quotes) {
    if (character() == quotes[0]) quotes = quotes.substr(0, 1);
    const std::size_t end = quotes.size() == 1 ? quote_after_backslash(byte()) : text_.npos;
    std::string content;
    for (advance(); at_ < text_.size() && byte() != '\n'; advance()) {
      if (is_among(quotes, character())) {
        advance();
        return emit(TokenKind::Text, content);
      }
      if (byte() == '\\' && byte(1) == static_cast<char>(quotes[0]) && at_ + 1 != end) advance();
      content += text_.substr(at_, character_size());
    }
    emit(TokenKind::Invalid, "this quote is not closed on its line");
  }

  bool follows_cpp() const {
    const std::size_t count = tokens_.size();
    return count > 0 && tokens_.back().is_name("cpp") &&
           (tokens_.back().starts_line || tokens_[count - 2].is(";"));
  }

  void read_cpp() {
    const std::size_t close = closing_brace(text_, at_);
    if (close == text_.npos) {
      ++at_;
      emit(TokenKind::Invalid, "this '{' is never closed");
      at_ = text_.size();
      return;
    }
    ++start_;
    at_ = close;
    emit(TokenKind::Cpp, "");
    ++at_;
  }

  const Source& source_;
  std::string_view text_;
  int at_ = 0;
  int start_ = 0;
  bool starts_line_ = true;
  std::vector<Token> tokens_;
};

}  // namespace

std::vector<Token> tokenize(const Source& source) { return Lexer(source).run(); }

}  // namespace dgcc::dsl
