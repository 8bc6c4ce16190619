#include "support/table_text.h"

#include <algorithm>
#include <cmath>

#include "support/text.h"

namespace dgcc {
namespace {

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
}

std::string tidy(std::string cell) {
  for (const char* space : {"\u00a0", "\u2009", "\u202f", "\u3000"}) replace_all(cell, space, " ");
  for (const char* invisible : {"\u200b", "\ufeff"}) replace_all(cell, invisible, "");
  return std::string(trim(cell));
}

/// Removes a mark that stands between groups of three digits. False if it stands elsewhere.
bool remove_grouping(std::string& text, char mark) {
  const auto is_digit = [&](std::size_t at) {
    return at < text.size() && text[at] >= '0' && text[at] <= '9';
  };
  for (auto at = text.find(mark); at != std::string::npos; at = text.find(mark, at)) {
    const bool three_follow = is_digit(at + 1) && is_digit(at + 2) && is_digit(at + 3);
    if (at == 0 || !is_digit(at - 1) || !three_follow || is_digit(at + 4)) return false;
    text.erase(at, 1);
  }
  return true;
}

/// For a row without quotes, in ASCII, as the rows of a large table are.
void split_plain_row(TableRow& row, char separator) {
  const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  const char twin = separator == ' ' ? '\t' : separator;
  std::size_t count = 0;
  const char* const last = row.text.data() + row.text.size();
  for (const char* at = row.text.data();; ++at) {
    const char* begin = at;
    while (at < last && *at != separator && *at != twin) ++at;
    if (separator != ' ' || at > begin) {
      const char* end = at;
      while (begin < end && is_space(*begin)) ++begin;
      while (begin < end && is_space(end[-1])) --end;
      if (count == row.cells.size()) row.cells.emplace_back();
      row.cells[count++].assign(begin, end - begin);
    }
    if (at == last) break;
  }
  row.cells.resize(count);
}

/// Gives the length of the row, which quotes may carry over several lines.
std::size_t split_any_row(TableRow& row, std::string_view text, int& line, char separator) {
  row.cells.clear();
  std::string cell;
  const auto end_cell = [&] {
    if (separator != ' ' || !cell.empty()) row.cells.push_back(tidy(cell));
    cell.clear();
  };
  std::size_t at = 0;
  for (; at < text.size(); ++at) {
    const char c = text[at];
    line += c == '\n';
    if (row.open_quote) {
      const bool doubled = c == '"' && text.substr(at + 1).starts_with('"');
      at += doubled;
      row.open_quote = c != '"' || doubled;
      if (row.open_quote) cell += c;
    } else if (c == '\n') {
      break;
    } else if (c == separator || (separator == ' ' && c == '\t')) {
      end_cell();
    } else if (c == '"' && trim(cell).empty()) {
      row.open_quote = true;
    } else {
      cell += c;
    }
  }
  end_cell();
  return at;
}

}  // namespace

bool TableRow::is_blank() const { return cells.empty() || is_comment(cells[0]); }

void take_row(std::string_view& text, int& line, char separator, TableRow& row) {
  row.line = line;
  row.text = text.substr(0, text.find('\n'));
  row.open_quote = false;
  std::size_t length = row.text.size();
  if (is_plain_row(row.text)) {
    split_plain_row(row, separator);
    line += length < text.size();
  } else {
    length = split_any_row(row, text, line, separator);
  }
  text.remove_prefix(std::min(length + 1, text.size()));
  row.width = row.cells.size();
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
}

TableRow take_row(std::string_view& text, int& line, char separator) {
  TableRow row;
  take_row(text, line, separator, row);
  return row;
}

bool is_plain_row(std::string_view text) {
  unsigned char marks = 0;  // A loop without an early exit is vectorised.
  for (const unsigned char c : text) marks |= c | (c == '"' ? 0x80 : 0);
  return marks < 0x80;
}

std::optional<TableNumber> parse_table_number(std::string_view cell) {
  if (const std::optional<double> plain = parse_real(cell); plain && std::isfinite(*plain)) {
    return TableNumber{*plain, std::ranges::find(cell, '.') == cell.end() ? '\0' : '.'};
  }
  std::string text(cell);
  for (const char* minus : {"\u2212", "\u2013"}) replace_all(text, minus, "-");
  std::ranges::replace(text, 'D', 'e');  // Fortran's exponent.
  std::ranges::replace(text, 'd', 'e');

  const std::size_t last_mark = text.find_last_of(".,");
  const char mark = last_mark == std::string::npos ? '\0' : text[last_mark];
  for (const char grouping : {mark == ',' ? '.' : ',', ' ', '\''}) {
    if (!remove_grouping(text, grouping)) return std::nullopt;
  }
  std::ranges::replace(text, ',', '.');
  const std::optional<double> value = parse_real(text);
  if (!value || !std::isfinite(*value)) return std::nullopt;
  return TableNumber{*value, mark};
}

bool is_missing_value(std::string_view cell) {
  constexpr std::string_view words[] = {"",     "-",  "–",   "—",    "nan",
                                        "-nan", "na", "n/a", "#n/a", "null"};
  return std::ranges::count(words, ascii_lower(cell)) > 0;
}

bool is_comment(std::string_view cell) {
  const bool is_error_value = cell.size() > 1 && cell[1] >= 'A' && cell[1] <= 'Z' &&
                              cell.find_first_of(" aeiou") == std::string_view::npos;
  return cell.starts_with('%') || cell.starts_with("```") ||
         (cell.starts_with('#') && !is_error_value);
}

}  // namespace dgcc
