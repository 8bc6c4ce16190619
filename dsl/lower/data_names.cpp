#include "dsl/lower/data_names.h"

#include <fmt/core.h>

#include "dsl/lower/setting_reader.h"

namespace dgcc::dsl {

DataName data_name(const Expression& call, std::size_t texts, const std::string& example) {
  for (std::size_t i = 0; i < texts; ++i) {
    const Expression& argument = call.children[i];
    if (argument.kind == Expression::Kind::Text && !argument.words[0].text.empty()) continue;
    throw Problem(argument.span,
                  fmt::format("'{}' takes the name of a {} in quotes here, as in {}",
                              call.words[0].text, i == 0 ? "file" : "column", example));
  }
  const Word& file = call.children[0].words[0];
  return {file.text, SettingReader::path(file), texts > 1 ? call.children[1].words[0].text : "",
          call.span.place()};
}

}  // namespace dgcc::dsl
