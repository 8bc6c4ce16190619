#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "dgcc/error.h"
#include "runtime/mesh/mesh.h"
#include "runtime/solver/coefficients.h"
#include "runtime/solver/units.h"
#include "templates/shared/layout.h"

namespace dgcc::runtime {

enum class Precision { Double, Single };
/// `Imex` is `Bs32` with an implicit part, for a law with a stiff source.
enum class Integrator { Bs32, Ssp43, Dp54, Rkc, Imex };

/// What a program measures. Its readings are the integrals, the maxima, and then each site's.
struct MeasuringSummary {
  /// A gauge, or else the faces that Mesh::measured_faces has under the same number.
  struct Site {
    int formula = 0;
    int readings = 0;
    bool is_gauge = false;
  };

  bool needs_kernels = false;
  int integrals = 0;
  int maxima = 0;
  std::vector<Site> sites;
  std::vector<std::string> statistics;  ///< A word for each, which changes with its meaning.
  std::vector<bool> are_averages;       ///< [statistic]; the others are maxima.
  bool has_residual = false;
  bool stops_at_residual = false;
  bool surveys_gradient = false;  ///< For an integral, a maximum or a statistic.
  bool probes_gradient = false;   ///< At a site.
};

/// How many times the cells of the mesh that a solver is given may be halved.
struct Adapting {
  int least = 0;
  int most = 0;  ///< 0 for a mesh that stays as it is.

  bool is_on() const { return most > 0; }
};

/// All that the runtime knows of a law: counts, and names for its messages.
struct LawSummary {
  std::vector<std::string> state_columns;
  std::vector<std::string> output_columns;
  std::vector<std::string> positive_names;
  int sensors = 1;
  /// For each sensor, its component if it is one that others drive, and else -1. Such a one may
  /// hold nothing but their errors, as shear does in a sound wave.
  std::vector<int> driven_sensors;
  bool is_linear = false;
  bool has_source = false;
  bool has_stiff_source = false;
  bool has_weight = false;
  bool has_products = false;
  int carriers = 0;   ///< What physical diffusion differentiates,
  int diffusing = 0;  ///< and how many components it moves.
  bool has_initial = false;
  bool has_exact = false;
  kernels::Detector detector = kernels::Detector::Auto;
  bool source_depends_on_time = false;
  bool faces_depend_on_time = false;  ///< Through a flux or a boundary condition.
  Place initial_place;
  std::vector<Place> boundary_places;
  bool output_reads_gradient = false;
  bool sensor_reads_gradient = false;
  MeasuringSummary measuring;
  std::vector<double> table_data;  ///< Only the kernels know its layout.
  MediumSummary medium;
  Adapting adapting;
};

/// The factor in every integral.
struct Weight {
  std::function<double(const Point&)> at;  ///< In the user's units; null where the law has none.
  std::vector<double> params;              ///< It changes only with these.
  Place place;
};

/// The numbers that can change without new kernels.
struct Controls {
  std::vector<double> params;
  double viscosity_scale = 1;
  Integrator integrator = Integrator::Bs32;
  bool may_stabilise = false;       ///< Chebyshev steps take the integrator's place where they pay.
  std::optional<double> tolerance;  ///< Without one, `default_tolerance` while it is smooth.
  double end = 0;  ///< The time scale that bounds the step where waves do not; 0 if unknown.
  UnitChoice choose_units = nullptr;    ///< If there is one, its params take the place of `params`.
  std::vector<CellPoint> gauges;        ///< [site]; unused for boundaries.
  std::vector<double> statistics_from;  ///< [statistic]: the time before which nothing counts.
  Weight weight = {};
  std::shared_ptr<const CoefficientSource> coefficients;  ///< Null if the law has none.

  bool needs_chebyshev() const { return may_stabilise || integrator == Integrator::Rkc; }
};

/// How many cells have viscosity, how many the limiter has changed, and how many either.
struct TreatedCells {
  double viscous = 0, limited = 0, either = 0;
};

constexpr double default_tolerance = 1e-4;

}  // namespace dgcc::runtime
