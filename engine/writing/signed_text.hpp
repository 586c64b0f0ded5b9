// The frame of a checkpoint and of a saved plan: a first line with the file's kind and version, and
// a last line with a hash of all the lines above it.
#pragma once

#include <filesystem>
#include <string>

namespace sumforge::engine {

struct SignedText {
  int version = 1;
  /// The lines between the first and the last.
  std::string body;
};

/// `kind` is a word such as "checkpoint". Throws for a file that is damaged, with `remedy` after
/// the cause, and for a version above `newest`.
SignedText load_signed(const std::filesystem::path& path, std::string_view kind, int newest,
                       std::string_view remedy);

/// Replaces the file atomically, by way of `path` + ".new".
void save_signed(const std::filesystem::path& path, std::string_view kind, const SignedText& text);

}  // namespace sumforge::engine
