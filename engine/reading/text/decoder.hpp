// The conversion of a file's bytes to UTF-8, a block at a time.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace sumforge::engine {

/// Appends the text of a block to `text`, and returns how many bytes it took. Unless the block is
/// the last, it may leave a few bytes at the end, with which the next block then starts.
using BlockDecoder =
    std::function<std::size_t(std::string_view block, bool is_last, std::string& text)>;

/// Makes a decoder for one pass over a file. It is empty for UTF-8, which needs none.
using DecoderMaker = std::function<BlockDecoder()>;

}  // namespace sumforge::engine
