#include "api/command/plot_words.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace dgcc::command {
namespace {

/// An option's value, and the form that it should have.
struct PlotWord {
  const char* option;
  const char* form;
  const std::string& word;

  [[noreturn]] void refuse() const {
    throw UsageError(
        fmt::format("{} takes {}, not '{}'; see 'dgcc plot --help'", option, form, word));
  }

  /// Without their blanks.
  std::vector<std::string> items() const {
    std::vector<std::string> all(1);
    for (const char c : word) {
      if (c == ',') all.emplace_back();
      if (c != ',' && c != ' ') all.back() += c;
    }
    if (std::ranges::any_of(all, &std::string::empty)) refuse();
    return all;
  }

  template <class Number = double>
  Number number(std::string_view text) const {
    if (text.starts_with('+')) text.remove_prefix(1);
    Number value{};
    const auto [stop, error] = std::from_chars(text.begin(), text.end(), value);
    if (error != std::errc() || stop != text.end()) refuse();
    return value;
  }

  PlotOptions::Range range(std::string_view text) const {
    const std::size_t colon = text.find(':');
    if (colon == text.npos) refuse();
    PlotOptions::Range ends;
    if (colon > 0) ends.low = number(text.substr(0, colon));
    if (colon + 1 < text.size()) ends.high = number(text.substr(colon + 1));
    return ends;
  }
};

/// What stands before an `=`, if there is one, and what follows it.
std::pair<std::string, std::string> name_and_value(const std::string& item) {
  const std::size_t equals = item.find('=');
  if (equals == item.npos) return {"", item};
  return {item.substr(0, equals), item.substr(equals + 1)};
}

}  // namespace

void read_columns(const std::string& word, PlotOptions& to) {
  for (const std::string& name : PlotWord{"--columns", "names such as rho,p", word}.items()) {
    to.columns.push_back(name);
  }
}

void read_frame(const std::string& word, PlotOptions& to) {
  to.frame = PlotWord{"--frame", "a whole number", word}.number<int>(word);
}

void read_time(const std::string& word, PlotOptions& to) {
  to.time = PlotWord{"--time", "a number", word}.number(word);
}

void read_window(const std::string& word, PlotOptions& to) {
  const PlotWord given{"--window", "ranges such as x=0:2,y=0:1", word};
  for (const std::string& item : given.items()) {
    const auto [axis, range] = name_and_value(item);
    if (axis.empty()) given.refuse();
    to.window[axis] = given.range(range);
  }
}

void read_slice(const std::string& word, PlotOptions& to) {
  const PlotWord given{"--slice", "a plane such as z=0.5", word};
  const auto [axis, place] = name_and_value(given.items().front());
  if (axis.empty() || given.items().size() > 1) given.refuse();
  to.slice = {axis, given.number(place)};
}

void read_limits(const std::string& word, PlotOptions& to) {
  const PlotWord given{"--limits", "ranges such as 0:1 or rho=1:20,p=0:", word};
  for (const std::string& item : given.items()) {
    const auto [column, range] = name_and_value(item);
    (column.empty() ? to.limits : to.column_limits[column]) = given.range(range);
  }
}

}  // namespace dgcc::command
