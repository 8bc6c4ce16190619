#pragma once

// What each kernel keeps in scratch, and for how long. Arrays whose phases do not meet share
// memory, and a kernel that names one outside its phases does not compile.

#include "templates/shared/layout.h"

namespace dgcc::kernels {

// clang-format off
enum class BlockKernel {
  Project, FirstStage, Stage, Detect, Traces, Evaluate, Place,
  Pools, Levels,              // Only where the law has a floor.
  Diffuse,                    // Only where it has diffusion.
  Solve, Damp,                // Only where it has a stiff source.
  Mark, JoinStates, SpreadTraces, CollectFluxes,  // Only where the mesh adapts.
  Survey, Probe, Statistics,  // Only where the program measures.
};
// clang-format on

/// In the order in which any kernel passes through them.
enum class Phase { Load, Faces, Volume, Update, Limit };

enum class Array {
  Geometry,         ///< On a GPU, a copy of the geometry's constant entries.
  State,            ///< On a GPU, a copy of the block's state.
  Next,             ///< On a GPU, the state being formed.
  CornerViscosity,  ///< [viscosity][corner]
  Speeds,           ///< [face][point]: the fastest wave.
  Integrand,        ///< [slot][component], in the basis's order of slots.
  FaceBuffers,      ///< Two, for a batch of faces.
  VolumeBuffers,    ///< Two, for a cell's nodes or points.
  Means,            ///< [component]
  Extremes,         ///< [component][low, high]
  PointStates,      ///< [point][component]
  Gradients,        ///< [reference axis][node][component]
  Sensed,           ///< [node][sensor], then any gradients that the sensors read.
  Shells,           ///< [degree][sensor]
  Carriers,         ///< [node][carrier], and then their jumps as [face][point][carrier].
  Ends,             ///< The diffusive flux at the faces' points, and on a simplex a rate too.
  Count,
};

class ScratchPlan {
 public:
  constexpr ScratchPlan(BlockKernel kernel, const Sizes& s) {
    const int field = s.field_entries();
    const int volume = larger(s.points, s.nodes) * s.components;
    const int face = s.face_batch() * larger(s.face_nodes, s.face_points) * s.components;
    const int copied = s.gpu ? field : 0;
    if (kernel >= BlockKernel::Evaluate && kernel <= BlockKernel::Levels) return;
    if (kernel == BlockKernel::Diffuse) {
      if (s.diffusing > 0) plan_diffusion(s);
      return;
    }
    if (kernel == BlockKernel::Solve || kernel == BlockKernel::Damp)
      kernel = BlockKernel::FirstStage;
    if (kernel == BlockKernel::Mark) kernel = BlockKernel::Detect;
    if (kernel >= BlockKernel::JoinStates && kernel <= BlockKernel::CollectFluxes) {
      const int sides = s.face_parts() * larger(s.face_nodes, s.face_points);
      add(Array::FaceBuffers, s.adapts ? sides * s.components : 0, Phase::Load, Phase::Load);
      return;
    }
    if (kernel >= BlockKernel::Survey) {
      if (kernel != BlockKernel::Probe && s.surveys) plan_survey(s);
      return;
    }
    add(Array::Geometry, s.gpu ? GeometryLayout(s).constant_entries : 0, Phase::Load, Phase::Limit);
    if (kernel == BlockKernel::Stage || kernel == BlockKernel::Traces) {
      add(Array::State, copied, Phase::Load, Phase::Limit);
      add(Array::CornerViscosity, s.viscosities() * s.corners, Phase::Load, Phase::Limit);
    }
    if (kernel == BlockKernel::Stage) {
      const int slots = (s.dim + (s.has_source ? 1 : 0)) * s.points + s.surface_points();
      add(Array::Speeds, s.surface_points(), Phase::Faces, Phase::Limit);
      add(Array::VolumeBuffers, 2 * volume, Phase::Volume, Phase::Limit);
      add(Array::Integrand, slots * s.components, Phase::Faces, Phase::Volume);
      add(Array::Means, s.components, s.affine ? Phase::Limit : Phase::Volume, Phase::Limit);
      add(Array::FaceBuffers, 2 * 2 * face, Phase::Load, Phase::Faces);
    } else if (kernel == BlockKernel::FirstStage) {
      add(Array::VolumeBuffers, 2 * volume, Phase::Limit, Phase::Limit);
      add(Array::Means, s.components, Phase::Limit, Phase::Limit);
    } else if (kernel == BlockKernel::Traces) {
      add(Array::Gradients, s.dim * field, Phase::Faces, Phase::Faces);
      add(Array::FaceBuffers, 2 * (s.dim + 1) * face, Phase::Faces, Phase::Faces);
    } else if (kernel == BlockKernel::Detect) {
      add(Array::Sensed, s.nodes * s.sensors + (s.senses_gradient ? s.dim * field : 0), Phase::Load,
          Phase::Volume);
      add(Array::VolumeBuffers, 2 * s.nodes * larger(s.sensors, s.adapts ? s.components : 0),
          Phase::Volume, Phase::Volume);
      add(Array::Shells, (s.order + 1) * s.sensors, Phase::Volume, Phase::Volume);
    } else {
      add(Array::Next, copied, Phase::Volume, Phase::Volume);
      add(Array::PointStates, s.points * s.components, Phase::Volume, Phase::Volume);
    }
    if (kernel == BlockKernel::Stage || kernel == BlockKernel::FirstStage) {
      add(Array::Next, copied, Phase::Update, Phase::Limit);
      add(Array::Extremes, 2 * s.components, Phase::Limit, Phase::Limit);
      add(Array::PointStates, (s.points + s.surface_points()) * s.components, Phase::Limit,
          Phase::Limit);
    }
  }

