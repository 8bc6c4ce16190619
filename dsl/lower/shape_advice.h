// Remedies for a value of the wrong shape, which is mostly one written for another dimension.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "dsl/lower/algebra.h"
#include "dsl/syntax/edit.h"
#include "dsl/syntax/tree.h"

namespace dgcc::dsl {

/// How to write an expression, which gave `value`, so that it has a shape. What is added lies along
/// x.
std::optional<std::string> reshaped_text(const Shapes& shapes, const Expression& expression,
                                         const Value& value, const Shape& wanted);

/// The same as the end of a message, or nothing.
std::string reshaping(const Shapes& shapes, const Expression& expression, const Value& value,
                      const Shape& wanted);

/// Other shapes for one or two of a call's arguments, by number, with which it `works`; or none.
std::vector<std::pair<int, Shape>> find_reshaping(
    const Shapes& shapes, const std::vector<Value>& arguments,
    const std::function<bool(const std::vector<Value>&)>& works);

}  // namespace dgcc::dsl
