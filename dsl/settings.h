#pragma once

#include <array>
#include <filesystem>
#include <optional>

#include "dgcc/error.h"

namespace dgcc::dsl {

enum class Detector { Auto, Decay, Persson, None };
enum class Integrator { Bs32, Ssp43, Dp54, Rkc };

/// The `name = value` statements that steer the solver, checked for range.
struct Settings {
  int order = 4;
  std::optional<int> quadrature;
  Detector detector = Detector::Auto;
  double viscosity_scale = 1;
  std::optional<double> end;
  std::optional<Integrator> integrator;
  std::optional<double> tolerance;
  int frames = 1;
  std::optional<double> frames_every;
  std::optional<double> monitor_every;
  int adapt = 0;  ///< How many times a cell may be halved.
};

/// The built-in names whose values only a mesh can give. Empty until they are measured.
struct Measurements {
  std::optional<double> domain_size;
  std::optional<double> initial_wavespeed;
  bool has_seam = false;  ///< The law's terms differ between the two ends of a periodic face.
};

/// What the `mesh` statement asks for.
struct MeshRequest {
  enum class Kind { None, File, Interval, Triangle, Quad, Tet, Hex };

  Kind kind = Kind::None;
  std::filesystem::path file;  ///< Resolved against the file that names it.
  std::array<double, 3> low{};
  std::array<double, 3> high{};
  std::array<long long, 3> cells{1, 1, 1};
  Place place;
};

}  // namespace dgcc::dsl
