#pragma once

// Where things lie in memory. The runtime and the kernels both compile this file, so they agree.
//
// Cells are stored in blocks of `lanes`, and every array is [block][entry][lane]. The offsets here
// count entries. A field's entries are [node][component].

namespace dgcc::kernels {

constexpr int larger(int a, int b) { return a > b ? a : b; }

enum class Detector { Auto, Decay, Persson, None };

/// What a kernel is specialised to, apart from the law's expressions and the element's tables.
struct Sizes {
  int dim = 0;
  int order = 0;
  bool tensor = false;
  bool affine = true;
  bool diagonal_mass = false;
  bool dense_mass = false;  ///< Each cell keeps a matrix that inverts its own.
  int nodes = 0;
  int points = 0;       ///< Of the volume's quadrature.
  int line_points = 0;  ///< The same along one axis of a quad or hex.
  int faces = 0;
  int face_nodes = 0;
  int face_points = 0;
  int corners = 0;
  int geometry_nodes = 0;
  int components = 0;
  int sensors = 0;
  bool has_source = false;
  int placed = 0;          ///< Parts of the source that are kept for each point.
  bool stretched = false;  ///< Some cell of the mesh is, so viscosity has directions.
  bool gpu = false;
  bool surveys = false;  ///< The program has integrals, extremes or statistics over the whole mesh.
  bool surveys_gradient = false;
  bool senses_gradient = false;
  bool has_floor = false;
  int carriers = 0;   ///< What physical diffusion differentiates,
  int diffusing = 0;  ///< and how many components it moves.
  bool adapts = false;

  constexpr bool has_mortars() const { return adapts && dim > 1; }
  constexpr int face_parts() const { return 1 << (dim - 1); }
  constexpr int viscosities() const { return stretched ? 2 : 1; }
  constexpr int field_entries() const { return nodes * components; }
  constexpr int surface_points() const { return faces * face_points; }
  constexpr int trace_entries() const { return surface_points() * components; }
  /// The volume's points, each face's, and the nodes, in that order.
  constexpr int checked_points() const { return points + surface_points() + nodes; }
  /// A CPU takes one face at a time, to stay in cache; a GPU has more threads to occupy.
  constexpr int face_batch() const { return !gpu ? 1 : faces % 2 == 0 ? 2 : faces; }
};

/// A block's geometry. An affine cell has one metric and a frame for each face; any other cell has
/// them at each point, multiplied by the Jacobian over its mean.
struct GeometryLayout {
  int width = 0;              ///< The smallest height.
  int inverse_heights = 0;    ///< [face]
  int penalties = 0;          ///< [face]: the same from both sides.
  int conditions = 0;         ///< [face]: the boundary condition's number plus 1; 0 inside.
  int joints = 0;             ///< [face], with mortars: 1 if it hangs, and -1 if it is split.
  int size = 0;               ///< The mean Jacobian, likewise.
  int long_axes = 0;          ///< [dim - 1]: a direction, then its ratio; if `stretched`.
  int face_stretches = 0;     ///< [face][2], likewise.
  int constant_entries = 0;   ///< So many entries serve all points of a cell.
  int metrics = 0;            ///< [point][reference axis][axis]
  int frames = 0;             ///< [face point]: the unit normal, then the factor on the flux.
  int inverse_jacobians = 0;  ///< [point], not for affine cells.
  int placed = 0;             ///< [point][value]: filled in by a kernel.
  int inverse_mass = 0;       ///< [node][node], times the reference one; with `dense_mass`.
  int face_metrics = 0;       ///< [face point], without the Jacobian; not for affine cells.
  int mean_weights = 0;       ///< [node], not for affine cells.
  int nodes = 0;              ///< [geometry node][axis]
  int entries = 0;

