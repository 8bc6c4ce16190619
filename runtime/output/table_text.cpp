#include "runtime/output/table_text.h"

#include <algorithm>
#include <cmath>

#include "support/text.h"

namespace dgcc::runtime {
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

}  // namespace

TableRow take_row(std::string_view& text, int& line, char separator) {
  TableRow row{.line = line, .text = text.substr(0, text.find('\n'))};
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
  text.remove_prefix(std::min(at + 1, text.size()));
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  return row;
}

std::optional<TableNumber> parse_table_number(std::string_view cell) {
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

}  // namespace dgcc::runtime
