#pragma once

#include <algorithm>
#include <iterator>
#include <string>
#include <string_view>
#include <vector>

#include "support/text.h"

namespace dgcc::dsl {

// clang-format off

/// These are special only at the start of a statement.
constexpr std::string_view keywords[] = {
    "use", "param", "state", "let", "fn", "flux", "source", "viscous", "positive", "boundary",
    "periodic", "output", "cpp", "default"};

constexpr std::string_view setting_names[] = {
    "mesh", "order", "quadrature", "initial", "exact", "manufactured", "end", "integrator",
    "tolerance", "frames", "wavespeed", "riemann", "positive",
    "viscosity.detector", "viscosity.sensor", "viscosity.scale"};

/// A program-wide name may not hide one of these, as it would silently change what they mean.
constexpr std::string_view fixed_names[] = {
    "x", "y", "z", "t", "pos", "normal", "dim", "self", "nu"};

constexpr std::string_view other_built_in_names[] = {
    "pi", "π", "I", "true", "false", "initial", "exact", "wavespeed", "cell_mean",
    "domain_size", "initial_wavespeed"};

// clang-format on

template <std::size_t size>
bool is_one_of(std::string_view word, const std::string_view (&words)[size]) {
  return std::find(std::begin(words), std::end(words), word) != std::end(words);
}

template <std::size_t size>
void append_words(std::vector<std::string>& list, const std::string_view (&words)[size]) {
  for (const std::string_view word : words) list.emplace_back(word);
}

/// `did_you_mean`, which also knows that `scale` is short for `viscosity.scale`.
inline std::string did_you_mean_setting(const std::string& word,
                                        const std::vector<std::string>& names) {
  const std::string full = "viscosity." + word;
  return is_one_of(full, setting_names) ? "; did you mean '" + full + "'?"
                                        : did_you_mean(word, names);
}

}  // namespace dgcc::dsl
