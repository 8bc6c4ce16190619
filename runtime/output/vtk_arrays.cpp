#include "runtime/output/vtk_arrays.h"

namespace dgcc::runtime {

constexpr std::size_t block_bytes = 1 << 17;

VtkArrays::VtkArrays(const std::filesystem::path& scratch, int count)
    : scratch_(scratch), arrays_(count) {}

void VtkArrays::add_bytes(int index, std::string_view bytes) {
  Array& array = arrays_[index];
  array.raw_bytes += bytes.size();
  while (!bytes.empty()) {
    const std::string_view part = bytes.substr(0, block_bytes - array.pending.size());
    array.pending += part;
    bytes.remove_prefix(part.size());
    if (array.pending.size() == block_bytes) compress_pending(array);
  }
}

void VtkArrays::compress_pending(Array& array) {
  const std::string_view block = deflater_.compress(array.pending);
  array.blocks.push_back({scratch_.size(), block.size()});
  scratch_.append(block);
  checksum_ = crc32(block, checksum_);
  array.pending.clear();
}

std::vector<std::uint64_t> VtkArrays::header(const Array& array) {
  std::vector<std::uint64_t> words = {array.blocks.size(), block_bytes,
                                      array.raw_bytes % block_bytes};
  for (const Block& block : array.blocks) words.push_back(block.size);
  return words;
}

std::vector<std::size_t> VtkArrays::finish() {
  std::vector<std::size_t> offsets(arrays_.size());
  std::size_t offset = 0;
  for (std::size_t i = arrays_.size(); i-- > 0;) {
    Array& array = arrays_[i];
    if (!array.pending.empty()) compress_pending(array);
    offsets[i] = offset;
    offset += header(array).size() * sizeof(std::uint64_t);
    for (const Block& block : array.blocks) offset += block.size;
  }
  return offsets;
}

void VtkArrays::copy_to(AtomicFile& file) const {
  std::string bytes;
  for (std::size_t i = arrays_.size(); i-- > 0;) {
    const Array& array = arrays_[i];
    const std::vector<std::uint64_t> words = header(array);
    file.append({reinterpret_cast<const char*>(words.data()), words.size() * sizeof words[0]});
    for (const Block& block : array.blocks) {
      bytes.resize(block.size);
      scratch_.read(block.offset, bytes);
      file.append(bytes);
    }
  }
}

}  // namespace dgcc::runtime
