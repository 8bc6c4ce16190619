#pragma once

#include <filesystem>
#include <span>

#include "runtime/output/checkpoint.h"
#include "runtime/output/csv.h"

namespace dgcc::api {

/// `monitors.csv`. It is written afresh from the record whenever a run starts, so a restart drops
/// the rows that came after its checkpoint.
class MonitorFile {
 public:
  /// The record outlives it.
  MonitorFile(const std::filesystem::path& path, const runtime::MonitorRecord& record)
      : record_(record), file_(path, record.columns) {}

  /// Adds the record's new rows.
  void publish() {
    // One at a time, as the file keeps a row that it fails to write.
    while (written_ < record_.rows.size()) {
      written_ += record_.columns.size();
      file_.add(std::span(record_.rows).first(written_).last(record_.columns.size()));
    }
    file_.publish();
  }

  /// Adds a last row, if the run has ended between two times of `monitor.every`. The record does
  /// not get it, so a restart takes it away again.
  void finish(std::span<const double> row) {
    if (row[0] != record_.rows[record_.rows.size() - row.size()]) file_.add(row);
    file_.publish();
  }

 private:
  const runtime::MonitorRecord& record_;
  runtime::CsvFile file_;
  std::size_t written_ = 0;
};

}  // namespace dgcc::api
