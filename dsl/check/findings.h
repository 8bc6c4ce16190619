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
    diagnostics.push_back({Diagnostic::Severity::Error, place, std::move(message)});
    if (!note.empty()) diagnostics.push_back({Diagnostic::Severity::Note, {}, std::move(note)});
  }

  std::vector<Diagnostic> diagnostics;

 private:
  std::set<std::string> kinds_;
};

}  // namespace dgcc::dsl
