#include "api/library/reports.h"

#include <nlohmann/json.hpp>

#include "runtime/output/own_files.h"

namespace dgcc::api {
namespace {

using Json = nlohmann::ordered_json;

Json heading() {
  return {{"format", 1}, {"generator", runtime::written_by}, {"version", version()}};
}

Json entry(double value) { return value; }
Json entry(const Summary::Integral& integral) {
  return {{"initial", integral.initial}, {"final", integral.final}};
}
Json entry(const Summary::Range& range) { return {{"min", range.min}, {"max", range.max}}; }
Json entry(const Summary::Norms& norms) {
  return {{"l1", norms.l1}, {"l2", norms.l2}, {"linf", norms.linf}};
}

template <class Value>
void add_by_column(Json& json, const char* key, const std::vector<std::string>& columns,
                   const std::map<std::string, Value>& values) {
  if (values.empty()) return;
  for (const std::string& column : columns) json[key][column] = entry(values.at(column));
}

/// Each on one line, with its place, and with the notes that follow it.
Json lines_of(const std::vector<Diagnostic>& warnings) {
  std::vector<std::string> lines;
  for (Diagnostic warning : warnings) {
    warning.place.source_line.clear();
    if (warning.severity == Diagnostic::Severity::Note && !lines.empty()) {
      lines.back() += "; " + warning.message;
    } else {
      lines.push_back(warning.text());
    }
  }
  return lines;
}

/// A file's name need not be UTF-8.
std::string text_of(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

void add_case(Json& json, const Summary& summary) {
  json["backend"] = summary.backend;
  json["precision"] = summary.precision == Precision::Single ? "single" : "double";
  json["ranks"] = summary.ranks;
  json["dim"] = summary.dim;
  json["order"] = summary.order;
  json["elements"] = summary.elements;
  json["nodes"] = summary.nodes;
  json["cache_hit"] = summary.cache_hit;
  json["compile_seconds"] = summary.compile_seconds;
  json["warnings"] = lines_of(summary.warnings);
}

void add_solve(Json& json, const Summary& summary) {
  add_case(json, summary);
  json["solve_seconds"] = summary.solve_seconds;
  json["volume"] = summary.volume;
  json["t"] = summary.t;
  json["steps"] = summary.steps;
  json["rejected"] = summary.rejected;
  json["rhs_evals"] = summary.rhs_evals;
  json["cell_evals"] = summary.cell_evals;
  json["most_elements"] = summary.most_elements;
  if (summary.adapt_seconds) json["adapt_seconds"] = *summary.adapt_seconds;
  if (summary.adapt_volume_change) json["adapt_volume_change"] = *summary.adapt_volume_change;
  json["max_viscosity"] = summary.max_viscosity;
  add_by_column(json, "integrals", summary.columns, summary.integrals);
  add_by_column(json, "range", summary.columns, summary.range);
  add_by_column(json, "errors", summary.columns, summary.errors);
  add_by_column(json, "monitors", summary.monitor_columns, summary.monitors);
}

}  // namespace

const char* status_name(runtime::RunStatus status) {
  constexpr const char* status_names[] = {"running", "finished", "step_limit", "interrupted",
                                          "failed"};
  return status_names[static_cast<int>(status)];
}

std::string to_json(const Summary& summary, runtime::RunStatus status) {
  Json json = heading();
  json["status"] = status_name(status);
  json["ended_by"] = summary.ended_by;
  add_solve(json, summary);
  return text_of(json);
}

std::string to_json(const std::vector<ConvergenceLevel>& levels) {
  Json json = heading();
  for (const ConvergenceLevel& level : levels) {
    Json& row = json["levels"].emplace_back();
    row["level"] = level.level;
    add_solve(row, level.summary);
    add_by_column(row, "rates", level.summary.columns, level.rates);
  }
  return text_of(json);
}

std::string to_json(const Benchmark& benchmark) {
  Json json = heading();
  add_case(json, benchmark.summary);
  json["steps"] = benchmark.steps;
  json["ns_per_node_rhs"] = benchmark.ns_per_node_rhs;
  json["max_viscosity"] = benchmark.summary.max_viscosity;
  json["peak_flops"] = benchmark.peak_flops;
  json["peak_bytes"] = benchmark.peak_bytes;
  for (const Benchmark::Kernel& kernel : benchmark.kernels) {
    json["kernels"].push_back({{"name", kernel.name},
                               {"launches", kernel.launches},
                               {"seconds", kernel.seconds},
                               {"flops", kernel.flops},
                               {"bytes", kernel.bytes}});
  }
  return text_of(json);
}

}  // namespace dgcc::api
