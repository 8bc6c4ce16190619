#include "runtime/output/plot/png.h"

#include "runtime/output/deflate.h"
#include "runtime/output/own_files.h"

namespace dgcc::runtime {
namespace {

std::string big_endian(std::size_t value) {
  std::string bytes;
  for (const int shift : {24, 16, 8, 0}) bytes += static_cast<char>(value >> shift);
  return bytes;
}

std::string chunk(const std::string& type, std::string_view data) {
  const std::string body = type + std::string(data);
  return big_endian(data.size()) + body + big_endian(crc32(body));
}

/// Each row as its difference from the one above, which is mostly zero in a plot.
std::string filtered_rows(std::span<const std::uint32_t> pixels, int width) {
  constexpr char filter_up = 2;
  std::string rows(pixels.size() * 3 + pixels.size() / width, '\0');
  char* out = rows.data();
  for (std::size_t first = 0; first < pixels.size(); first += width) {
    *out++ = filter_up;
    for (std::size_t i = first; i < first + width; ++i) {
      const std::uint32_t pixel = pixels[i];
      const std::uint32_t above = first == 0 ? 0 : pixels[i - width];
      *out++ = static_cast<char>((pixel >> 16) - (above >> 16));
      *out++ = static_cast<char>((pixel >> 8) - (above >> 8));
      *out++ = static_cast<char>(pixel - above);
    }
  }
  return rows;
}

}  // namespace

std::string encode_png(std::span<const std::uint32_t> pixels, int width) {
  const std::string eight_bit_rgb = {8, 2, 0, 0, 0};
  const std::string dots_per_metre = big_endian(11811);  // 300 for each inch.
  return "\x89PNG\r\n\x1a\n" +
         chunk("IHDR", big_endian(width) + big_endian(pixels.size() / width) + eight_bit_rgb) +
         chunk("tEXt", std::string("Comment") + '\0' + written_by) +
         chunk("pHYs", dots_per_metre + dots_per_metre + '\1') +
         chunk("IDAT", Deflater().compress(filtered_rows(pixels, width))) + chunk("IEND", "");
}

}  // namespace dgcc::runtime
