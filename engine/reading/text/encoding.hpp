// Finds the encoding of a text file.
#pragma once

#include <sumforge/reading.hpp>

#include "engine/reading/text/byte_source.hpp"
#include "engine/reading/text/decoder.hpp"

namespace sumforge::engine {

DecoderMaker detect_encoding(const ByteSource& bytes, const Reading& reading,
                             std::vector<std::string>& notices);

}  // namespace sumforge::engine
