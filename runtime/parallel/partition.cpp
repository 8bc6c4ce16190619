#include "runtime/parallel/partition.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "dgcc/error.h"
#include "runtime/parallel/together.h"

#ifdef DGCC_HAS_METIS
#include <metis.h>

#include <csignal>
#include <mutex>
#endif

namespace dgcc::runtime {
namespace {

/// METIS balances poorly, and may leave a part empty, when parts have only a few cells.
constexpr std::size_t fewest_cells_for_metis = 16;

#ifdef DGCC_HAS_METIS

/// METIS takes over these signals for its own errors, and does not put their flags back.
class SignalGuard {
 public:
  SignalGuard() {
    sigset_t held;
    sigemptyset(&held);
    sigaddset(&held, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &held, &mask_);
    sigaction(SIGTERM, nullptr, &on_terminate_);
    sigaction(SIGABRT, nullptr, &on_abort_);
  }
  SignalGuard(const SignalGuard&) = delete;
  SignalGuard& operator=(const SignalGuard&) = delete;
  ~SignalGuard() {
    sigaction(SIGTERM, &on_terminate_, nullptr);
    sigaction(SIGABRT, &on_abort_, nullptr);
    pthread_sigmask(SIG_SETMASK, &mask_, nullptr);
  }

 private:
  sigset_t mask_{};
  struct sigaction on_terminate_{};
  struct sigaction on_abort_{};
};

/// Empty if METIS fails.
std::vector<std::int32_t> partition_graph(const Mesh& mesh, idx_t parts) {
  idx_t cells = std::ssize(mesh.cells);
  std::vector<idx_t> starts{0};
  std::vector<idx_t> neighbours;
  std::vector<idx_t> weights;
  for (int cell = 0; cell < cells; ++cell) {
    const Shape shape = mesh.cells[cell].shape;
    for (int face = 0; face < face_count(shape); ++face) {
      // Thin periodic meshes have loops and double edges, which METIS does not allow.
      const idx_t other = mesh.link(cell, face).neighbour;
      const bool is_new = std::find(neighbours.begin() + starts.back(), neighbours.end(), other) ==
                          neighbours.end();
      if (other >= 0 && other != cell && is_new) neighbours.push_back(other);
    }
    starts.push_back(std::ssize(neighbours));
    weights.push_back(is_tensor(shape) ? 3 : 2);  // Roughly a quad's cost against a triangle's.
  }
  if (neighbours.empty()) return {};

  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_UFACTOR] = 5;  // In thousandths: the slowest rank sets the pace.
  idx_t constraints = 1;
  idx_t cut = 0;
  std::vector<idx_t> owners(cells);

  static std::mutex one_at_a_time;  // Its random numbers are global.
  const std::lock_guard lock(one_at_a_time);
  const SignalGuard guard;
  const int status = METIS_PartGraphKway(&cells, &constraints, starts.data(), neighbours.data(),
                                         weights.data(), nullptr, nullptr, &parts, nullptr, nullptr,
                                         options.data(), &cut, owners.data());
  if (status != METIS_OK) return {};
  return {owners.begin(), owners.end()};
}

#else

std::vector<std::int32_t> partition_graph(const Mesh& /*mesh*/, int /*parts*/) { return {}; }

#endif

bool uses_every_rank(const std::vector<std::int32_t>& owners, int ranks) {
  std::vector<bool> used(ranks);
  for (const std::int32_t owner : owners) used[owner] = true;
  return std::ranges::count(used, true) == ranks;
}

}  // namespace

std::vector<std::int32_t> partition_along_curve(const Mesh& mesh, int ranks) {
  const std::int64_t cells = std::ssize(mesh.cells);
  if (ranks > cells) {
    throw InputError(
        fmt::format("there are more ranks ({}) than elements ({}); start fewer ranks, "
                    "or refine the mesh",
                    ranks, cells));
  }
  std::vector<std::int32_t> owners(cells);
  for (std::int64_t cell = 0; cell < cells; ++cell) owners[cell] = cell * ranks / cells;
  return owners;
}

std::vector<std::int32_t> partition(const Mesh& mesh, int ranks) {
  if (ranks > 1 && mesh.dim > 1 && mesh.cells.size() >= fewest_cells_for_metis * ranks) {
    std::vector<std::int32_t> owners = partition_graph(mesh, ranks);
    if (uses_every_rank(owners, ranks)) return owners;
  }
  return partition_along_curve(mesh, ranks);
}

std::vector<std::int32_t> partition(const Mesh& mesh, Communicator& communicator) {
  if (communicator.size() == 1) return {};
  std::vector<std::int32_t> owners;
  together(communicator, [&] {
    if (communicator.rank() == 0) owners = partition(mesh, communicator.size());
  });
  const std::vector<std::byte> bytes =
      std::move(communicator.all_gather(std::as_bytes(std::span(owners))).front());
  owners.resize(bytes.size() / sizeof(std::int32_t));
  std::memcpy(owners.data(), bytes.data(), bytes.size());
  return owners;
}

}  // namespace dgcc::runtime
