// The frames in an output folder, read back. Every function throws InputError.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "runtime/output/cell_values.h"
#include "runtime/output/vtu_piece.h"

namespace dgcc::runtime {

struct ListedFrame {
  double t = 0;
  std::filesystem::path path;
};

/// What a `.pvd` file lists.
std::vector<ListedFrame> read_frame_list(const std::filesystem::path& path);

/// The `.vtu` files of a frame.
std::vector<std::filesystem::path> pieces_of(const ListedFrame& frame);

/// Some consecutive entries of a field.
struct FieldPart {
  SavedField field;
  int first = 0;
  int count = 1;
};

/// A frame's polynomials. A row has three coordinates, and then the entries of the chosen parts:
/// their values, or the lengths of their gradients. One rank's piece is in memory at a time.
class SavedFrame : public CellValues {
 public:
  enum class Wanted { Values, Gradients };
  static constexpr int first_column = 3;

  SavedFrame(const ListedFrame& frame, std::vector<FieldPart> parts, Wanted wanted);

  int dim() const { return dim_; }
  Box bounds() const;
  int order() const override { return order_; }
  void for_each_group(const Fineness& fineness,
                      const std::function<void(const CellGroup&)>& visit) const override;

 private:
  struct Piece {
    std::size_t number = 0;
    VtuPiece::Cells cells;
    std::vector<double> rows;
  };

  const Piece& load(std::size_t number) const;
  void evaluate(const Piece& piece, Shape shape, std::span<const std::size_t> first_points,
                std::span<const Point> points, const CellGroup::Visitor& visit) const;

  std::vector<std::filesystem::path> files_;
  std::vector<FieldPart> parts_;
  Wanted wanted_;
  std::size_t width_ = first_column;
  int dim_ = 0;
  int order_ = 1;
  mutable std::optional<Piece> loaded_;
};

}  // namespace dgcc::runtime
