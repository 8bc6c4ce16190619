#pragma once

#include <string>

#include "runtime/output/plot/canvas.h"
#include "runtime/output/plot/scale.h"

namespace dgcc::runtime {

/// Equal panels in rows, each with room for its axes, below a heading.
struct PanelGrid {
  int count = 1;
  int columns = 1;
  int width = 0;
  int height = 0;
  int room_right = 0;  ///< Of each panel.
  int heading = 0;

  int canvas_width() const;
  int canvas_height() const;
  Rectangle panel(int index) const;
  void draw_title(Canvas& canvas, const std::string& title) const;
};

enum class AxisSide { Bottom, Left, Right };

/// The ticks, their labels and a caption along one side of a box, with or without lines across it.
void draw_axis(Canvas& canvas, const Rectangle& box, AxisSide side, const Scale& scale,
               const std::string& name, bool with_grid = false);

}  // namespace dgcc::runtime
