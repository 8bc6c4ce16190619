#include <fmt/core.h>

#include <optional>

#include "runtime/output/atomic_file.h"
#include "runtime/output/checkpoint.h"
#include "runtime/output/checkpoint_format.h"
#include "runtime/output/gather.h"
#include "runtime/output/hdf5_file.h"
#include "runtime/output/own_files.h"
#include "runtime/parallel/together.h"
#include "support/text.h"

namespace dgcc::runtime {
namespace {

void write_named(Hdf5File& file, const char* name, const std::map<std::string, double>& entries) {
  std::vector<std::string> names;
  std::vector<double> values;
  for (const auto& [key, value] : entries) {
    names.push_back(key);
    values.push_back(value);
  }
  file.set_text(name, join(names, " "));
  file.set_array(name, values);
}

void write_description(Hdf5File& file, const Solution& solution, RunStatus status) {
  const Solver& solver = solution.solver;
  const Progress& progress = solver.progress();
  file.set_text("generator", written_by);
  file.set_integer("format", solver.adapts() ? adapted_format : fixed_format);
  file.set_integer("status", static_cast<int>(status));
  file.set_integer("dim", solver.coarse_mesh().dim);
  file.set_integer("order", solver.order());
  file.set_integer("elements", solver.census().cells);
  file.set_text("state", join(solution.columns.state_names()));
  file.set_real("t", progress.t);
  file.set_integer("steps", progress.steps);
  file.set_integer("rejected", progress.rejected);
  file.set_integer("rhs_evals", progress.rhs_evals);
  file.set_integer("cell_evals", progress.cell_evals);
  file.set_real("max_viscosity", progress.max_viscosity);
  file.set_array("step_control", progress.memory);
  file.set_array("cell_marks", cell_marks(solver.coarse_mesh()));
}

void write_adapting(Hdf5File& file, const Solver& solver, const Adapting& adapting,
                    const RunRecord& record) {
  file.set_integer("coarse_elements", std::ssize(solver.coarse_mesh().cells));
  file.set_integer("refinements", adapting.least);
  file.set_integer("most_elements", solver.progress().most_cells);
  file.set_real("travelled", solver.progress().travelled);
  file.set_real("lost_volume", solver.progress().lost_volume);
  file.set_real("adapt_seconds", record.adapt_seconds);
  file.create_array("levels", solver.census().cells);
}

std::string data_files_text(const RunRecord& record) {
  std::string text;
  for (const auto& [name, digest] : record.data_files) text += digest + ' ' + name + '\n';
  return text;
}

void write_record(Hdf5File& file, const RunRecord& record) {
  file.set_real("solve_seconds", record.solve_seconds);
  write_named(file, "initial_integrals", record.initial_integrals);
  write_named(file, "params", record.params);
  if (!record.tables.empty()) write_named(file, "tables", record.tables);
  if (!record.unwritten_gauges.empty()) {
    file.set_text("unwritten", "gauges");
    file.set_array("unwritten", record.unwritten_gauges);
  }
  if (!record.data_files.empty()) file.set_text("data_files", data_files_text(record));
  file.set_text("watch", record.watch);
  file.set_array("history", record.history);
  std::vector<double> frames;
  for (const Frame& frame : record.frames) {
    frames.insert(frames.end(),
                  {1.0 * frame.number, frame.t, 1.0 * frame.pieces, 1.0 * frame.stamp});
  }
  file.set_array("frames", frames);
}

/// Each part is left out where a program has no use for it.
void write_measuring(Hdf5File& file, const Progress& progress, const MonitorRecord& monitors,
                     const SavedStatistics& statistics) {
  if (!monitors.columns.empty()) {
    file.set_text("monitors", join(monitors.columns, " "));
    file.set_array("monitors", monitors.rows);
  }
  if (!progress.residual_memory.empty()) {
    file.set_integer("has_residual", 1);
    file.set_array("residual_memory", progress.residual_memory);
    file.set_array("lowest_residual", monitors.lowest_residual);
  }
  if (statistics.entries.empty()) return;
  std::vector<std::string> names;
  std::vector<double> times;
  for (const auto& [name, from, start] : statistics.entries) {
    names.push_back(name);
    times.insert(times.end(), {from, start});
  }
  file.set_text("statistics", join(names, " "));
  file.set_array("statistics", times);
}

/// No less than the room that `write_measuring` takes.
std::size_t measuring_bytes(const Progress& progress, const MonitorRecord& monitors,
                            const SavedStatistics& statistics) {
  if (monitors.columns.empty() && progress.residual_memory.empty() && statistics.entries.empty())
    return 0;
  std::size_t names = join(monitors.columns).size();
  for (const SavedStatistics::Entry& entry : statistics.entries) names += entry.name.size() + 1;
  return 2 * names +
         Hdf5File::bytes_for(monitors.rows.size() + monitors.lowest_residual.size() +
                             progress.residual_memory.size() + 2 * statistics.entries.size());
}

/// No less than the room that the names and the values of the state, the params and the integrals
/// take, with any unwritten rows. HDF5 may write a long text twice, as it rearranges the
/// attributes.
std::size_t named_bytes(const Columns& columns, const RunRecord& record) {
  std::size_t bytes =
      join(columns.state_names()).size() + record.watch.size() + data_files_text(record).size();
  for (const auto* entries : {&record.initial_integrals, &record.params, &record.tables}) {
    for (const auto& [name, value] : *entries) bytes += name.size() + 1 + sizeof value;
  }
  return 2 * bytes + std::span(record.unwritten_gauges).size_bytes();
}

/// Rank 0's part.
class Writer {
 public:
  Writer(const std::filesystem::path& path, const Solution& solution, const Adapting& adapting,
         const RunRecord& record, const SavedStatistics& statistics, RunStatus status)
      : path_(path), target_(path) {
    const Solver& solver = solution.solver;
    const std::size_t values = solver.census().nodes * solution.columns.components;
    const std::size_t over_time = solver.census().nodes * statistics.width();
    const std::size_t of_mesh = solver.coarse_mesh().cells.size() * solver.coarse_mesh().dim +
                                (solver.adapts() ? solver.census().cells : 0);
    const std::size_t bytes =
        measuring_bytes(solver.progress(), record.monitors, statistics) +
        Hdf5File::bytes_for(values + over_time + of_mesh + record.history.size() +
                            record.frames.size() * frame_columns +
                            solver.progress().memory.size()) +
        named_bytes(solution.columns, record);
    // HDF5 cannot close a file on a full disk, so the room is claimed first; and again after HDF5
    // has emptied the file.
    target_.reserve(bytes);
    guarded([&] {
      file_.emplace(target_.hidden_path(), Hdf5File::Mode::Create);
      target_.reserve(bytes);
      write_description(*file_, solution, status);
      if (solver.adapts()) write_adapting(*file_, solver, adapting, record);
      write_record(*file_, record);
      write_measuring(*file_, solver.progress(), record.monitors, statistics);
      file_->create_array("values", values);
      if (over_time > 0) file_->create_array("statistic_values", over_time);
    });
  }

