#pragma once

#include <map>
#include <set>

#include "dsl/syntax/definitions.h"

namespace dgcc::dsl {

struct Reference {
  const Statement* target;
  Span span;
  bool is_guarded;  ///< It stands in a branch of an `if`.
};

/// Keyed by the statement in which each stands.
using References = std::multimap<const Statement*, Reference>;

/// Reports a function that calls itself, directly or through others.
void check_recursion(const Definitions& definitions, const References& references, Report& report);

/// The definitions that a branch of an `if` leads to. A dimension may skip that branch.
std::set<const Statement*> guarded_definitions(const References& references);
/// `pending`, and all that it reads, directly or not.
std::set<const Statement*> all_read_by(std::vector<const Statement*> pending,
                                       const References& references);

}  // namespace dgcc::dsl
