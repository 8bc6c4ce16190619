// Messages for calls whose arguments have names, or are too many or too few.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "dsl/syntax/definitions.h"

namespace dgcc::dsl {

constexpr std::string_view second_derivative_advice =
    "a term div(k * grad(u)) in the equation of u is written 'diffusion u = k * grad(u)'";

/// Of a call or a list, as they are typed.
std::vector<std::string> argument_texts(const Expression& call);

/// "'f' takes `form`, but this gives 3", with a hint if a decimal comma may be the cause.
Problem wrong_argument_count(const Expression& call, int expected, const std::string& form);

bool has_named_argument(const Expression& call);
/// The remedy puts the values in the order of `parameters`, which may be empty.
Problem named_arguments(const Expression& call, const std::vector<std::string>& parameters);

/// `triangle` and its like.
bool is_cell_word(const Expression& argument);
/// What the manual calls the arguments of a built-in mesh.
std::vector<std::string> grid_parameters(const Expression& call);
/// What a call of a built-in mesh should be, if it is plainly wrong and plain what is meant.
std::string mended_grid(const Definitions& definitions, const Expression& call, int dim);

}  // namespace dgcc::dsl
