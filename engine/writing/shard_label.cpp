#include "engine/writing/shard_label.hpp"

#include <sys/stat.h>
#include <sys/xattr.h>

#include <array>
#include <sstream>

#include "engine/runtime/errors.hpp"
#include "engine/writing/checkpoint.hpp"

namespace sumforge::engine {
namespace {

// A label outlives the contents if another program writes into the file, so it names those too.
std::string version_of(const struct stat& file) {
  return fmt::format("{}@{}", file.st_size, file.st_mtime);
}

}  // namespace

ShardLabel::ShardLabel(const Query& query, const Layout& layout, Options options)
    : shard_(options.shard) {
  if (shard_.count == 1) return;
  options.shard.index = 0;
  std::string common = Checkpoint::describe(query, layout, options);
  for (const Decimal& value : query.values) common += ' ' + value.to_string();
  listing_ = fnv_hash(common);
}

void ShardLabel::check_replacing(const std::filesystem::path& target, Run& run) const {
  struct stat status {};
  if (shard_.count == 1 || stat(target.c_str(), &status) != 0 || status.st_size == 0) return;
  std::array<char, 128> label{};
  getxattr(target.c_str(), attribute, label.data(), label.size() - 1);
  std::uint64_t index = 0;
  std::uint64_t listing = 0;
  std::string version;
  std::istringstream(label.data()) >> index >> listing >> version;

  const bool known = version == version_of(status);
  if (known && index == shard_.index) return;
  if (!known || listing != listing_) {
    run.notice(fmt::format("shard {}/{} replaces {}, which was there already", shard_.index,
                           shard_.count, target.string()));
  } else {
    reject(
        "{0} holds shard {1}/{3}, which shard {2}/{3} would replace; give each shard a file of "
        "its own, or remove this one",
        target.string(), index, shard_.index, shard_.count);
  }
}

void ShardLabel::attach(const File& file) const {
  struct stat status {};
  if (shard_.count == 1 || fstat(file.descriptor(), &status) != 0) return;
  const std::string label = fmt::format("{} {} {}", shard_.index, listing_, version_of(status));
  fsetxattr(file.descriptor(), attribute, label.data(), label.size(), 0);
}

}  // namespace sumforge::engine
