// From a text file's bytes to its lines in UTF-8.
#pragma once

#include <sumforge/reading.hpp>

#include <functional>

#include "engine/reading/text/byte_source.hpp"

namespace sumforge::engine {

/// Returns the next block of a text, which lasts until the next call. The block is empty at the
/// end.
using TextCursor = std::function<std::string_view()>;

/// Starts a pass over a text. Each block consists of whole lines, and each line ends in '\n'.
using TextLines = std::function<TextCursor()>;

struct TextFile {
  TextLines lines;
  /// Whether each pass has to convert the bytes to UTF-8.
  bool is_converted;
};

/// The bytes and the budget must outlast the result. Throws for a file that is not text.
TextFile open_text(const ByteSource& bytes, const Reading& reading, ReadingBudget& budget,
                   std::vector<std::string>& notices);

}  // namespace sumforge::engine
