#pragma once

#include <array>
#include <future>
#include <memory>
#include <optional>
#include <string_view>

#include "api/library/engine.h"
#include "runtime/output/growing_table.h"

namespace dgcc::api {

/// A run's `gauges.csv` and `boundary.csv`. The engine's record says how far each has come, and a
/// restart goes on from there. `open` and those that add rows are collective, and throw InputError.
class GaugeFiles {
 public:
  GaugeFiles(Engine& engine, std::filesystem::path folder);

  bool may_write(std::string_view name) const;
  /// Once the folder is claimed. Tables that another run has left are removed.
  void open();

  /// Each adds the present rows to the tables that want them, unless they have them already.
  /// Many rows of a step are left to another thread, until the next step or `finish_step`.
  void add_step();
  void add_frame();
  /// Before any checkpoint or frame. Rows that could not be written are put into the record.
  void finish_step();
  /// For a run that ends between two frames, after its checkpoint. A restart takes these away.
  void add_last();

  /// Before a checkpoint, so that a power cut cannot leave that without its rows.
  void flush_to_disk() const;

 private:
  struct File {
    GaugeTable kind;
    std::string stem;
    std::optional<runtime::GrowingTable> table;  ///< On rank 0.

    std::string name() const { return stem + ".csv"; }
    std::string name_aside() const { return stem + ".previous.csv"; }
  };
  enum Opening { Whole, WithoutEarlierRows, WithEarlierRowsAside };
  struct StepRows {
    std::shared_ptr<Gauges> gauges;
    Gauges::Reading reading;
    std::future<void> written;  ///< On rank 0.
  };

  Opening open_on_disk(File& file, const std::string& header);
  void add_unwritten_rows(File& file, std::size_t width);
  bool lacks_present_rows(const File& file) const;
  void add_rows(File& file);
  void remember_mark(const File& file);

  Engine& engine_;
  std::filesystem::path folder_;
  std::filesystem::path origin_;  ///< Where the run has written so far.
  std::array<File, 2> files_{{{GaugeTable::Points, "gauges"}, {GaugeTable::Boundary, "boundary"}}};
  std::optional<StepRows> pending_;  ///< Last, so that its thread ends first.
};

}  // namespace dgcc::api
