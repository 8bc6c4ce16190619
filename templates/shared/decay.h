#pragma once

// The smoothness estimate of Klöckner, Warburton and Hesthaven (2011). `squares[n]` is the squared
// norm of the modes of degree n, for n from 0 to Order. Tests compile this file for doubles.

namespace dgcc::kernels {

/// Adds the decay of an ideally smooth function of this norm, which drowns out round-off.
template <int Order, class Squares, class Number, class Table>
constexpr void add_baseline(Squares& squares, Number squared_norm, const Table& baseline) {
  for (int n = 1; n <= Order; ++n) squares[n] += squared_norm * baseline[n];
}

/// Raises each mode to the largest above it, and the last to the one before, against odd-even gaps.
template <int Order, class Squares>
constexpr void take_skyline(Squares& squares) {
  if (Order < 2) return;
  squares[Order] = squares[Order] > squares[Order - 1] ? squares[Order] : squares[Order - 1];
  for (int n = Order - 1; n >= 1; --n) {
    squares[n] = squares[n] > squares[n + 1] ? squares[n] : squares[n + 1];
  }
}

/// The exponent s of the least-squares fit |mode n| ~ n^-s.
template <int Order, class Squares, class Table, class Log>
constexpr auto fitted_exponent(const Squares& squares, const Table& weights, Log log) {
  auto exponent = weights[1] * log(squares[1]);
  for (int n = 2; n <= Order; ++n) exponent += weights[n] * log(squares[n]);
  return exponent;
}

}  // namespace dgcc::kernels
