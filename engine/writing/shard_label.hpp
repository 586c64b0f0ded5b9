// Which shard of which listing a file holds, kept in an extended attribute so that the file's bytes
// stay the listing's. It stops one shard from replacing another that was given the same name.
#pragma once

#include <sumforge/writing.hpp>

#include "engine/runtime/run.hpp"
#include "engine/writing/file.hpp"

namespace sumforge::engine {

class ShardLabel {
 public:
  static constexpr const char* attribute = "user.sumforge.shard";

  ShardLabel(const Query& query, const Layout& layout, Options options);

  /// Throws if `target` holds another shard of this listing, and warns if that cannot be told.
  void check_replacing(const std::filesystem::path& target, Run& run) const;

  /// Once `file` is whole. Does nothing where the file system has no such attributes.
  void attach(const File& file) const;

 private:
  Shard shard_;
  /// A hash of what all the shards have in common.
  std::uint64_t listing_ = 0;
};

}  // namespace sumforge::engine