  struct Use {
    int start = 0;
    int entries = -1;
    Phase first = Phase::Load;
    Phase last = Phase::Load;

    constexpr bool is_alive(Phase from, Phase to) const {
      return entries >= 0 && first <= to && from <= last;
    }
  };

  constexpr Use operator[](Array array) const { return uses_[static_cast<int>(array)]; }
  /// For one cell.
  constexpr int entries() const { return entries_; }

 private:
  constexpr void plan_survey(const Sizes& s) {
    const int slots = larger(s.dim * s.points + s.surface_points(), s.dim * s.nodes);
    add(Array::Geometry, s.gpu ? GeometryLayout(s).constant_entries : 0, Phase::Load,
        Phase::Volume);
    add(Array::State, s.gpu ? s.field_entries() : 0, Phase::Load, Phase::Volume);
    add(Array::VolumeBuffers, 2 * larger(s.points, s.nodes) * s.components, Phase::Volume,
        Phase::Volume);
    add(Array::Gradients, s.surveys_gradient ? slots * s.components : 0, Phase::Volume,
        Phase::Volume);
  }

  constexpr void plan_diffusion(const Sizes& s) {
    const int columns = larger(s.components, s.carriers);
    add(Array::Geometry, s.gpu ? GeometryLayout(s).constant_entries : 0, Phase::Load,
        Phase::Update);
    add(Array::State, s.gpu ? s.field_entries() : 0, Phase::Load, Phase::Update);
    add(Array::VolumeBuffers, 2 * larger(s.points, s.nodes) * columns, Phase::Volume,
        Phase::Update);
    add(Array::Integrand, s.dim * s.points * s.diffusing, Phase::Volume, Phase::Update);
    add(Array::FaceBuffers, 2 * s.face_batch() * larger(s.face_nodes, s.face_points) * columns,
        Phase::Faces, Phase::Update);
    add(Array::Carriers, (s.nodes + s.surface_points()) * s.carriers, Phase::Faces, Phase::Volume);
    add(Array::Gradients, s.dim * s.points * s.carriers, Phase::Volume, Phase::Volume);
    add(Array::Ends, (s.nodes + s.surface_points()) * s.diffusing, Phase::Update, Phase::Update);
  }

  /// Takes the first gap that is free in all these phases.
  constexpr void add(Array array, int entries, Phase first, Phase last) {
    int start = 0;
    for (bool has_moved = true; has_moved;) {
      has_moved = false;
      for (const Use& other : uses_) {
        const int end = other.start + other.entries;
        if (!other.is_alive(first, last) || end <= start || other.start >= start + entries)
          continue;
        start = end;
        has_moved = true;
      }
    }
    uses_[static_cast<int>(array)] = {start, entries, first, last};
    entries_ = larger(entries_, start + entries);
  }

  Use uses_[static_cast<int>(Array::Count)];
  int entries_ = 0;
};

}  // namespace dgcc::kernels