  void write(const char* name, std::size_t offset, std::span<const double> values) {
    guarded([&] { file_->write(name, offset, values); });
  }

  void finish() {
    std::size_t size = 0;
    guarded([&] { size = file_->close(); });
    target_.truncate(size);
    target_.publish_durably();
  }

 private:
  void guarded(const std::function<void()>& work) const {
    try {
      work();
    } catch (const Hdf5Failure& failure) {
      throw InputError(fmt::format("cannot write '{}': {}", path_.string(), failure.what()));
    }
  }

  std::filesystem::path path_;
  AtomicFile target_;
  std::optional<Hdf5File> file_;
};

/// Collective. `writer` is rank 0's.
void write_levels(const Solution& solution, std::optional<Writer>& writer) {
  const std::vector<std::uint8_t> own = solution.solver.levels();
  const auto all = gather(solution.ranks, {own.begin(), own.end()});
  on_first_rank(solution.ranks, [&] {
    std::size_t offset = 0;
    for (const std::vector<double>& levels : all) {
      writer->write("levels", offset, levels);
      offset += levels.size();
    }
  });
}

}  // namespace

void write_checkpoint(const std::filesystem::path& path, const Solution& solution,
                      const Adapting& adapting, const RunRecord& record, RunStatus status) {
  std::optional<Writer> writer;
  std::vector<double> values;
  SavedStatistics statistics;
  together(solution.ranks, [&] {
    values = solution.solver.nodal_values();
    statistics = solution.solver.statistics();
    if (solution.ranks.rank() == 0)
      writer.emplace(path, solution, adapting, record, statistics, status);
  });
  if (solution.solver.adapts()) write_levels(solution, writer);
  stream_by_cell(solution.solver, solution.ranks, values, solution.columns.components,
                 [&](std::size_t offset, auto chunk) { writer->write("values", offset, chunk); });
  if (!statistics.entries.empty()) {
    stream_by_cell(
        solution.solver, solution.ranks, statistics.values, statistics.width(),
        [&](std::size_t offset, auto chunk) { writer->write("statistic_values", offset, chunk); });
  }
  on_first_rank(solution.ranks, [&] { writer->finish(); });
}

}  // namespace dgcc::runtime
