// Which resumable listing a whole file holds, so that running the same job again ends at once.
//
// The mark is an extended attribute. On a file system that has none, it is a hidden file beside the
// listing. It names the file's size and time of change too, so it lapses if anything else writes
// there.
#pragma once

#include <optional>

#include "engine/writing/file.hpp"

namespace sumforge::engine {

/// Marks `file`, which is about to be renamed to `target`. A failure only leaves it unmarked.
void mark_as_finished(const File& file, const std::filesystem::path& target,
                      std::string_view description, std::uint64_t subsets);

/// Returns the subsets in `target`, if it is marked with this description and has not changed.
std::optional<std::uint64_t> finished_subsets(const std::filesystem::path& target,
                                              std::string_view description);

}  // namespace sumforge::engine
