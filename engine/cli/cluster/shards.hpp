// --shard I/N, and the shards' file names.
#pragma once

#include <sumforge/sumforge.hpp>

namespace sumforge::cli {

/// Throws unless the index is below the count.
Shard checked(Shard shard);

/// "I/N".
Shard parse_shard(std::string_view text);

/// With each "{shard}" replaced by the index, padded so that the names sort in the shards' order.
std::string name_for_shard(std::string name, Shard shard);

inline constexpr std::string_view shard_placeholder = "{shard}";

}  // namespace sumforge::cli
