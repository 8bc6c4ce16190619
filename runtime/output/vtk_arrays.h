#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "runtime/output/atomic_file.h"
#include "runtime/output/deflate.h"

namespace dgcc::runtime {

/// The appended data of a VTK XML file: arrays as series of zlib blocks. The arrays are filled side
/// by side but stored one after another, so their blocks wait in a scratch file, not in memory.
/// The last array is stored first. meshio renumbers the offsets in the order of storage, finding
/// each as the first in the XML, so it would take a new offset there for an old one further down.
class VtkArrays {
 public:
  VtkArrays(const std::filesystem::path& scratch, int count);

  template <class T>
  void add(int array, const std::vector<T>& values) {
    add_bytes(array, {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)});
  }

  /// Ends the adding. Gives each array's offset in the appended data.
  std::vector<std::size_t> finish();
  std::uint32_t checksum() const { return checksum_; }
  void copy_to(AtomicFile& file) const;

 private:
  struct Block {
    std::size_t offset = 0;  ///< In the scratch file.
    std::size_t size = 0;
  };
  struct Array {
    std::string pending;
    std::size_t raw_bytes = 0;
    std::vector<Block> blocks;
  };

  void add_bytes(int index, std::string_view bytes);
  void compress_pending(Array& array);
  static std::vector<std::uint64_t> header(const Array& array);

  AtomicFile scratch_;
  std::vector<Array> arrays_;
  Deflater deflater_;
  std::uint32_t checksum_ = 0;
};

}  // namespace dgcc::runtime
