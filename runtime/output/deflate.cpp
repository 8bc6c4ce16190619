#include "runtime/output/deflate.h"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

#include <algorithm>
#include <memory>

#include "dgcc/error.h"

namespace dgcc::runtime {
namespace {

/// ISA-L only reads its input, but does not say so.
std::uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<std::uint8_t*>(const_cast<char*>(text.data()));
}

}  // namespace

Deflater::Deflater() : workspace_(ISAL_DEF_LVL1_DEFAULT) {}

std::string_view Deflater::compress(std::string_view bytes) {
  // What does not shrink is stored, at five bytes for each 64 KiB.
  output_.resize(bytes.size() + bytes.size() / 1024 + 256);
  const auto stream = std::make_unique<isal_zstream>();
  isal_deflate_init(stream.get());
  stream->level = 1;  // Higher levels gain nothing on floating-point data.
  stream->level_buf = workspace_.data();
  stream->level_buf_size = workspace_.size();
  stream->gzip_flag = IGZIP_ZLIB;
  stream->next_out = bytes_of(output_);
  stream->avail_out = output_.size();
  const auto add = [&](std::string_view part, bool is_last) {
    stream->next_in = bytes_of(part);
    stream->avail_in = part.size();
    stream->flush = is_last ? NO_FLUSH : SYNC_FLUSH;
    stream->end_of_stream = is_last ? 1 : 0;
    return isal_deflate(stream.get()) == COMP_OK;
  };
  // A stream that begins in ISA-L's fast loop now and then depends on its own address. A few bytes
  // flushed first keep it out of there, so that equal data give equal files.
  const std::size_t head = std::min<std::size_t>(bytes.size(), 8);
  if (!add(bytes.substr(0, head), false) || !add(bytes.substr(head), true) ||
      stream->internal_state.state != ZSTATE_END) {
    throw Error("compression failed; this is a fault in dgcc");
  }
  return {output_.data(), stream->total_out};
}

bool inflate(std::string_view compressed, std::span<std::byte> bytes) {
  const auto stream = std::make_unique<inflate_state>();
  isal_inflate_init(stream.get());
  stream->crc_flag = ISAL_ZLIB;
  stream->next_in = bytes_of(compressed);
  stream->avail_in = compressed.size();
  stream->next_out = reinterpret_cast<std::uint8_t*>(bytes.data());
  stream->avail_out = bytes.size();
  return isal_inflate(stream.get()) == ISAL_DECOMP_OK && stream->block_state == ISAL_BLOCK_FINISH &&
         stream->avail_out == 0;
}

std::uint32_t crc32(std::string_view bytes, std::uint32_t earlier) {
  return crc32_gzip_refl(earlier, bytes_of(bytes), bytes.size());
}

}  // namespace dgcc::runtime