  constexpr explicit GeometryLayout(const Sizes& s) {
    inverse_heights = width + 1;
    penalties = inverse_heights + s.faces;
    conditions = penalties + s.faces;
    joints = conditions + s.faces;
    size = joints + s.faces;
    long_axes = s.has_mortars() ? size + 1 : joints;
    face_stretches = long_axes + (s.stretched ? (s.dim - 1) * (s.dim + 1) : 0);
    metrics = face_stretches + (s.stretched ? 2 * s.faces : 0);
    frames = metrics + (s.affine ? 1 : s.points) * s.dim * s.dim;
    inverse_jacobians = frames + (s.affine ? s.faces : s.surface_points()) * (s.dim + 1);
    constant_entries = s.affine ? inverse_jacobians : metrics;
    placed = inverse_jacobians + (s.affine ? 0 : s.points);
    inverse_mass = placed + s.points * s.placed;
    face_metrics = inverse_mass + (s.dense_mass ? s.nodes * s.nodes : 0);
    mean_weights = face_metrics + (s.affine ? 0 : s.surface_points() * s.dim * s.dim);
    nodes = mean_weights + (s.affine ? 0 : s.nodes);
    entries = nodes + s.geometry_nodes * s.dim;
  }
};

/// A block's connections, as unsigned integers. The value across a face's node i lies in a field
/// at neighbours[face] + maps[node_maps[face] + i], whether the neighbour is local, periodic or on
/// another rank. A boundary face is its own neighbour. Traces are found likewise.
struct LinkLayout {
  int neighbours = 0;
  int node_maps = 0;
  int neighbour_traces = 0;
  int point_maps = 0;
  int neighbour_slots = 0;  ///< One past the last, across a boundary or for another rank's cell.
  int vertices = 0;         ///< [corner]
  int neighbour_cells = 0;  ///< With a floor: like the slots, but other ranks' cells follow those.
  int mortar_fluxes = 0;    ///< With mortars: where a split face's flux lies among theirs.
  int entries = 0;

  constexpr explicit LinkLayout(const Sizes& s)
      : node_maps(s.faces),
        neighbour_traces(2 * s.faces),
        point_maps(3 * s.faces),
        neighbour_slots(4 * s.faces),
        vertices(5 * s.faces),
        neighbour_cells(vertices + s.corners),
        mortar_fluxes(neighbour_cells + (s.has_floor ? s.faces : 0)),
        entries(mortar_fluxes + (s.has_mortars() ? s.faces : 0)) {}
};

/// A block of mortars finds the values on its whole faces, and on each part, as LinkLayout has it.
/// What it makes of states and traces follows the other ranks' values in the same array.
struct MortarLayout {
  int firsts = 0;  ///< [side]
  int maps = 0;    ///< [side]
  int rows = 0;
  int safe_node = 0;    ///< The mean of the whole face's nodes comes after the parts' nodes,
  int whole_nodes = 0;  ///< and then their projection.
  int state_entries = 0;
  int trace_entries = 0;  ///< [part][point][component]
  int flux_entries = 0;   ///< [point][component]

  constexpr explicit MortarLayout(const Sizes& s)
      : maps(1 + s.face_parts()),
        rows(2 * maps),
        safe_node(s.face_parts() * s.face_nodes),
        whole_nodes(safe_node + 1),
        state_entries((whole_nodes + s.face_nodes) * s.components),
        trace_entries(s.face_parts() * s.face_points * s.components),
        flux_entries(s.face_points * s.components) {}
};

/// What the host is told of each cell, to choose its level.
struct Marks {
  static constexpr int roughness = 0;
  static constexpr int may_refine = 1;
  static constexpr int least_level = 2;
  static constexpr int entries = 3;
};

/// What kernels report to the host. Every slot is a maximum, which no order of threads, lanes or
/// ranks can change.
struct ResultLayout {
  int failure = 0;  ///< A `Failure`'s code. The other slots hold `ordered_bits`.
  int rate = 1;     ///< The operator's spectral radius, estimated.
  int viscosity = 2;
  int speed = 3;
  int diffusive_rate = 4;  ///< What physical diffusion adds to `rate`.
  int errors = 5;          ///< [component]
  int sizes = 0;           ///< [component]
  int flux_sizes = 0;      ///< [component]
  int sensor_highs = 0;    ///< [sensor]
  int sensor_lows = 0;     ///< [sensor], negated.
  int sensor_jumps = 0;    ///< [sensor]: across a face, for linear laws.
  int boundary_jumps = 0;  ///< [sensor]: likewise, in their data.
  int entries = 0;

  constexpr ResultLayout(int components, int sensors)
      : sizes(errors + components),
        flux_sizes(sizes + components),
        sensor_highs(flux_sizes + components),
        sensor_lows(sensor_highs + sensors),
        sensor_jumps(sensor_lows + sensors),
        boundary_jumps(sensor_jumps + sensors),
        entries(boundary_jumps + sensors) {}
};

/// What the host tells the kernels of the whole solution, and the law's params.
struct ConstantLayout {
  int sizes = 0;  ///< [component]
  int sensor_highs = 0;
  int sensor_lows = 0;
  int sensor_units = 0;
  int has_jumps = 0;  ///< 0 while a linear law has shown none.
  int params = 0;

  constexpr ConstantLayout(int components, int sensors)
      : sensor_highs(components),
        sensor_lows(components + sensors),
        sensor_units(sensor_lows + sensors),
        has_jumps(sensor_units + sensors),
        params(has_jumps + 1) {}
};

}  // namespace dgcc::kernels
