#pragma once

#include <memory>
#include <string>
#include <vector>

#include "api/library/gauge_sites.h"
#include "runtime/output/solution.h"

namespace dgcc::api {

/// One table's gauges, ready to be read again and again at little cost.
class Gauges {
 public:
  /// Collective.
  Gauges(std::shared_ptr<const GaugeSites> sites, const runtime::Solution& solution);

  const GaugeSites& sites() const { return *sites_; }
  /// `t`, the sites' labels, the state, the outputs and `nu`.
  const std::vector<std::string>& columns() const { return columns_; }

  /// Collective. A row for each site, at the present time.
  Table table() const;
  /// Collective. The same rows as a CSV file has them, on rank 0. Valid until the next call.
  std::string_view text();

 private:
  std::shared_ptr<const GaugeSites> sites_;
  runtime::Solution solution_;
  runtime::Sampler sampler_;
  std::vector<std::string> columns_;
  std::vector<std::string> label_texts_;
  std::vector<char> text_;
};

}  // namespace dgcc::api
