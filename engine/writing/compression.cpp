#include "engine/writing/compression.hpp"

#include <zstd.h>

#include <cassert>

namespace sumforge::engine {
namespace {

// Higher levels are several times as slow, and make listings no smaller.
constexpr int compression_level = 1;

class FramePacker {
 public:
  FramePacker() = default;
  FramePacker(const FramePacker& /*other*/) {}
  FramePacker& operator=(const FramePacker&) = delete;
  ~FramePacker() { ZSTD_freeCCtx(context_); }

  // The frame is made in a buffer for the worst case, so that `out` need be no larger than it is.
  void operator()(std::string_view bytes, Buffer& out) {
    if (context_ == nullptr) start();
    const std::size_t most = ZSTD_compressBound(bytes.size());
    char* const frame = scratch_.room(most);
    const std::size_t size = ZSTD_compress2(context_, frame, most, bytes.data(), bytes.size());
    if (ZSTD_isError(size) != 0) throw std::bad_alloc();  // the room is enough, so memory is not
    out.append({frame, size});
  }

 private:
  void start() {
    context_ = ZSTD_createCCtx();
    if (context_ == nullptr) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_, ZSTD_c_compressionLevel, compression_level);
    ZSTD_CCtx_setParameter(context_, ZSTD_c_checksumFlag, 1);
  }

  ZSTD_CCtx* context_ = nullptr;
  Buffer scratch_;
};

}  // namespace

Pack frame_packer() { return FramePacker(); }

// RFC 8878 gives the layout: the magic number, a header that says that the size takes one byte,
// that size, and one raw block, which is marked as the last.
std::string as_uncompressed_frame(std::string_view bytes) {
  assert(bytes.size() < 256);
  const std::size_t block = bytes.size() << 3 | 1;
  std::string frame = "\x28\xb5\x2f\xfd\x20";
  for (const std::size_t byte : {bytes.size(), block, block >> 8, block >> 16})
    frame += static_cast<char>(byte);
  return frame.append(bytes);
}

}  // namespace sumforge::engine
