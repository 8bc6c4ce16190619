#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

#include "dgcc/error.h"

namespace dgcc::dsl {

/// The first example of each kind of fault or doubt.
class Findings {
 public:
  struct Entry {
    std::string kind;
    Diagnostic diagnostic;
  };

  bool has(const std::string& kind) const { return kinds_.contains(kind); }

  void add(const std::string& kind, const Place& place, std::string message,
           std::string note = "") {
    if (!kinds_.insert(kind).second) return;
    entries_.push_back({kind, {Diagnostic::Severity::Error, place, std::move(message)}});
    if (!note.empty())
      entries_.push_back({kind, {Diagnostic::Severity::Note, {}, std::move(note)}});
  }

  void warn(const std::string& kind, const Place& place, std::string message) {
    if (!kinds_.insert(kind).second) return;
    entries_.push_back({kind, {Diagnostic::Severity::Warning, place, std::move(message)}});
  }

  /// Takes in what was found elsewhere.
  void append(const std::vector<Diagnostic>& others) {
    for (const Diagnostic& other : others) entries_.push_back({"", other});
  }

  const std::vector<Entry>& entries() const { return entries_; }
  std::vector<Diagnostic> diagnostics() const {
    std::vector<Diagnostic> all;
    for (const Entry& entry : entries_) all.push_back(entry.diagnostic);
    return all;
  }

 private:
  std::vector<Entry> entries_;
  std::set<std::string> kinds_;
};

}  // namespace dgcc::dsl
