#include "dsl/syntax/report.h"

#include <fmt/core.h>

#include <algorithm>

#include "dsl/limits.h"

namespace dgcc::dsl {
namespace {

using Severity = Diagnostic::Severity;

/// The offsets of the `use` statements that lead to a span, then its own.
std::vector<int> reading_order(Span span) {
  std::vector<int> offsets;
  for (; span.source; span = span.source->used_at) offsets.insert(offsets.begin(), span.begin);
  return offsets;
}

void append(std::vector<Diagnostic>& all, const Problem& problem) {
  all.push_back({Severity::Error, problem.span.place(), problem.message});
  for (const Note& note : problem.notes) {
    all.push_back({Severity::Note, note.span.place(), note.message});
  }
  for (const Source* source = problem.span.source; source && source->used_at.source;
       source = source->used_at.source) {
    all.push_back(
        {Severity::Note, source->used_at.place(), fmt::format("{} is used here", source->name)});
  }
}

}  // namespace

void Report::add(Problem problem) {
  const auto same_place = [&](const Problem& other) { return other.span == problem.span; };
  if (problem.message.empty() || std::ranges::any_of(problems_, same_place)) return;
  if (problems_.size() == limits::errors_shown) {
    std::vector<Diagnostic> all = diagnostics();
    all.push_back({Severity::Note, {}, "there are more errors; mend these first"});
    throw InputError(std::move(all));
  }
  const auto later = std::ranges::find_if(problems_, [&](const Problem& other) {
    return reading_order(problem.span) < reading_order(other.span);
  });
  problems_.insert(later, std::move(problem));
}

std::vector<Diagnostic> Report::diagnostics() const {
  std::vector<Diagnostic> all;
  for (const Problem& problem : problems_) append(all, problem);
  return all;
}

void Report::finish() const {
  if (!empty()) throw InputError(diagnostics());
}

}  // namespace dgcc::dsl
