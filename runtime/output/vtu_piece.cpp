#include "runtime/output/vtu_piece.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "runtime/output/deflate.h"
#include "runtime/output/solution.h"
#include "runtime/output/vtk_cells.h"
#include "support/text.h"

namespace dgcc::runtime {
namespace {

/// No zlib stream holds more than this many times its size.
constexpr std::size_t most_compression = 1032;

/// The files of release 0.1 do not name their columns.
std::vector<std::string> column_names(const XmlElement& array, int stride) {
  std::vector<std::string> names;
  std::istringstream listed(array["columns"]);
  for (std::string name; listed >> name;) names.push_back(name);
  if (!names.empty()) return names;
  if (stride == 1) return {array["Name"]};
  for (int i = 0; i < stride; ++i) {
    names.push_back(array["Name"] + "_" +
                    (stride == 3 ? std::string(1, "xyz"[i]) : std::to_string(i)));
  }
  return names;
}

}  // namespace

VtuPiece::VtuPiece(std::filesystem::path path) : path_(std::move(path)), head_(path_) {
  const auto piece = std::ranges::find(head_.elements, "Piece", &XmlElement::name);
  if (piece == head_.elements.end() || head_.data_offset == 0) throw_damaged(path_);
  points_ = count(*piece, "NumberOfPoints");
  cells_ = count(*piece, "NumberOfCells");
}

std::size_t VtuPiece::count(const XmlElement& element, const char* attribute) const {
  const long long value = parse_integer(element[attribute]).value_or(-1);
  if (value < 0 || value >= 1LL << 44) throw_damaged(path_);
  return value;
}

std::vector<SavedField> VtuPiece::fields() const {
  std::vector<SavedField> found;
  for (const XmlElement& array : head_.elements) {
    if (array.parent != "PointData") continue;
    const std::size_t stride = count(array, "NumberOfComponents");
    if (stride == 0 || stride > 1 << 16) throw_damaged(path_);
    found.push_back({array["Name"], column_names(array, static_cast<int>(stride)),
                     static_cast<int>(stride), array["plotted"] != "0" && array["Name"] != "nu"});
    if (found.back().columns.size() > stride) throw_damaged(path_);
  }
  if (std::ranges::none_of(found, &SavedField::is_plotted)) throw_damaged(path_);
  return found;
}

template <class Value>
std::vector<Value> VtuPiece::read(const char* parent, const std::string& name,
                                  std::size_t size) const {
  const auto array = std::ranges::find_if(head_.elements, [&](const XmlElement& element) {
    return element.parent == parent && element["Name"] == name;
  });
  std::error_code unreadable;
  const std::size_t file_bytes = file_size(path_, unreadable);
  if (array == head_.elements.end() || unreadable ||
      size / most_compression > file_bytes / sizeof(Value)) {
    throw_damaged(path_);
  }
  std::ifstream file(path_, std::ios::binary);
  file.seekg(static_cast<std::streamoff>(head_.data_offset + count(*array, "offset")));
  const auto take = [&]<class Word>(std::size_t words, Word) {
    if (words > file_bytes / sizeof(Word)) throw_damaged(path_);
    std::vector<Word> taken(words);
    file.read(reinterpret_cast<char*>(taken.data()), words * sizeof(Word));
    if (!file) throw_damaged(path_);
    return taken;
  };
  // The number of blocks, their size, and the last one's; then their compressed sizes.
  const std::vector<std::uint64_t> header = take(3, std::uint64_t{});
  std::vector<Value> values(size);
  std::span<std::byte> rest = std::as_writable_bytes(std::span(values));
  for (const std::uint64_t bytes : take(header[0], std::uint64_t{})) {
    const std::vector<char> block = take(bytes, char{});
    const std::size_t part = std::min<std::size_t>(header[1], rest.size());
    if (!inflate({block.data(), block.size()}, rest.first(part))) throw_damaged(path_);
    rest = rest.subspan(part);
  }
  if (!rest.empty()) throw_damaged(path_);
  return values;
}

VtuPiece::Cells VtuPiece::cells() const {
  constexpr int highest_order = 15;
  const auto types = read<std::uint8_t>("Cells", "types", cells_);
  const auto ends = read<std::uint64_t>("Cells", "offsets", cells_);
  Cells found;
  std::size_t first = 0;
  for (std::size_t i = 0; i < cells_; first = ends[i++]) {
    if (types[i] < vtk_lagrange_type(Shape::Interval) || types[i] > vtk_lagrange_type(Shape::Hex)) {
      throw_damaged(path_);
    }
    const auto shape = static_cast<Shape>(types[i] - vtk_lagrange_type(Shape::Interval));
    const auto fits = [&] { return first + node_count(shape, found.order) == ends[i]; };
    while (i == 0 && found.order < highest_order && !fits()) ++found.order;
    if (!fits() || ends[i] > points_) throw_damaged(path_);
    found.all.push_back({shape, first});
  }
  return found;
}

std::vector<double> VtuPiece::positions() const {
  return read<double>("Points", "Points", 3 * points_);
}

std::vector<double> VtuPiece::values(const SavedField& field) const {
  return read<double>("PointData", field.name, field.stride * points_);
}

}  // namespace dgcc::runtime
