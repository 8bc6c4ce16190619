#pragma once

#include <vector>

#include "dsl/program.h"
#include "dsl/units/choose_units.h"
#include "runtime/mesh/mesh.h"
#include "runtime/solver/units.h"

namespace dgcc::api {

dsl::Domain domain_of(const dsl::Lowered& program, const runtime::Mesh& mesh);

/// How a law runs in single precision on one mesh.
class Rescaling {
 public:
  Rescaling(const dsl::Lowered& program, const runtime::Mesh& mesh);

  /// What the kernels are made from.
  const dsl::Law& law() const { return law_; }
  /// For the same program, with any values of its params and settings.
  runtime::UnitChoice unit_choice(const dsl::Lowered& program) const;
  std::vector<double> field_units(const dsl::Lowered& program) const;

 private:
  dsl::Domain domain_;
  std::vector<int> leaders_;
  dsl::Law law_;
};

}  // namespace dgcc::api
