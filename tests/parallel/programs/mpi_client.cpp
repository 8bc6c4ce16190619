// A program with its own MPI: the even and the odd ranks each solve a problem of their own.
#include <fmt/core.h>

#include "dgcc/mpi.h"

namespace {

void solve(MPI_Comm team, int speed) {
  const auto program = dgcc::Program::from_text(R"(
param speed = 1
state u
flux u = speed * u
mesh = interval(0, 1, 12)
periodic left, right
initial = sin(2 * pi * x)
)");
  const dgcc::Options options{.backend = dgcc::Backend::Cpu, .ranks = dgcc::ranks_of(team)};
  dgcc::Solver solver(program.with("speed", speed), options);
  solver.advance_to(0.25);
  fmt::print("speed {} on {} ranks: u = {:.3f}\n", speed, solver.summary().ranks,
             solver.sample({{0.5}}).at(0, "u"));
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm team = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &team);
  solve(team, rank % 2 ? -1 : 1);
  MPI_Comm_free(&team);
  MPI_Finalize();
}
