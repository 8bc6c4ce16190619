#include "dsl/lower/setting_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/text.h"

namespace dgcc::dsl {

std::vector<double> SettingReader::reals(const Expression& expression, const std::string& what,
                                         const Shape& shape) const {
  std::vector<double> values =
      constants.numbers(constants.evaluate(expression, {what, reads::params}, shape));
  if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) {
    throw Problem(expression.span, fmt::format("{} must be finite, but this is not", what));
  }
  return values;
}

double SettingReader::real(const Expression& expression, const std::string& what) const {
  return reals(expression, what, Shape())[0];
}

long long SettingReader::whole(double value, Span span, const std::string& what, long long lowest,
                               long long highest, const std::string& note) {
  // A quotient such as 0.3 / 0.1 misses its whole number by round-off.
  const double nearest = std::round(value);
  if (std::abs(value - nearest) > 1e-12 * std::abs(value) ||
      nearest < static_cast<double>(lowest) || nearest > static_cast<double>(highest)) {
    throw Problem(span, fmt::format("{} must be a whole number from {} to {}{}, but this is {}",
                                    what, lowest, highest, note, value));
  }
  return static_cast<long long>(nearest);
}

int SettingReader::word(const Expression& expression, const std::string& what,
                        const std::vector<std::string>& words) {
  const bool is_word =
      expression.kind == Expression::Kind::Name || expression.kind == Expression::Kind::Text;
  const std::string typed = is_word ? ascii_lower(expression.words[0].text) : "";
  const auto match = std::find(words.begin(), words.end(), typed);
  if (match != words.end()) return static_cast<int>(match - words.begin());
  throw Problem(expression.span, fmt::format("{} must be one of {}{}", what, join(words),
                                             did_you_mean(typed, words)));
}

std::filesystem::path SettingReader::path(const Word& name) {
  const Source& source = *name.span.source;
  std::error_code ignored;
  const bool is_here = source.kind == Source::Kind::Option &&
                       (std::filesystem::exists(name.text, ignored) ||
                        !std::filesystem::exists(source.folder / name.text, ignored));
  return is_here ? std::filesystem::path(name.text) : source.folder / name.text;
}

}  // namespace dgcc::dsl
