// A listing into a file that a later call can take up where this one ends, however it ends.
#pragma once

#include "engine/writing/checkpoint.hpp"
#include "engine/writing/partial_file.hpp"

namespace sumforge::engine {

/// `description` is Checkpoint::describe_fully's. `search` does what has to come before the
/// listing, such as finding the nearest sum, and is resumable too. Returns how many subsets the
/// whole file has.
std::uint64_t write_resumably(const CheckedQuery& checked, const Layout& layout, const Slice& slice,
                              const std::string& description, const std::function<void()>& search,
                              PartialFile& partial, Run& run);

}  // namespace sumforge::engine
