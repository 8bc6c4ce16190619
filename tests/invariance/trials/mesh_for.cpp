#include <algorithm>
#include <numeric>

#include "tests/invariance/trials/wording.h"

namespace dgcc::testing {
namespace {

using Corners = std::vector<int>;
using GridIndex = std::array<int, 3>;

/// The cells that fill a cube of `dim` dimensions. Bit k of a corner is its place along `axes[k]`.
std::vector<Corners> filling(bool is_tensor, int dim) {
  if (is_tensor) {
    Corners around = {0, 1, 3, 2, 4, 5, 7, 6};
    around.resize(1 << dim);
    return {around};
  }
  std::vector<Corners> simplices;
  std::vector<int> steps(dim);
  std::iota(steps.begin(), steps.end(), 0);
  do {
    Corners& path = simplices.emplace_back(1, 0);
    for (const int step : steps) path.push_back(path.back() | 1 << step);
  } while (std::ranges::next_permutation(steps).found);
  return simplices;
}

class BoxMesher {
 public:
  explicit BoxMesher(const TrialProblem& problem) : problem_(problem) {
    for (int axis = 0; axis < problem.dim(); ++axis) points_[axis] = problem.cells[axis] + 1;
  }

  std::vector<Point> points() const {
    Dice dice(1);
    std::vector<Point> all;
    for (const GridIndex& at : indices(points_)) {
      bool is_inner = true;
      for (int axis = 0; axis < problem_.dim(); ++axis) {
        is_inner &= at[axis] > 0 && at[axis] < problem_.cells[axis];
      }
      Point& point = all.emplace_back();
      for (int axis = 0; axis < problem_.dim(); ++axis) {
        const double moved = is_inner ? problem_.distortion * dice.between(-1, 1) : 0;
        point[axis] = (at[axis] + moved) * problem_.widths[axis] / problem_.cells[0];
      }
    }
    return all;
  }

  /// The cells; or the faces at `level` along the axis `fixed`.
  std::vector<Corners> elements(int fixed = -1, int level = 0) const {
    std::vector<int> axes;
    GridIndex counts{1, 1, 1};
    for (int axis = 0; axis < problem_.dim(); ++axis) {
      if (axis == fixed) continue;
      axes.push_back(axis);
      counts[axis] = problem_.cells[axis];
    }
    const bool is_tensor = problem_.shape == CellShape::Quad || problem_.shape == CellShape::Hex;
    std::vector<Corners> all;
    for (const GridIndex& cube : indices(counts)) {
      for (Corners corners : filling(is_tensor, static_cast<int>(axes.size()))) {
        for (int& corner : corners) {
          GridIndex at = cube;
          if (fixed >= 0) at[fixed] = level;
          for (std::size_t k = 0; k < axes.size(); ++k) at[axes[k]] += corner >> k & 1;
          corner = at[0] + points_[0] * (at[1] + points_[1] * at[2]);
        }
        all.push_back(corners);
      }
    }
    return all;
  }

 private:
  static std::vector<GridIndex> indices(const GridIndex& counts) {
    std::vector<GridIndex> all;
    for (int n = 0; n < counts[0] * counts[1] * counts[2]; ++n) {
      all.push_back({n % counts[0], n / counts[0] % counts[1], n / counts[0] / counts[1]});
    }
    return all;
  }

  const TrialProblem& problem_;
  GridIndex points_{1, 1, 1};
};

/// Any of the orders that describe the same cell or face, inside out too.
void turn_corners(Dice& dice, Corners& corners, int dim) {
  if (std::ssize(corners) == dim + 1) return dice.shuffle(corners);
  const auto around = [](int corner) { return corner ^ (corner >> 1 & 1); };
  std::vector<int> axes(dim);
  std::iota(axes.begin(), axes.end(), 0);
  dice.shuffle(axes);
  const int flips = dice.below(corners.size());
  const Corners old = corners;
  for (int corner = 0; corner < std::ssize(corners); ++corner) {
    int from = flips;
    for (int k = 0; k < dim; ++k) from ^= (corner >> k & 1) << axes[k];
    corners[around(corner)] = old[around(from)];
  }
}

void renumber_at_random(MeshArrays& mesh, Dice dice) {
  std::vector<int> numbers(mesh.points.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  dice.shuffle(numbers);
  const std::vector<Point> old = mesh.points;
  for (std::size_t i = 0; i < old.size(); ++i) mesh.points[numbers[i]] = old[i];
  const auto scramble = [&](std::vector<Corners>& elements, int dim) {
    dice.shuffle(elements);
    for (Corners& corners : elements) {
      for (int& corner : corners) corner = numbers[corner];
      turn_corners(dice, corners, dim);
    }
  };
  scramble(mesh.cells, mesh.dim);
  for (auto& [name, faces] : mesh.boundaries) scramble(faces, mesh.dim - 1);
}

}  // namespace

MeshArrays mesh_for(const TrialProblem& problem, const Wording& wording) {
  const BoxMesher mesher(problem);
  MeshArrays mesh{problem.dim(), mesher.points(), mesher.elements()};
  for (Point& point : mesh.points) point = wording.position(point);
  for (int axis = 0; axis < mesh.dim; ++axis) {
    for (const int level : {0, problem.cells[axis]}) {
      const std::string name =
          axis == 0 ? "ends" : (level == 0 ? "low" : "high") + std::to_string(axis);
      for (const Corners& face : mesher.elements(axis, level))
        mesh.boundaries[name].push_back(face);
    }
  }
  if (wording.numbering != 0) renumber_at_random(mesh, Dice(wording.numbering));
  return mesh;
}

}  // namespace dgcc::testing
