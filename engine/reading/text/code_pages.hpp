// Text in a legacy encoding, which a file does not name.
#pragma once

#include <span>

#include "engine/reading/text/byte_source.hpp"
#include "engine/reading/text/decoder.hpp"

namespace sumforge::engine {

/// Making a decoder throws unless iconv knows the name, and the decoder throws for bytes that do
/// not fit the encoding.
DecoderMaker named_encoding(const std::string& name);

/// `expected` has words that the text is likely to hold. There is a notice unless the text is
/// plainly Windows-1252.
DecoderMaker likeliest_code_page(const ByteSource& bytes, std::span<const std::string> expected,
                                 std::vector<std::string>& notices);

}  // namespace sumforge::engine
