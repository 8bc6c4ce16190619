// A program with its own MPI: the even and the odd ranks each solve a problem of their own. With an
// argument, the ranks of one solve differ in ways that all have to hear of.
#include <fmt/core.h>

#include "dgcc/mpi.h"

namespace {

dgcc::Program advection() {
  return dgcc::Program::from_text(R"(
param speed = 1
state u
flux u = speed * u
mesh = interval(0, 1, 12)
periodic left, right
initial = sin(2 * pi * x)
)");
}

void solve(MPI_Comm team, int speed) {
  const dgcc::Options options{.backend = dgcc::Backend::Cpu, .ranks = dgcc::ranks_of(team)};
  dgcc::Solver solver(advection().with("speed", speed), options);
  solver.advance_to(0.25);
  fmt::print("speed {} on {} ranks: u = {:.3f}\n", speed, solver.summary().ranks,
             solver.sample({{0.5}}).at(0, "u"));
}

void print_error(const char* name, const std::function<void()>& call) {
  try {
    call();
  } catch (const dgcc::Error& error) {
    fmt::print("{} caught {}\n", name, error.what());
  }
}

void differ(int rank) {
  const dgcc::Options options{.backend = dgcc::Backend::Cpu,
                              .ranks = dgcc::ranks_of(MPI_COMM_WORLD)};
  dgcc::Options unreadable = options;
  if (rank == 1) unreadable.mesh_file = "absent.msh";
  print_error("solver", [&] { const dgcc::Solver solver(advection(), unreadable); });
  print_error("check", [&] { check(advection(), unreadable); });

  dgcc::Solver solver(advection(), options);
  print_error("set", [&] { solver.set("speed", rank); });
  print_error("set", [&] { solver.set(rank == 0 ? "speed" : "order", 2); });
  print_error("advance", [&] { solver.advance_to(rank); });
  print_error("sample", [&] { solver.sample({{0.5 * rank}}); });
  solver.advance_to(0.25);
  fmt::print("then u = {:.3f}\n", solver.sample({{0.5}}).at(0, "u"));
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm team = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &team);
  argc > 1 ? differ(rank) : solve(team, rank % 2 ? -1 : 1);
  MPI_Comm_free(&team);
  MPI_Finalize();
}
