#pragma once

#include <vector>

#include "api/library/plot_choices.h"
#include "runtime/output/raster.h"
#include "runtime/output/saved_frame.h"

namespace dgcc::api {

/// Makes figures of a run's frames, all with the same panels, window and slice.
class FramePlotter {
 public:
  /// `model` is the frame that settles what the options leave open. They outlive the plotter.
  FramePlotter(const runtime::ListedFrame& model, const PlotOptions& options);

  const std::vector<PanelName>& panels() const { return panels_; }
  /// A frame from before a restart may lack an output that was added then.
  bool has_columns(const runtime::ListedFrame& frame) const;
  runtime::Figure figure(const runtime::ListedFrame& frame) const;

 private:
  void choose_panels(const std::vector<runtime::SavedField>& fields);
  void add_panels(const runtime::FieldPart& part);
  void choose_view(const runtime::SavedFrame& model);
  runtime::SavedFrame open(const runtime::ListedFrame& frame) const;

  const PlotOptions& options_;
  int dim_ = 0;
  std::vector<runtime::FieldPart> parts_;  ///< These four have an entry for each panel.
  std::vector<PanelName> panels_;
  std::vector<runtime::Layer> layers_;
  std::vector<runtime::ScaleRule> rules_;
  runtime::Viewport viewport_;
  Overlay overlay_;
};

}  // namespace dgcc::api
