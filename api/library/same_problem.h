// Ranks share one solve, so what they are given has to be the same. Every function here is
// collective, and throws a UsageError on all ranks unless it is.
#pragma once

#include <span>
#include <string>

#include "api/library/law_setup.h"
#include "runtime/output/checkpoint.h"
#include "runtime/parallel/communicator.h"

namespace dgcc::api {

/// Each of these comes before all else that the call of its name communicates, so that ranks which
/// make different calls learn of it too.
void require_same_setup(runtime::Communicator& ranks, const Options& options);
void require_same_run(runtime::Communicator& ranks, const RunOptions& options);
void require_same_check(const Program& program, const Options& options);
void require_same_emit(const Options& options, Target target, const std::string& arch);
void require_same_study(const Options& options, const ConvergenceOptions& study);
void require_same_bench(const Options& options, const BenchmarkOptions& plan);

/// What the program means, whatever its file is called and however its values were set.
void require_same_program(runtime::Communicator& ranks, const dsl::Lowered& program);
void require_same_mesh(runtime::Communicator& ranks, const runtime::Mesh& mesh);
void require_same_gauges(runtime::Communicator& ranks, const LawSetup& setup);
void require_same_time(runtime::Communicator& ranks, const std::string& name, double t);
void require_same_points(runtime::Communicator& ranks, std::span<const Point> points);
void require_same_checkpoint(runtime::Communicator& ranks, const runtime::Checkpoint& checkpoint);

}  // namespace dgcc::api
