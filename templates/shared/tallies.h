#pragma once

// What the measuring kernels and the runtime both have to know. A reading is one number from the
// whole solution, and a tally holds it in a form that no order of threads or ranks can change.

#include "templates/shared/arguments.h"

namespace dgcc::kernels {

/// A tally's words. A sum cuts each term into integers, at multiples of `slice_bits` in the
/// exponent, and keeps the highest slices that any term reaches (compare Demmel and Nguyen, 2015).
struct Tally {
  static constexpr int largest = 0;      ///< As `ordered_bits`; for a sum, the largest term's size.
  static constexpr int has_nan = 1;      ///< For a maximum: 0 or 1, likewise.
  static constexpr int first_slice = 1;  ///< For a sum, the highest first.
  static constexpr int slices = 3;
  static constexpr int words = first_slice + slices;
  static constexpr int slice_bits = 32;

  /// The highest slice counts in units of 2 to this power, given the largest term's bits.
  static constexpr int top_exponent(Word bits) {
    return int(bits >> 52 & 2047) / slice_bits * slice_bits - 1023;
  }
};

/// A cell's integral is so many terms, so that a GPU's threads can share it in a fixed way.
constexpr int terms_per_cell(bool gpu) { return gpu ? 8 : 1; }

/// The most rows of lanes that one item of a list covers.
constexpr int rows_per_item = 128;

/// Rows of terms that belong to one sum.
struct TermRows {
  double unit;  ///< Slices are cut in the user's units, which a restart does not change.
  Word first;
  int count;
  int reading;
};

/// One point of a boundary, or a gauge, in each cell of a block.
struct Probe {
  int block;
  int row;  ///< Of the table of weights.
  int formula;
  int first_reading;
  Word first_term;  ///< The row that takes the formula's first value,
  Word stride;      ///< and how far on the next one goes.
};

/// What a statistic keeps at a node.
struct Kept {
  static constexpr int value = 0;
  static constexpr int last = 1;  ///< What it follows, at the last step.
  static constexpr int lost = 2;  ///< What rounding has taken from an average.
  static constexpr int entries = 3;
};

/// How a step counts towards one statistic.
struct StepShare {
  double skipped;  ///< The part of the step that lies before the statistic's start.
  double share;    ///< Of the rest, in all the time since that start.
  int begins;      ///< Nothing earlier counts.
};

}  // namespace dgcc::kernels
