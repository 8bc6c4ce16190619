#pragma once

// What passes between the runtime and the kernels. Both compile this file.

namespace dgcc::kernels {

using Word = unsigned long long;

constexpr int most_terms = 7;
constexpr int items_per_group = 32;  ///< For the kernels that work through a list.

/// out = sum of weights * fields + own * the right-hand side just formed.
template <class Address>
struct CombinationOf {
  Address out;
  Address fields[most_terms];
  double weights[most_terms];
  double own;
  int terms;
};

/// The one argument of every kernel. `Address` is a number on the host and a pointer in a kernel.
template <class Address>
struct ArgumentsOf {
  int first_block;
  int blocks;
  int items;       ///< The length of `list`, or the rows of `weights`.
  int stage;       ///< Failures at earlier stages are the cause of those at later ones.
  int viscous;     ///< 0 where nu is known to vanish everywhere.
  int is_last;     ///< The stage's `next` is the error estimate, to be measured and not stored.
  int with_exact;  ///< The exact solution is to be evaluated too.
  unsigned first_value;  ///< Where these cells start in a field,
  unsigned first_trace;  ///< in the traces,
  unsigned first_slot;   ///< and among all cells.
  double t;
  double step;   ///< The length of the step that a last stage ends, or of an implicit stage.
  double reach;  ///< An implicit stage's time since the step began, over `step`.
  double viscosity_scale;

  Address state;
  Address traces;
  Address diffusive_traces;   ///< As templates/diffusion/diffuse.h fills it,
  Address diffused;           ///< and this field.
  Address face_fluxes;        ///< Like the traces: what crosses hanging faces,
  Address mortar_fluxes;      ///< and its projection onto split ones.
  Address cell_viscosity[2];  ///< Across a cell, and along a stretched one.
  Address vertex_viscosity[2];
  Address limited;  ///< [slot]: raised above 0 where the limiter makes a difference. May be null.
  Address motion;   ///< [slot]: as templates/kernels/rest.h describes.
  Address next_motion;
  Address geometry;
  Address medium;  ///< As templates/shared/medium_layout.h describes.
  Address levels;  ///< [slot], and then other ranks' cells: as templates/kernels/levels.h fills it,
  Address pool_levels;  ///< and these.
  Address pool_depths;
  Address links;
  Address maps;
  Address matrices;          ///< Those too large to be part of the source.
  Address position_weights;  ///< [checked point][geometry node]
  Address constants;
  Address tables;  ///< Doubles in either precision.
  Address results;
  Address scratch;  ///< On a GPU, where shared memory is too small.
  Address list;
  Address weights;
  CombinationOf<Address> next;
  CombinationOf<Address> kept;
};

/// Why a state cannot be used. Where several are reported, the largest code names the root cause.
struct Failure {
  enum Kind { None, Unsolved, NegativeMean, NotFinite, NegativeData, DataNotFinite };

  int stage;
  Kind kind;
  int quantity;   ///< A component, or one of the positive quantities.
  int point;      ///< For data: a point of the projection, or of the surface. Or else a node.
  unsigned slot;  ///< The cell's place among all blocks.

  constexpr Word code() const {
    return Word(15 - stage) << 60 | Word(kind) << 57 | Word(1023 - quantity) << 47 |
           Word(~slot) << 15 | Word(point);
  }
  /// The leading part of a code, which does not depend on the cell.
  static constexpr int precedence(Word code) { return int(code >> 57); }
  static constexpr Kind kind_of(int precedence) { return Kind(precedence & 7); }
  static constexpr Failure from(Word code) {
    return {15 - int(code >> 60), kind_of(precedence(code)), 1023 - int(code >> 47 & 1023),
            int(code & 32767), ~unsigned(code >> 15)};
  }
};

/// A double's bits, changed so that integers compare as the doubles do, with 0 below them all.
constexpr Word ordered_bits(Word bits) { return bits >> 63 != 0 ? ~bits : bits | Word(1) << 63; }
constexpr Word plain_bits(Word bits) { return bits >> 63 != 0 ? bits & ~(Word(1) << 63) : ~bits; }

}  // namespace dgcc::kernels
