#include "runtime/output/plot/webp.h"

#include <fmt/core.h>
#include <webp/encode.h>
#include <webp/mux.h>

#include <memory>

#include "dgcc/error.h"
#include "runtime/output/own_files.h"

namespace dgcc::runtime {
namespace {

WebPData webp_data(const std::string& bytes) {
  return {reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()};
}

void require_webp(bool success) {
  if (!success) throw InputError("cannot compress the animation; draw a smaller one");
}

}  // namespace

std::string encode_webp(Image image) {
  WebPConfig config;
  WebPPicture picture;
  require_webp(WebPConfigInit(&config) != 0 && WebPPictureInit(&picture) != 0);
  // The quickest setting. More effort halves the file, in several times as long.
  config.lossless = 1;
  config.method = 0;
  config.quality = 30;
  for (Color& pixel : image.pixels) pixel |= 0xff000000;
  WebPMemoryWriter writer;
  WebPMemoryWriterInit(&writer);
  const std::unique_ptr<WebPMemoryWriter, decltype(&WebPMemoryWriterClear)> written(
      &writer, WebPMemoryWriterClear);
  picture.use_argb = 1;
  picture.argb = image.pixels.data();
  picture.width = picture.argb_stride = image.width;
  picture.height = static_cast<int>(image.pixels.size()) / image.width;
  picture.writer = WebPMemoryWrite;
  picture.custom_ptr = &writer;
  require_webp(WebPEncode(&config, &picture) != 0);
  return {reinterpret_cast<const char*>(writer.mem), writer.size};
}

std::string join_webp(const std::vector<WebpFrame>& frames) {
  const std::unique_ptr<WebPMux, decltype(&WebPMuxDelete)> mux(WebPMuxNew(), WebPMuxDelete);
  for (const WebpFrame& frame : frames) {
    const WebPMuxFrameInfo info{.bitstream = webp_data(frame.bytes),
                                .duration = frame.milliseconds,
                                .id = WEBP_CHUNK_ANMF,
                                .dispose_method = WEBP_MUX_DISPOSE_NONE,
                                .blend_method = WEBP_MUX_NO_BLEND};
    require_webp(WebPMuxPushFrame(mux.get(), &info, 0) == WEBP_MUX_OK);
  }
  const WebPMuxAnimParams endless{.bgcolor = 0xffffffff, .loop_count = 0};
  const std::string remark =
      fmt::format(R"(<x:xmpmeta xmlns:x="adobe:ns:meta/"><!-- {} --></x:xmpmeta>)", written_by);
  const WebPData chunk = webp_data(remark);
  WebPData file{};
  const std::unique_ptr<WebPData, decltype(&WebPDataClear)> assembled(&file, WebPDataClear);
  require_webp(WebPMuxSetAnimationParams(mux.get(), &endless) == WEBP_MUX_OK &&
               WebPMuxSetChunk(mux.get(), "XMP ", &chunk, 0) == WEBP_MUX_OK &&
               WebPMuxAssemble(mux.get(), &file) == WEBP_MUX_OK);
  return {reinterpret_cast<const char*>(file.bytes), file.size};
}

}  // namespace dgcc::runtime
