#include "engine/checking/decompressor.hpp"

#include <zstd.h>

namespace sumforge::engine {

Decompressor::Decompressor(ByteReader frames)
    : frames_(std::move(frames)),
      context_(ZSTD_createDCtx(), ZSTD_freeDCtx),
      buffer_(ZSTD_DStreamInSize(), '\0') {
  if (!context_) throw std::bad_alloc();
}

std::size_t Decompressor::read(std::span<char> bytes) {
  ZSTD_outBuffer out{bytes.data(), bytes.size(), 0};
  while (out.pos < out.size) {
    if (unread_.empty()) unread_ = {buffer_.data(), frames_(buffer_)};
    if (unread_.empty() && !is_within_frame_) break;
    // With no input left, zstd may still hold output.
    const std::size_t before = out.pos;
    ZSTD_inBuffer in{unread_.data(), unread_.size(), 0};
    const std::size_t result = ZSTD_decompressStream(context_.get(), &out, &in);
    if (ZSTD_isError(result) != 0)
      throw DamagedListing(std::string("its compressed data is damaged: ") +
                           ZSTD_getErrorName(result));
    is_within_frame_ = result != 0;
    if (unread_.empty() && is_within_frame_ && out.pos == before)
      throw DamagedListing("the file ends within a compressed frame");
    unread_.remove_prefix(in.pos);
  }
  return out.pos;
}

}  // namespace sumforge::engine
