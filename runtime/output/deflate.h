// zlib streams and CRC-32 by ISA-L, which is several times as fast as zlib itself.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace dgcc::runtime {

class Deflater {
 public:
  Deflater();

  /// A whole zlib stream, valid until the next call.
  std::string_view compress(std::string_view bytes);

 private:
  std::vector<std::uint8_t> workspace_;
  std::string output_;
};

/// False unless `compressed` is a sound zlib stream of just as many bytes.
bool inflate(std::string_view compressed, std::span<std::byte> bytes);

/// Of what `earlier` covers and then these bytes.
std::uint32_t crc32(std::string_view bytes, std::uint32_t earlier = 0);

}  // namespace dgcc::runtime
