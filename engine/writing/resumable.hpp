// A listing into a file that a later call can take up where this one ends, however it ends.
#pragma once

#include "engine/writing/checkpoint.hpp"
#include "engine/writing/partial_file.hpp"

namespace sumforge::engine {

/// `description` is Checkpoint::describe's. Returns how many subsets the whole file has.
std::uint64_t write_resumably(const CheckedQuery& checked, const Layout& layout, const Slice& slice,
                              const std::string& description, PartialFile& partial, Run& run);

}  // namespace sumforge::engine
