#pragma once

/// Bounds far above real use, which keep a bad program from hanging or crashing the compiler.
/// docs/language.md states them.
namespace dgcc::dsl::limits {

constexpr int file_bytes = 1 << 20;
constexpr int files = 100;
constexpr int nesting = 400;            ///< Of the expressions in one statement.
constexpr int expanded_nesting = 1200;  ///< The same, through the functions and lets that it uses.
constexpr int entries = 4096;  ///< Of a vector, a matrix or a list; also of named boundaries.
constexpr int state_components = 64;
constexpr int statistics = 64;  ///< Scalars that are followed over time at every node.
constexpr int halvings = 20;    ///< Of a cell, under `adapt`.
constexpr int graph_nodes = 100'000;
constexpr int expansion_steps = 1'000'000;
constexpr int errors_shown = 20;

}  // namespace dgcc::dsl::limits
