// An output replaces a file by being renamed over it. These make that act like writing into it.
#pragma once

#include "engine/runtime/run.hpp"
#include "engine/writing/file.hpp"

namespace sumforge::engine {

/// Throws if `target` exists and may not be written, or is marked read-only.
void require_writable(const std::filesystem::path& target);

/// Gives `successor` the owner, group, permissions and extended attributes of `target`, if that
/// exists. Tells of what cannot be carried over.
void inherit_attributes(const std::filesystem::path& target, File& successor, Run& run);

}  // namespace sumforge::engine
