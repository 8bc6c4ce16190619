#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "runtime/mesh/shape.h"
#include "runtime/output/xml_head.h"

namespace dgcc::runtime {

/// A state variable, an output or `nu`, as a frame holds it.
struct SavedField {
  std::string name;
  std::vector<std::string> columns;
  int stride = 1;  ///< The values at each point, of which a vector's last may be padding.
  bool is_plotted = true;
};

/// Reads back what a VtuFile wrote, an array at a time. Every member throws InputError.
class VtuPiece {
 public:
  struct Cell {
    Shape shape = Shape::Interval;
    std::size_t first_point = 0;
  };
  struct Cells {
    int order = 1;
    std::vector<Cell> all;
  };

  explicit VtuPiece(std::filesystem::path path);

  std::vector<SavedField> fields() const;
  Cells cells() const;
  /// [point][3]
  std::vector<double> positions() const;
  /// [point][stride]
  std::vector<double> values(const SavedField& field) const;

 private:
  std::size_t count(const XmlElement& element, const char* attribute) const;
  template <class Value>
  std::vector<Value> read(const char* parent, const std::string& name, std::size_t size) const;

  std::filesystem::path path_;
  XmlHead head_;
  std::size_t points_ = 0;
  std::size_t cells_ = 0;
};

}  // namespace dgcc::runtime
