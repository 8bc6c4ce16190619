#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

#include "dgcc/error.h"

namespace dgcc::dsl {

/// The first example of each kind of fault.
class Findings {
 public:
  bool has(const std::string& kind) const { return kinds_.contains(kind); }

  void add(const std::string& kind, const Place& place, std::string message,
           std::string note = "") {
    if (!kinds_.insert(kind).second) return;
    diagnostics_.push_back({Diagnostic::Severity::Error, place, std::move(message)});
    if (!note.empty()) diagnostics_.push_back({Diagnostic::Severity::Note, {}, std::move(note)});
  }

  void warn(const std::string& kind, const Place& place, std::string message) {
    if (!kinds_.insert(kind).second) return;
    diagnostics_.push_back({Diagnostic::Severity::Warning, place, std::move(message)});
  }

  const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
  std::set<std::string> kinds_;
};

}  // namespace dgcc::dsl
