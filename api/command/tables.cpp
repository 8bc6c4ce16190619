#include "api/command/tables.h"

#include <fmt/core.h>

#include <algorithm>

namespace dgcc::command {
namespace {

std::string format_case(const Summary& summary) {
  return fmt::format("{}D, order {}, {} elements, {} nodes, {} precision{}\n", summary.dim,
                     summary.order, summary.elements, summary.nodes,
                     summary.precision == Precision::Single ? "single" : "double",
                     summary.ranks > 1 ? fmt::format(", {} ranks", summary.ranks) : "");
}

std::string format_adapting(const Summary& summary) {
  if (!summary.adapt_seconds) return "";
  std::string text = fmt::format("at most {} elements; adapting took {:.2g} s",
                                 summary.most_elements, *summary.adapt_seconds);
  if (const double change = summary.adapt_volume_change.value_or(0); change != 0) {
    text += fmt::format(", and changed the volume at shores by {:.2g}", change);
  }
  return text + "\n";
}

std::string format_columns(const Summary& summary) {
  std::size_t width = 0;
  for (const std::string& name : summary.columns) width = std::max(width, name.size());
  const bool has_errors = !summary.errors.empty();
  std::string text =
      fmt::format("  {:{}} {:>13} {:>13} {:>13}", "", width, "min", "max", "integral");
  if (has_errors) text += fmt::format(" {:>10} {:>10} {:>10}", "L1 error", "L2 error", "max error");
  for (const std::string& name : summary.columns) {
    const auto [min, max] = summary.range.at(name);
    text += fmt::format("\n  {:{}} {:13.6g} {:13.6g} {:13.6g}", name, width, min, max,
                        summary.integrals.at(name).final);
    if (!has_errors) continue;
    const auto [l1, l2, linf] = summary.errors.at(name);
    text += fmt::format(" {:>10.3e} {:>10.3e} {:>10.3e}", l1, l2, linf);
  }
  return text + "\n";
}

std::string format_monitors(const Summary& summary) {
  std::string text;
  for (const std::string& name : summary.monitor_columns) {
    text += fmt::format("monitor {} = {:.9g}\n", name, summary.monitors.at(name));
  }
  return text + (summary.ended_by == "stop" ? "the run ended because 'stop' holds\n" : "");
}

std::string format_kernel(const Benchmark& benchmark, const Benchmark::Kernel& kernel,
                          double total) {
  std::string text =
      fmt::format("  {:<24} {:8} {:10.1f} {:5.1f}%", kernel.name, kernel.launches,
                  1e6 * kernel.seconds, 100 * kernel.seconds * kernel.launches / total);
  if (kernel.flops == 0 && kernel.bytes == 0) return text + "\n";
  const double least_seconds =
      std::max(kernel.flops / benchmark.peak_flops, kernel.bytes / benchmark.peak_bytes);
  return text + fmt::format(" {:8.1f} {:7.1f} {:8.0f}%\n", 1e-9 * kernel.flops / kernel.seconds,
                            1e-9 * kernel.bytes / kernel.seconds,
                            100 * least_seconds / kernel.seconds);
}

}  // namespace

std::string format_summary(const Summary& summary) {
  return format_case(summary) +
         fmt::format(
             "t = {:.6g} after {} steps ({} rejected) in {:.3g} s; kernels {} in {:.2g} s\n",
             summary.t, summary.steps, summary.rejected, summary.solve_seconds,
             summary.cache_hit ? "loaded" : "compiled", summary.compile_seconds) +
         format_adapting(summary) +
         fmt::format("largest viscosity {:.3g}\n", summary.max_viscosity) +
         format_columns(summary) + format_monitors(summary);
}

std::string format_backend(const std::string& description) {
  return "back end: " + description + "\n";
}

std::string format_level(const ConvergenceLevel& level) {
  const Summary& summary = level.summary;
  const std::string& column = summary.columns.front();
  std::string text;
  if (level.level == 0) {
    text = fmt::format(
        "order {}, errors of {}\n  {:>9} {:>11} {:>6} {:>11} {:>6} {:>11} {:>6} {:>8}\n",
        summary.order, column, "elements", "L1", "rate", "L2", "rate", "max", "rate", "steps");
  }
  text += fmt::format("  {:9}", summary.elements);
  for (const auto norm : {&Summary::Norms::l1, &Summary::Norms::l2, &Summary::Norms::linf}) {
    const std::string rate =
        level.level == 0 ? "" : fmt::format("{:.2f}", level.rates.at(column).*norm);
    text += fmt::format(" {:11.3e} {:>6}", summary.errors.at(column).*norm, rate);
  }
  return text + fmt::format(" {:8}\n", summary.steps);
}

std::string format_benchmark(const Benchmark& benchmark) {
  std::string text = format_backend(benchmark.summary.backend_description);
  text += benchmark.summary.backend + ", " + format_case(benchmark.summary);
  text += fmt::format("{:.2f} ns per node per right-hand side, over {} whole steps\n",
                      benchmark.ns_per_node_rhs, benchmark.steps);
  text += fmt::format("measured limits: {:.1f} GFLOP/s by FMA, {:.1f} GB/s from memory\n",
                      1e-9 * benchmark.peak_flops, 1e-9 * benchmark.peak_bytes);
  text += fmt::format("  {:<24} {:>8} {:>10} {:>6} {:>8} {:>7} {:>9}\n", "kernel", "launches",
                      "us each", "share", "GFLOP/s", "GB/s", "roofline");
  double total = 0;
  for (const auto& kernel : benchmark.kernels) total += kernel.seconds * kernel.launches;
  for (const auto& kernel : benchmark.kernels) text += format_kernel(benchmark, kernel, total);
  return text;
}

}  // namespace dgcc::command
