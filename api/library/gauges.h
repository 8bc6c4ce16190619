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

  struct Reading {
    double t = 0;
    std::vector<double> rows;  ///< As Sampler gives them.
  };
  /// Collective.
  Reading read() { return {solution_.solver.progress().t, sampler_.rows()}; }

  /// A row for each site.
  Table table(const Reading& reading) const;
  /// The same as a CSV file has them, until the next call. The solver may step meanwhile.
  std::string_view text(const Reading& reading);

 private:
  std::shared_ptr<const GaugeSites> sites_;
  runtime::Solution solution_;
  runtime::Sampler sampler_;
  std::vector<std::string> columns_;
  std::vector<std::string> label_texts_;
  std::vector<char> text_;
};

}  // namespace dgcc::api
