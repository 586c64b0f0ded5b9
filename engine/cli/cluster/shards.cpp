#include "cluster/shards.hpp"

#include <fmt/format.h>

#include "options/syntax.hpp"

namespace sumforge::cli {

Shard checked(Shard shard) {
  if (shard.index < shard.count) return shard;
  bad_usage(fmt::format("there is no shard {} of {}; they count from 0", shard.index, shard.count));
}

Shard parse_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) bad_usage(fmt::format("'{}' is neither I/N nor auto", text));
  return checked({parse_whole(text.substr(0, slash)), parse_whole(text.substr(slash + 1))});
}

std::string name_for_shard(std::string name, Shard shard) {
  const std::string index =
      fmt::format("{:0{}}", shard.index, std::to_string(shard.count - 1).size());
  for (std::size_t at = 0; (at = name.find(shard_placeholder)) != std::string::npos;) {
    name.replace(at, shard_placeholder.size(), index);
  }
  return name;
}

}  // namespace sumforge::cli
