// Which shard of which listing a file holds, and by which plan. The label is an extended attribute,
// so that the file's bytes stay the listing's. It stops a shard from replacing another that was
// given the same name, and from being written beside one that it would not add up with.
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
  /// Takes the fingerprint of the plan by which this shard is dealt its jobs, and labels `partial`,
  /// which will become `target`, with it. Throws if another shard of this listing in the same
  /// folder, whole or not, follows another plan.
  void join_siblings(std::string_view plan, const File& partial,
                     const std::filesystem::path& target, Run& run);
  /// Labels `file` once it is whole. Does nothing where the file system has no such attributes.
  void attach(const File& file) const;

 private:
  void write(const File& file, std::string_view version) const;

  Shard shard_;
  /// A hash of what all the shards have in common.
  std::uint64_t listing_ = 0;
  /// This hash leaves out the number of shards too.
  std::uint64_t query_ = 0;
  std::string plan_;
};

}  // namespace sumforge::engine
