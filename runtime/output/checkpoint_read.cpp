#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "runtime/mesh/locator.h"
#include "runtime/output/checkpoint.h"
#include "runtime/output/checkpoint_format.h"
#include "runtime/output/gather.h"
#include "runtime/output/hdf5_file.h"
#include "runtime/output/own_files.h"
#include "runtime/parallel/together.h"
#include "support/text.h"

namespace dgcc::runtime {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path& path, const std::string& message) {
  throw InputError(Place{.file = path.string()}, message);
}

/// Opens a checkpoint of a format that this release knows, and reads it.
void read_file(const fs::path& path, const std::function<void(const Hdf5File&)>& read) {
  std::error_code ignored;
  if (!fs::exists(path, ignored)) refuse(path, "there is no such checkpoint");
  if (!file_start(path).starts_with(hdf5_signature)) {
    refuse(path,
           "this is no checkpoint, or it is damaged or unreadable: it does not start as an "
           "HDF5 file does");
  }
  try {
    const Hdf5File file(path, Hdf5File::Mode::Read);
    if (const std::int64_t format = file.integer("format"); format > checkpoint_format) {
      refuse(path, fmt::format("this checkpoint has format version {}, which is newer than this "
                               "dgcc's {}; use the release that wrote it",
                               format, checkpoint_format));
    }
    read(file);
  } catch (const Hdf5Failure& failure) {
    refuse(path, fmt::format("the checkpoint is damaged ({}); restart from another copy, or run "
                             "from the start",
                             failure.what()));
  }
}

/// How the mesh differs from the file's, which has as many cells; or nothing.
std::string geometry_difference(const Hdf5File& file, const Mesh& mesh) {
  const std::vector<double> marks = cell_marks(mesh);
  std::vector<double> stored(marks.size());
  file.read("cell_marks", 0, stored);
  const Box box = node_bounds(mesh.points);
  for (std::size_t i = 0; i < marks.size(); ++i) {
    const std::size_t axis = i % mesh.dim;
    const double low = box.low[axis];
    const double high = box.high[axis];
    const double tolerance = 1e-11 * (high - low) + 1e-14 * std::max(std::abs(low), std::abs(high));
    if (std::abs(marks[i] - stored[i]) <= tolerance) continue;
    return fmt::format(
        "its mesh has element {} near {} = {:.12g}, but this run's has it near {:.12g}",
        i / mesh.dim, "xyz"[axis], stored[i], marks[i]);
  }
  return {};
}

std::vector<std::string> differences(const Hdf5File& file, const Solution& solution) {
  const Mesh& mesh = solution.solver.mesh();
  const int order = solution.solver.order();
  std::vector<std::string> found;
  if (const auto dim = file.integer("dim"); dim != mesh.dim) {
    found.push_back(fmt::format("its mesh is {}D, but this run's is {}D", dim, mesh.dim));
  } else if (const auto count = file.integer("elements"); count != std::ssize(mesh.cells)) {
    found.push_back(
        fmt::format("its mesh has {} elements, but this run's has {}", count, mesh.cells.size()));
  } else if (std::string difference = geometry_difference(file, mesh); !difference.empty()) {
    found.push_back(std::move(difference));
  }
  if (const auto stored = file.integer("order"); stored != order) {
    found.push_back(fmt::format("its order is {}, but this run's is {}", stored, order));
  }
  const std::string state = join(solution.columns.state_names());
  if (const std::string stored = file.text("state"); stored != state) {
    found.push_back(fmt::format("its state is ({}), but this run's is ({})", stored, state));
  }
  const std::size_t values = node_count(mesh, order) * solution.columns.components;
  if (found.empty() && file.array_size("values") != values) {
    found.emplace_back("its mesh has elements of other shapes");
  }
  return found;
}

std::map<std::string, double> read_named(const Hdf5File& file, const char* name) {
  std::map<std::string, double> entries;
  std::istringstream names(file.text(name));
  for (const double value : file.array(name)) {
    if (std::string key; std::getline(names, key, ' ')) entries[key] = value;
  }
  return entries;
}

