#pragma once

#include <vector>

#include "runtime/solver/cell_layout.h"

namespace dgcc::runtime {

/// Keeps what has been worked out for each own cell, for as long as it and its neighbours stay as
/// they are. So adapting works out only what has changed.
class CellMemo {
 public:
  /// After the mesh has changed.
  void follow(const CellLayout& layout);
  void forget() { records_.clear(); }
  /// Empty unless it is known.
  std::vector<double>& operator[](int cell) { return records_[cell - first_own_].entries; }

 private:
  struct Record {
    Leaf leaf;
    unsigned neighbours = 0;  ///< Each one's level, against the leaf's.
    std::vector<double> entries;
  };

  std::vector<Record> records_;
  int first_own_ = 0;
};

}  // namespace dgcc::runtime
