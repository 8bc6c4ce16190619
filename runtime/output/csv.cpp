#include "runtime/output/csv.h"

#include <fmt/core.h>

#include <fstream>
#include <optional>
#include <utility>

#include "runtime/output/gather.h"
#include "runtime/parallel/together.h"
#include "support/table_text.h"
#include "support/text.h"

namespace dgcc::runtime {

constexpr std::size_t buffer_bytes = 1 << 16;

CsvFile::CsvFile(const std::filesystem::path& path, const std::vector<std::string>& columns)
    : file_(path), width_(columns.size()), pending_(join(columns, ",") + "\n") {}

void CsvFile::add(std::span<const double> values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    const bool ends_row = (i + 1) % width_ == 0;
    pending_ += fmt::format("{}{}", values[i], ends_row ? '\n' : ',');
    if (ends_row && pending_.size() >= buffer_bytes) write_pending();
  }
}

void CsvFile::write_pending() {
  file_.append(pending_);
  pending_.clear();
}

void CsvFile::publish() {
  write_pending();
  if (!std::exchange(published_, true)) file_.publish();
}

void write_csv(const std::filesystem::path& path, const std::vector<std::string>& columns,
               std::span<const double> values) {
  CsvFile file(path, columns);
  file.add(values);
  file.publish();
}

CsvColumns read_own_csv(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  std::string text;
  if (!getline(file, text)) throw InputError(Place{.file = path}, "this is empty, or unreadable");
  int line = 1;
  std::string_view rest = text;
  CsvColumns table{take_row(rest, line, ',').cells};
  table.values.resize(table.names.size());
  for (line = 2; getline(file, text) && !file.eof(); ++line) {
    rest = text;
    for (std::vector<double>& column : table.values) {
      const std::size_t end = &column == &table.values.back() ? rest.size() : rest.find(',');
      const std::optional<double> value = parse_real(trim(rest.substr(0, end)));
      if (!value || end == rest.npos) {
        throw InputError(Place{.file = path, .line = line},
                         fmt::format("this row is not the {} numbers that the header names; mend "
                                     "it, or run the case again",
                                     table.names.size()));
      }
      column.push_back(*value);
      rest.remove_prefix(std::min(end + 1, rest.size()));
    }
  }
  return table;
}

void write_nodal_csv(const std::filesystem::path& path, const Solution& solution) {
  std::vector<double> rows;
  std::optional<CsvFile> file;
  together(solution.ranks, [&] {
    rows = nodal_rows(solution);
    if (solution.ranks.rank() == 0) file.emplace(path, solution.columns.names);
  });
  stream_by_cell(solution.solver, solution.ranks, rows, solution.columns.size(),
                 [&](std::size_t, std::span<const double> chunk) { file->add(chunk); });
  on_first_rank(solution.ranks, [&] { file->publish(); });
}

}  // namespace dgcc::runtime
