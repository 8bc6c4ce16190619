#pragma once

#include <algorithm>
#include <iterator>
#include <string>
#include <string_view>
#include <vector>

namespace dgcc::dsl {

// clang-format off

/// These are special only at the start of a statement.
constexpr std::string_view keywords[] = {
    "use", "param", "state", "let", "fn", "flux", "source", "viscous", "positive", "boundary",
    "periodic", "output", "monitor", "cpp", "default", "field", "diffusion", "implicit"};

constexpr std::string_view setting_names[] = {
    "gauges.points", "gauges.every", "gauges.boundary",
    "mesh", "order", "quadrature", "initial", "exact", "manufactured", "end", "integrator",
    "tolerance", "frames", "wavespeed", "riemann", "positive",
    "viscosity.detector", "viscosity.sensor", "viscosity.scale",
    "weight", "equilibrium", "stop", "monitor.every", "frames.every",
    "adapt", "adapt.where", "adapt.level"};

/// A program-wide name may not hide one of these, as it would silently change what they mean.
constexpr std::string_view fixed_names[] = {
    "x", "y", "z", "t", "pos", "normal", "dim", "self", "nu"};

constexpr std::string_view other_built_in_names[] = {
    "pi", "π", "I", "true", "false", "initial", "exact", "wavespeed", "cell_mean",
    "domain_size", "initial_wavespeed", "residual", "weight", "equilibrium"};

/// The boundaries of the built-in meshes, each beside its opposite.
constexpr std::string_view grid_sides[] = {"left", "right", "bottom", "top", "back", "front"};

// clang-format on

template <std::size_t size>
bool is_one_of(std::string_view word, const std::string_view (&words)[size]) {
  return std::find(std::begin(words), std::end(words), word) != std::end(words);
}

template <std::size_t size>
void append_words(std::vector<std::string>& list, const std::string_view (&words)[size]) {
  for (const std::string_view word : words) list.emplace_back(word);
}

}  // namespace dgcc::dsl
