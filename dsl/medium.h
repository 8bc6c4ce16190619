#pragma once

// What a law knows of the place where it is solved.

#include <array>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "dgcc/error.h"
#include "dsl/graph.h"

namespace dgcc::dsl {

struct CoefficientRole {
  bool is_piecewise_constant = false;
  bool is_differentiated = false;
  bool shapes_waves = false;  ///< A flux reads it, or a factor on a derivative does.
  /// It sets how fast some component carries itself along, as a velocity does. A cell keeps its
  /// very values, since a projection would give it a divergence.
  bool is_sampled = false;
  bool may_cut_cells = false;  ///< It is sampled, and may jump inside a cell.
  bool may_step = false;       ///< A product differentiates it, and it may jump.
};

/// A scalar function of position that kernels read and do not work out: an entry of a `field`, of
/// the `equilibrium`, or a part of the law that may jump. Each cell holds it as a polynomial.
struct Coefficient {
  std::string name;
  /// From Position, Param and Datum. For an entry of the equilibrium, from Field too.
  NodeId value = 0;
  Place place;
  bool is_equilibrium = false;
  CoefficientRole role = {};
};

/// A call of `region` or of `grid`.
struct Datum {
  std::filesystem::path file;  ///< Empty for a region.
  std::string file_as_written;
  std::string name;  ///< Of the region, or of the file's column or variable.
  bool is_number = false;
  Place place;
};

/// The mesh's regions, and the files that lie under it.
class Surroundings {
 public:
  /// `cell` is negative where it is not known. May throw InputError.
  using Reader = std::function<double(const std::array<double, 3>& position, int cell)>;

  virtual ~Surroundings() = default;
  /// InputError for an unknown region or a faulty file. It is valid while this object lives.
  virtual Reader reader(const Datum& datum) const = 0;
  /// A step for differences, far below the size of a cell.
  virtual double small_length() const = 0;
};

struct Medium {
  std::vector<Coefficient> coefficients;
  std::vector<Datum> data;
  std::shared_ptr<const Surroundings> surroundings;  ///< Null until there is a mesh.

  std::vector<NodeId> formulas() const {
    std::vector<NodeId> all;
    for (const Coefficient& each : coefficients) all.push_back(each.value);
    return all;
  }
};

/// A positive component that lies on a floor, as water does on its bed: the law is at rest where
/// the other components are zero, and this one and `height` have a constant sum, the *level*.
struct Floor {
  int component = 0;
  NodeId height = 0;  ///< Linear in Field.
};

/// The law's terms as the kernels sum them. They differ from the written ones by what keeps a state
/// at rest, and by what products add on a face.
struct WeakForm {
  std::vector<NodeId> flux;          ///< [component * dim + axis]
  std::vector<NodeId> source;        ///< [component], with the products; or empty.
  std::vector<NodeId> stiff_source;  ///< [component], which `source` leaves out; or empty.
  /// [component]: what leaves the inside of a face. Then the fastest wave's speed.
  std::vector<NodeId> face;
  /// [component]: the products' integral from State to Outside; or empty.
  std::vector<NodeId> path;
  /// With a floor, a condition; where it holds, `uneven_face` takes the place of `face`.
  std::optional<NodeId> is_uneven;
  std::vector<NodeId> uneven_face;
  bool has_interfaces = false;  ///< Faces at which coefficients jump.
  /// Unless the program has its own numerical flux, the one for those. Its last entry is its share
  /// in the flux, from 0 to 1.
  std::vector<NodeId> interface;
};

}  // namespace dgcc::dsl
