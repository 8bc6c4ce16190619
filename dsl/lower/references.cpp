#include "dsl/lower/references.h"

#include <fmt/core.h>

namespace dgcc::dsl {
namespace {

/// For each function, how many of its calls lead into a cycle.
std::map<const Statement*, int> endless_calls(const std::vector<const Statement*>& functions,
                                              const References& references) {
  std::map<const Statement*, int> open;
  std::multimap<const Statement*, const Statement*> callers;
  for (const auto& [user, reference] : references) {
    if (user->kind != Statement::Kind::Function || reference.target->kind != user->kind) continue;
    ++open[user];
    callers.emplace(reference.target, user);
  }
  std::vector<const Statement*> ended = functions;
  std::erase_if(ended, [&](const Statement* function) { return open[function] > 0; });
  for (std::size_t i = 0; i < ended.size(); ++i) {
    for (auto [entry, end] = callers.equal_range(ended[i]); entry != end; ++entry) {
      if (--open[entry->second] == 0) ended.push_back(entry->second);
    }
  }
  return open;
}

}  // namespace

void check_recursion(const Definitions& definitions, const References& references, Report& report) {
  const std::vector<const Statement*> functions = definitions.all(Statement::Kind::Function);
  std::map<const Statement*, int> endless = endless_calls(functions, references);
  for (const Statement* function : functions) {
    if (endless[function] == 0) continue;
    Span call;
    for (std::set<const Statement*> seen; seen.insert(function).second;) {
      auto entry = references.lower_bound(function);
      while (endless[entry->second.target] == 0) ++entry;
      call = entry->second.span;
      function = entry->second.target;
    }
    return report.add({call,
                       fmt::format("'{}' calls itself, and recursion is not allowed; a 'cpp' block "
                                   "can hold a loop",
                                   function->name.text),
                       {{function->name.span, "it is defined here"}}});
  }
}

std::set<const Statement*> guarded_definitions(const References& references) {
  std::vector<const Statement*> pending;
  for (const auto& entry : references) {
    if (entry.second.is_guarded) pending.push_back(entry.second.target);
  }
  return all_read_by(std::move(pending), references);
}

std::set<const Statement*> all_read_by(std::vector<const Statement*> pending,
                                       const References& references) {
  std::set<const Statement*> read;
  for (std::size_t i = 0; i < pending.size(); ++i) {
    if (!read.insert(pending[i]).second) continue;
    for (auto [entry, end] = references.equal_range(pending[i]); entry != end; ++entry) {
      pending.push_back(entry->second.target);
    }
  }
  return read;
}

}  // namespace dgcc::dsl
