// Zstandard frames. A compressed listing is a row of frames, each of which holds whole subsets.
#pragma once

#include "engine/execution/route.hpp"

namespace sumforge::engine {

/// A frame holds up to about this many bytes before they are compressed. Larger frames compress a
/// little better, and take more memory on each thread.
inline constexpr std::size_t frame_bytes = 2 << 20;

/// Returns a function that adds a frame to a buffer. Each copy of it has a compressor of its own.
Pack frame_packer();

/// Returns a frame that holds fewer than 256 bytes as they are. Its size depends only on theirs, so
/// it can be replaced in a file later.
std::string as_uncompressed_frame(std::string_view bytes);

}  // namespace sumforge::engine
