#include "api/library/gauges.h"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>

namespace dgcc::api {

Gauges::Gauges(std::shared_ptr<const GaugeSites> sites, const runtime::Solution& solution)
    : sites_(std::move(sites)),
      solution_(solution),
      sampler_(solution, sites_->points, runtime::Sampler::Use::Often) {
  const std::span values = std::span(solution.columns.names).subspan(solution.columns.dim);
  columns_ = {"t"};
  for (std::string label : sites_->labels.columns) {
    // The program's own names keep their meaning.
    while (std::ranges::count(values, label) > 0) label += '_';
    columns_.push_back(label);
  }
  columns_.insert(columns_.end(), values.begin(), values.end());
}

Table Gauges::table(const Reading& reading) const {
  const std::size_t width = solution_.columns.size();
  const std::size_t labels = sites_->labels.columns.size();
  Table table{columns_};
  for (std::size_t site = 0; site < sites_->points.size(); ++site) {
    table.values.push_back(reading.t);
    for (const std::span part :
         {std::span(sites_->labels.values).subspan(site * labels, labels),
          std::span(reading.rows).subspan(site * width, width).subspan(solution_.columns.dim)}) {
      table.values.insert(table.values.end(), part.begin(), part.end());
    }
  }
  return table;
}

// Writing numbers takes longer than computing them, so those that repeat are written once.
std::string_view Gauges::text(const Reading& reading) {
  constexpr std::size_t longest_number = 25;  // With its comma.
  const std::size_t labels = sites_->labels.columns.size();
  for (std::size_t site = label_texts_.size(); site < sites_->points.size(); ++site) {
    const std::span own = std::span(sites_->labels.values).subspan(site * labels, labels);
    label_texts_.push_back(fmt::format("{}", fmt::join(own, ",")));
  }
  text_.resize(label_texts_.size() * columns_.size() * longest_number);
  const std::string time = fmt::format("{},", reading.t);
  const int width = solution_.columns.size();
  const double* row = reading.rows.data();
  char* out = text_.data();
  for (const std::string& label_text : label_texts_) {
    out = std::ranges::copy(label_text, std::ranges::copy(time, out).out).out;
    for (int column = solution_.columns.dim; column < width; ++column) {
      out = fmt::format_to(out, FMT_COMPILE(",{}"), row[column]);
    }
    *out++ = '\n';
    row += width;
  }
  return {text_.data(), out};
}

}  // namespace dgcc::api
