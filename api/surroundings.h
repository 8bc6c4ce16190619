#pragma once

#include <map>
#include <memory>
#include <optional>

#include "data/grid.h"
#include "dsl/law.h"
#include "runtime/mesh/locator.h"

namespace dgcc::api {

/// One mesh's regions, and the grids that have been read for it.
class MeshSurroundings : public dsl::Surroundings {
 public:
  explicit MeshSurroundings(std::shared_ptr<const runtime::Mesh> mesh);

  Reader reader(const dsl::Datum& datum) const override;
  double small_length() const override;
  /// InputError unless it has data under all of the mesh's points.
  const data::Grid& grid(const dsl::Datum& datum) const;

 private:
  int cell_at(const runtime::Point& position) const;

  std::shared_ptr<const runtime::Mesh> mesh_;
  runtime::Box box_;
  mutable std::optional<runtime::Locator> locator_;
  mutable std::map<std::pair<std::string, bool>, std::vector<std::int32_t>> regions_;
  mutable std::map<std::pair<std::filesystem::path, std::string>, std::shared_ptr<const data::Grid>>
      grids_;
};

/// Lets the law's formulas read the surroundings. InputError for what they cannot find there.
void settle_in(dsl::Law& law, const std::shared_ptr<const MeshSurroundings>& surroundings);

}  // namespace dgcc::api