RunRecord read_record(const Hdf5File& file, bool with_history) {
  RunRecord record{.solve_seconds = file.real("solve_seconds"),
                   .initial_integrals = read_named(file, "initial_integrals"),
                   .params = read_named(file, "params")};
  if (file.has_attribute("tables")) record.tables = read_named(file, "tables");
  if (with_history && file.has_attribute("unwritten"))
    record.unwritten_gauges = file.array("unwritten");
  std::istringstream data_files(file.has_attribute("data_files") ? file.text("data_files") : "");
  for (std::string digest, name;
       std::getline(data_files, digest, ' ') && std::getline(data_files, name);) {
    record.data_files.emplace(name, digest);
  }
  if (file.has_attribute("watch")) record.watch = file.text("watch");
  if (with_history) record.history = file.array("history");
  const std::vector<double> frames = file.array("frames");
  for (std::size_t i = 0; i + frame_columns <= frames.size(); i += frame_columns) {
    record.frames.push_back({static_cast<int>(frames[i]), frames[i + 1],
                             static_cast<int>(frames[i + 2]),
                             static_cast<std::uint32_t>(frames[i + 3])});
  }
  return record;
}

std::vector<double> read_own_values(const Hdf5File& file, const char* name, int width,
                                    const Solution& solution) {
  std::vector<double> own;
  std::vector<double> values;
  for (const CellChunk& chunk : cell_chunks(solution.solver, width)) {
    if (chunk.owned.empty()) continue;
    values.resize(chunk.size);
    file.read(name, chunk.offset, values);
    for (const auto [offset, size] : chunk.owned) {
      own.insert(own.end(), values.begin() + offset, values.begin() + offset + size);
    }
  }
  return own;
}

std::vector<std::string> read_words(const Hdf5File& file, const char* name) {
  std::vector<std::string> words;
  std::istringstream text(file.has_attribute(name) ? file.text(name) : "");
  for (std::string word; std::getline(text, word, ' ');) words.push_back(word);
  return words;
}

/// The parts that only a program which measures has written.
void read_measuring(const Hdf5File& file, const Solution& solution, Checkpoint& checkpoint) {
  MonitorRecord& monitors = checkpoint.record.monitors;
  monitors.columns = read_words(file, "monitors");
  if (!monitors.columns.empty()) monitors.rows = file.array("monitors");
  if (file.has_attribute("has_residual")) {
    checkpoint.progress.residual_memory = file.array("residual_memory");
    monitors.lowest_residual = file.array("lowest_residual");
  }
  SavedStatistics& statistics = checkpoint.statistics;
  for (const std::string& name : read_words(file, "statistics")) {
    std::array<double, 2> times{};
    file.read("statistics", times.size() * statistics.entries.size(), times);
    statistics.entries.push_back({name, times[0], times[1]});
  }
  if (statistics.entries.empty()) return;
  statistics.values = read_own_values(file, "statistic_values", statistics.width(), solution);
}

Checkpoint read_contents(const Hdf5File& file, const Solution& solution) {
  return {.progress = {.t = file.real("t"),
                       .steps = file.integer("steps"),
                       .rejected = file.integer("rejected"),
                       .rhs_evals = file.integer("rhs_evals"),
                       .max_viscosity = file.real("max_viscosity"),
                       .memory = file.array("step_control")},
          .nodal_values = read_own_values(file, "values", solution.columns.components, solution),
          .record = read_record(file, solution.ranks.rank() == 0)};
}

}  // namespace

Checkpoint read_checkpoint(const fs::path& path, const Solution& solution) {
  Checkpoint checkpoint;
  together(solution.ranks, [&] {
    read_file(path, [&](const Hdf5File& file) {
      if (const auto found = differences(file, solution); !found.empty()) {
        refuse(path, fmt::format("the checkpoint does not fit this run: {}; restart with the "
                                 "program and the options that wrote it",
                                 join(found, "; ")));
      }
      checkpoint = read_contents(file, solution);
      read_measuring(file, solution, checkpoint);
      checkpoint.record.frames_folder = path.parent_path();
    });
  });
  return checkpoint;
}

CheckpointHeader read_checkpoint_header(const fs::path& path) {
  CheckpointHeader header;
  read_file(path, [&](const Hdf5File& file) {
    header = {static_cast<RunStatus>(file.integer("status")), file.real("t"),
              file.integer("steps")};
  });
  return header;
}

}  // namespace dgcc::runtime
