#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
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

InputError damage(const fs::path& path, const std::string& cause) {
  return {Place{.file = path.string()},
          fmt::format("the checkpoint is damaged ({}); restart from another copy, or run from the "
                      "start",
                      cause)};
}

[[noreturn]] void refuse_to_fit(const fs::path& path, const std::string& difference) {
  refuse(path, fmt::format("the checkpoint does not fit this run: {}; restart with the program and "
                           "the options that wrote it",
                           difference));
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
    if (const std::int64_t format = file.integer("format"); format > adapted_format) {
      refuse(path, fmt::format("this checkpoint has format version {}, which is newer than this "
                               "dgcc's {}; use the release that wrote it",
                               format, adapted_format));
    }
    read(file);
  } catch (const Hdf5Failure& failure) {
    throw damage(path, failure.what());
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

bool is_adapted(const Hdf5File& file) { return file.integer("format") == adapted_format; }

/// How the mesh that the solver was given differs from the file's; or nothing.
std::string mesh_difference(const Hdf5File& file, const Mesh& mesh, const Adapting& adapting) {
  if (const auto dim = file.integer("dim"); dim != mesh.dim) {
    return fmt::format("its mesh is {}D, but this run's is {}D", dim, mesh.dim);
  }
  if (!is_adapted(file)) {
    if (adapting.least > 0) {
      return "its mesh is fixed, and 'adapt' can take that up only without --refine";
    }
  } else if (!adapting.is_on()) {
    return "its mesh adapts, but this run has no 'adapt'";
  } else if (const auto stored = file.integer("refinements"); stored != adapting.least) {
    return fmt::format("it has --refine {}, but this run has --refine {}", stored, adapting.least);
  }
  const auto count = file.integer(is_adapted(file) ? "coarse_elements" : "elements");
  if (count == std::ssize(mesh.cells)) return geometry_difference(file, mesh);
  return fmt::format("its mesh has {} elements{}, but this run's has {}", count,
                     is_adapted(file) ? " before it adapts" : "", mesh.cells.size());
}

std::vector<std::string> differences(const Hdf5File& file, const Solution& solution,
                                     const Adapting& adapting) {
  const int order = solution.solver.order();
  std::vector<std::string> found;
  if (std::string difference = mesh_difference(file, solution.solver.coarse_mesh(), adapting);
      !difference.empty()) {
    found.push_back(std::move(difference));
  }
  if (const auto stored = file.integer("order"); stored != order) {
    found.push_back(fmt::format("its order is {}, but this run's is {}", stored, order));
  }
  const std::string state = join(solution.columns.state_names());
  if (const std::string stored = file.text("state"); stored != state) {
    found.push_back(fmt::format("its state is ({}), but this run's is ({})", stored, state));
  }
  return found;
}

std::vector<std::uint8_t> read_levels(const fs::path& path, const Hdf5File& file,
                                      const Adapting& adapting) {
  constexpr std::size_t chunk_size = 1 << 16;
  const std::size_t count = file.array_size("levels");
  std::vector<std::uint8_t> levels;
  std::vector<double> chunk;
  while (levels.size() < count) {
    chunk.resize(std::min(chunk_size, count - levels.size()));
    file.read("levels", levels.size(), chunk);
    for (const double level : chunk) {
      if (level != std::floor(level) || level < adapting.least || level > deepest_level) {
        throw damaged_levels(path);
      }
      levels.push_back(static_cast<std::uint8_t>(level));
    }
  }
  return levels;
}

/// The nodes of the mesh whose cells have these levels; nothing unless they fill each coarse cell.
std::optional<std::size_t> count_nodes(const Solver& solver, std::span<const std::uint8_t> levels) {
  const Mesh& mesh = solver.coarse_mesh();
  const auto volume = [&](int level) {
    return std::int64_t{1} << (mesh.dim * (deepest_level - level));
  };
  std::size_t nodes = 0;
  for (const Cell& cell : mesh.cells) {
    std::int64_t unfilled = volume(0);
    for (; unfilled > 0 && !levels.empty(); levels = levels.subspan(1)) {
      unfilled -= volume(levels.front());
      nodes += node_count(cell.shape, solver.order());
    }
    if (unfilled != 0) return std::nullopt;
  }
  return levels.empty() ? std::optional(nodes) : std::nullopt;
}

/// Puts in the levels, where the solver adapts, and gives the number of nodes that the file must
/// have. So all is checked before the solver changes.
std::size_t read_mesh(const fs::path& path, const Hdf5File& file, const Solver& solver,
                      const Adapting& adapting, std::vector<std::uint8_t>& levels) {
  if (!solver.adapts()) return solver.census().nodes;
  levels = is_adapted(file) ? read_levels(path, file, adapting)
                            : std::vector<std::uint8_t>(solver.coarse_mesh().cells.size());
  const std::optional<std::size_t> nodes = count_nodes(solver, levels);
  if (!nodes) throw damaged_levels(path);
  if (const int deepest = std::ranges::max(levels); deepest > adapting.most) {
    refuse_to_fit(path, fmt::format("its mesh needs 'adapt' to be at least {}, but it is {}",
                                    deepest - adapting.least, adapting.most - adapting.least));
  }
  return *nodes;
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
  if (is_adapted(file)) record.adapt_seconds = file.real("adapt_seconds");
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
                                    const Solution& solution, std::size_t nodes) {
  std::vector<double> own;
  if (solution.solver.adapts()) {
    // The cells have no owners until the solver has taken up their mesh.
    const auto first_of = [&](int rank) { return nodes * rank / solution.ranks.size() * width; };
    const std::size_t first = first_of(solution.ranks.rank());
    own.resize(first_of(solution.ranks.rank() + 1) - first);
    file.read(name, first, own);
    return own;
  }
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
void read_measuring(const Hdf5File& file, const Solution& solution, std::size_t nodes,
                    Checkpoint& checkpoint) {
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
  statistics.values =
      read_own_values(file, "statistic_values", statistics.width(), solution, nodes);
}

Progress read_progress(const Hdf5File& file) {
  Progress progress{.t = file.real("t"),
                    .steps = file.integer("steps"),
                    .rejected = file.integer("rejected"),
                    .rhs_evals = file.integer("rhs_evals"),
                    .max_viscosity = file.real("max_viscosity"),
                    .memory = file.array("step_control")};
  const std::int64_t cells = file.integer("elements");
  progress.cell_evals =
      file.has_attribute("cell_evals") ? file.integer("cell_evals") : cells * progress.rhs_evals;
  progress.most_cells = cells;
  if (!is_adapted(file)) return progress;
  progress.most_cells = file.integer("most_elements");
  progress.travelled = file.real("travelled");
  progress.lost_volume = file.real("lost_volume");
  return progress;
}

}  // namespace

Checkpoint read_checkpoint(const fs::path& path, const Solution& solution,
                           const Adapting& adapting) {
  Checkpoint checkpoint;
  together(solution.ranks, [&] {
    read_file(path, [&](const Hdf5File& file) {
      if (const auto found = differences(file, solution, adapting); !found.empty()) {
        refuse_to_fit(path, join(found, "; "));
      }
      const std::size_t nodes = read_mesh(path, file, solution.solver, adapting, checkpoint.levels);
      const int components = solution.columns.components;
      if (file.array_size("values") != nodes * components) {
        refuse_to_fit(path, "its mesh has elements of other shapes");
      }
      checkpoint.progress = read_progress(file);
      checkpoint.nodal_values = read_own_values(file, "values", components, solution, nodes);
      checkpoint.record = read_record(file, solution.ranks.rank() == 0);
      read_measuring(file, solution, nodes, checkpoint);
      checkpoint.record.frames_folder = path.parent_path();
    });
  });
  return checkpoint;
}

InputError damaged_levels(const fs::path& path) {
  return damage(path, "its cells' levels describe no refinement of the mesh");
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
