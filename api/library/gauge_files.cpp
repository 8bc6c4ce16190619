#include "api/library/gauge_files.h"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/output/deflate.h"
#include "runtime/output/gather.h"
#include "runtime/output/own_files.h"
#include "support/text.h"

namespace dgcc::api {
namespace {

namespace fs = std::filesystem;

// In RunRecord::tables, after a table's stem.
constexpr const char* time_key = ".t";
constexpr const char* bytes_key = ".bytes";
constexpr const char* checksum_key = ".checksum";

/// Fewer take less time to write than a thread takes to start.
constexpr std::size_t least_values_for_a_thread = 1000;

bool starts_with_line(const fs::path& path, const std::string& line) {
  return runtime::GrowingTable::holds(path, {line.size(), runtime::crc32(line)});
}

void require_moved(const std::error_code& error, const fs::path& path) {
  if (!error) return;
  throw InputError(fmt::format("cannot replace '{}': {}; choose another output folder with --out",
                               path.string(), error.message()));
}

}  // namespace

GaugeFiles::GaugeFiles(Engine& engine, fs::path folder)
    : engine_(engine), folder_(std::move(folder)), origin_(engine.record().frames_folder) {}

bool GaugeFiles::may_write(std::string_view name) const {
  return std::ranges::any_of(files_, [&](const File& file) {
    return engine_.setup().has_gauges(file.kind) &&
           (name == file.name() || name == file.name_aside());
  });
}

void GaugeFiles::open() {
  for (File& file : files_) {
    if (!engine_.setup().has_gauges(file.kind)) {
      // A restart without gauges leaves the run's own table alone.
      if (engine_.record().tables.contains(file.stem + time_key)) continue;
      on_first_rank(engine_.ranks(), [&] {
        std::error_code error;
        if (runtime::is_own_file(folder_ / file.name())) fs::remove(folder_ / file.name(), error);
        require_moved(error, folder_ / file.name());
      });
      continue;
    }
    const std::vector<std::string> columns = engine_.gauges(file.kind)->columns();
    double code = Whole;
    on_first_rank(engine_.ranks(), [&] {
      const Opening opened = open_on_disk(file, join(columns, ",") + "\n");
      if (file.kind == GaugeTable::Points) {
        if (opened == Whole) add_unwritten_rows(file, columns.size());
        engine_.record().unwritten_gauges.clear();
      }
      code = opened;
      remember_mark(file);
    });
    engine_.ranks().maximum({&code, 1});
    const auto opening = static_cast<Opening>(code);
    if (opening == Whole) continue;
    engine_.record().tables.erase(file.stem + time_key);
    engine_.watch().add(
        {Diagnostic::Severity::Warning,
         {},
         fmt::format(
             "'{}' starts again at t = {:.6g}, as its earlier rows are missing, changed or "
             "of other columns{}",
             file.name(), engine_.time(),
             opening == WithoutEarlierRows
                 ? ""
                 : fmt::format("; the file that was there is now '{}'", file.name_aside()))});
  }
}

GaugeFiles::Opening GaugeFiles::open_on_disk(File& file, const std::string& header) {
  const fs::path path = folder_ / file.name();
  std::map<std::string, double>& marks = engine_.record().tables;
  if (!marks.contains(file.stem + time_key)) {
    file.table.emplace(path, header);
    return Whole;
  }
  const runtime::GrowingTable::Mark mark{
      static_cast<std::size_t>(marks[file.stem + bytes_key]),
      static_cast<std::uint32_t>(marks[file.stem + checksum_key])};
  for (const fs::path& source : {path, origin_ / file.name()}) {
    if (!starts_with_line(source, header) || !runtime::GrowingTable::holds(source, mark)) continue;
    file.table.emplace(path, source, mark);
    return Whole;
  }
  std::error_code error;
  const bool is_there = exists(path, error);
  if (is_there) fs::rename(path, folder_ / file.name_aside(), error);
  require_moved(error, path);
  file.table.emplace(path, header);
  return is_there ? WithEarlierRowsAside : WithoutEarlierRows;
}

void GaugeFiles::remember_mark(const File& file) {
  const runtime::GrowingTable::Mark mark = file.table->mark();
  engine_.record().tables[file.stem + bytes_key] = static_cast<double>(mark.bytes);
  engine_.record().tables[file.stem + checksum_key] = mark.checksum;
}

void GaugeFiles::add_unwritten_rows(File& file, std::size_t width) {
  std::string text;
  for (std::span<const double> rest = engine_.record().unwritten_gauges; rest.size() >= width;
       rest = rest.subspan(width)) {
    text += fmt::format("{}\n", fmt::join(rest.first(width), ","));
  }
  file.table->append(text);
}

bool GaugeFiles::lacks_present_rows(const File& file) const {
  if (!engine_.setup().has_gauges(file.kind)) return false;
  const std::map<std::string, double>& marks = engine_.record().tables;
  const auto last = marks.find(file.stem + time_key);
  return last == marks.end() || last->second < engine_.time();
}

void GaugeFiles::add_rows(File& file) {
  const std::shared_ptr<Gauges> gauges = engine_.gauges(file.kind);
  const Gauges::Reading reading = gauges->read();
  on_first_rank(engine_.ranks(), [&] {
    file.table->append(gauges->text(reading));
    remember_mark(file);
  });
  engine_.record().tables[file.stem + time_key] = reading.t;
}

void GaugeFiles::add_frame() {
  for (File& file : files_) {
    if (lacks_present_rows(file)) add_rows(file);
  }
}

void GaugeFiles::add_step() {
  if (!engine_.setup().lowered.gauges.at_every_step) return;
  finish_step();
  File& file = files_.front();
  if (!lacks_present_rows(file)) return;
  const std::shared_ptr<Gauges> gauges = engine_.gauges(file.kind);
  if (gauges->sites().points.size() * gauges->columns().size() < least_values_for_a_thread) {
    return add_rows(file);
  }
  StepRows& rows = pending_.emplace(StepRows{gauges, gauges->read()});
  if (!file.table) return;
  // Where no thread can be started, the work is left to `finish_step`.
  rows.written = std::async(std::launch::async | std::launch::deferred,
                            [&] { file.table->append(rows.gauges->text(rows.reading)); });
}

void GaugeFiles::finish_step() {
  if (!pending_) return;
  if (pending_->written.valid()) pending_->written.wait();
  StepRows rows = std::move(*pending_);
  pending_.reset();
  const File& file = files_.front();
  engine_.record().tables[file.stem + time_key] = rows.reading.t;
  on_first_rank(engine_.ranks(), [&] {
    try {
      rows.written.get();
    } catch (const InputError&) {
      engine_.record().unwritten_gauges = rows.gauges->table(rows.reading).values;
      throw;
    }
    remember_mark(file);
  });
}

void GaugeFiles::add_last() {
  const std::map<std::string, double> marks = engine_.record().tables;
  add_frame();
  engine_.record().tables = marks;
}

void GaugeFiles::flush_to_disk() const {
  for (const File& file : files_) {
    if (file.table) file.table->flush_to_disk();
  }
}

}  // namespace dgcc::api
