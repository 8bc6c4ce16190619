#pragma once

#include <map>
#include <mutex>
#include <utility>

#include "data/table.h"

namespace dgcc::data {

/// Reads each table once, so that a program keeps its meaning while its files change.
class TableCache {
 public:
  /// As `read_table`. Thread-safe.
  std::shared_ptr<const Table> get(const std::filesystem::path& file, const std::string& name,
                                   const Place& place) {
    const std::lock_guard lock(mutex_);
    std::shared_ptr<const Table>& table = tables_[{file, name}];
    if (!table) table = read_table(file, name, place);
    return table;
  }

 private:
  std::mutex mutex_;
  std::map<std::pair<std::filesystem::path, std::string>, std::shared_ptr<const Table>> tables_;
};

}  // namespace dgcc::data
