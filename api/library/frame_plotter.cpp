#include "api/library/frame_plotter.h"

#include <fmt/core.h>

#include <algorithm>

namespace dgcc::api {
namespace {

using runtime::FieldPart;
using runtime::SavedField;
using runtime::SavedFrame;

std::vector<SavedField> fields_in(const runtime::ListedFrame& frame) {
  return runtime::VtuPiece(runtime::pieces_of(frame).front()).fields();
}

FieldPart whole_field(const SavedField& field) {
  return {field, 0, static_cast<int>(field.columns.size())};
}

FieldPart part_named(const std::vector<SavedField>& fields, const std::string& name) {
  std::vector<std::string> known;
  for (const SavedField& field : fields) {
    if (field.name == name) return whole_field(field);
    const auto column = std::ranges::find(field.columns, name);
    if (column != field.columns.end()) {
      return {field, static_cast<int>(column - field.columns.begin())};
    }
    known.push_back(field.name);
    if (field.columns.size() > 1)
      known.insert(known.end(), field.columns.begin(), field.columns.end());
  }
  throw_unknown_column(name, known);
}

runtime::Slice given_slice(const PlotOptions::Slice& slice, const runtime::Box& bounds) {
  const std::size_t axis = slice.axis.size() == 1 ? std::string_view("xyz").find(slice.axis) : 3;
  if (axis > 2) throw UsageError(fmt::format("a slice is across x, y or z, not '{}'", slice.axis));
  const double low = bounds.low[axis];
  const double high = bounds.high[axis];
  if (const double slack = 1e-6 * (high - low);
      low - slack <= slice.at && slice.at <= high + slack) {
    return {bounds, static_cast<int>(axis), slice.at};
  }
  throw UsageError(
      fmt::format("the slice at {0} = {1} misses the mesh, whose {0} runs from {2:.6g} "
                  "to {3:.6g}",
                  slice.axis, slice.at, low, high));
}

}  // namespace

FramePlotter::FramePlotter(const runtime::ListedFrame& model, const PlotOptions& options)
    : options_(options) {
  dim_ = open(model).dim();
  const std::string but = fmt::format(", but this run is {}D", dim_);
  refuse_option(options.slice && dim_ != 3, "slice", "a 3D run" + but);
  refuse_option(options.contours > 0 && dim_ == 1, "contours", "a 2D or 3D run" + but);
  refuse_option(!options.data.empty() && dim_ != 1, "data", "monitors or a 1D run" + but);
  choose_panels(fields_in(model));
  rules_ = scale_rules(options, panels_);
  overlay_ = Overlay(options, "x", panels_);
  choose_view(open(model));
}

void FramePlotter::choose_panels(const std::vector<SavedField>& fields) {
  for (const std::string& name : options_.columns) add_panels(part_named(fields, name));
  if (!options_.columns.empty()) return;
  for (const SavedField& field : fields) {
    if (field.is_plotted) add_panels(whole_field(field));
  }
}

void FramePlotter::add_panels(const FieldPart& part) {
  if (dim_ == 1 && part.count > 1) {
    for (int entry = 0; entry < part.count; ++entry) add_panels({part.field, entry});
    return;
  }
  if (options_.columns.empty() && panels_.size() == most_panels) return;
  const bool is_whole = part.count == std::ssize(part.field.columns);
  const std::string& name = is_whole ? part.field.name : part.field.columns[part.first];
  const std::string caption = options_.schlieren ? "|∇" + name + "|"
                              : part.count > 1   ? "|" + name + "|"
                                                 : name;
  int first = SavedFrame::first_column;
  for (const FieldPart& earlier : parts_) first += earlier.count;
  layers_.push_back(runtime::layer(caption, first, part.count));
  // The one entry of a vector in 1D answers to both names.
  panels_.push_back({name, is_whole && part.count == 1 ? part.field.columns[0] : part.field.name});
  parts_.push_back(part);
}

void FramePlotter::choose_view(const SavedFrame& model) {
  const runtime::Box bounds = model.bounds();
  viewport_ = {.box = bounds,
               .resolution = options_.resolution.value_or(options_.animate ? 1 : 2),
               .with_mesh = options_.mesh};
  if (options_.slice) {
    viewport_.slice = given_slice(*options_.slice, bounds);
  } else if (dim_ == 3) {
    runtime::Communicator alone;
    viewport_.slice = choose_slice(model, alone, bounds, layers_.front().value);
  }
  std::vector<std::string> axes;
  for (int axis = 0; axis < dim_; ++axis) {
    if (!viewport_.slice || viewport_.slice->normal != axis) axes.emplace_back(1, "xyz"[axis]);
  }
  for (const std::string& name : axes) {
    const int axis = name[0] - 'x';
    const runtime::Extent window =
        window_along(options_, axes, name, {bounds.low[axis], bounds.high[axis]});
    viewport_.box.low[axis] = window.low;
    viewport_.box.high[axis] = window.high;
  }
}

SavedFrame FramePlotter::open(const runtime::ListedFrame& frame) const {
  return {frame, parts_,
          options_.schlieren ? SavedFrame::Wanted::Gradients : SavedFrame::Wanted::Values};
}

bool FramePlotter::has_columns(const runtime::ListedFrame& frame) const {
  const std::vector<SavedField> fields = fields_in(frame);
  return std::ranges::all_of(parts_, [&](const FieldPart& part) {
    const auto found = std::ranges::find(fields, part.field.name, &SavedField::name);
    return found != fields.end() && found->stride == part.field.stride;
  });
}

runtime::Figure FramePlotter::figure(const runtime::ListedFrame& frame) const {
  const auto finish = [&](auto figure) {
    const std::string slice = figure.title.empty() ? "" : ",  " + figure.title;
    figure.title = title_or(options_, fmt::format("t = {:.6g}{}", frame.t, slice));
    for (std::size_t i = 0; i < rules_.size(); ++i) figure.panels[i].rule = rules_[i];
    return figure;
  };
  if (dim_ == 1) {
    runtime::CurveFigure curves = trace_curves(open(frame), layers_, viewport_);
    overlay_.add_to(curves);
    return finish(std::move(curves));
  }
  runtime::MapFigure maps = rasterize(open(frame), layers_, viewport_);
  maps.contours = options_.contours;
  if (options_.schlieren) maps.shading = runtime::Shading::Schlieren;
  if (options_.lines_only) maps.shading = runtime::Shading::None;
  return finish(std::move(maps));
}

}  // namespace dgcc::api
