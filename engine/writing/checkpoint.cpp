#include "engine/writing/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <sstream>

#include "engine/runtime/errors.hpp"
#include "engine/runtime/fnv_hash.hpp"

namespace sumforge::engine {
namespace {

constexpr std::string_view signature = "sumforge checkpoint ";

std::string text_of(const Checkpoint& checkpoint) {
  const std::string body =
      fmt::format("{}1\nquery {}\nsubsets {}\ndigest {:016x}\nbytes {}\ntail {:016x}\nwhole {:d}\n",
                  signature, checkpoint.query, checkpoint.written.subsets,
                  checkpoint.written.checksum, checkpoint.bytes, checkpoint.tail, checkpoint.whole);
  return fmt::format("{}check {:016x}\n", body, fnv_hash(body));
}

std::string spelled(const Decimal& value) { return value.to_string(); }
std::string spelled(std::int64_t value) { return std::to_string(value); }

template <class T>
std::string spelled(const Range<T>& range) {
  return (range.min ? spelled(*range.min) : "") + ".." + (range.max ? spelled(*range.max) : "");
}

std::string spelled(const std::vector<std::uint32_t>& positions) {
  const std::set<std::uint32_t> ascending(positions.begin(), positions.end());
  return fmt::format("{}", fmt::join(ascending, ","));
}

}  // namespace

std::string Checkpoint::describe(const Query& query, const Layout& layout, const Options& options) {
  std::string line =
      fmt::format("-n {} --sum {} --length {} --format {}", query.n, spelled(query.sum),
                  spelled(query.length), format_names.at(static_cast<std::size_t>(layout.format)));
  if (query.tolerance != 0) line += " --tolerance " + spelled(query.tolerance);
  if (!query.include.empty()) line += " --include " + spelled(query.include);
  if (!query.exclude.empty()) line += " --exclude " + spelled(query.exclude);
  if (query.nearest) line += " --nearest " + spelled(*query.nearest);
  if (query.repeat != 1)
    line += " --repeat " + (query.repeat == any_number ? "any" : std::to_string(query.repeat));
  if (!query.repeat_by_position.empty()) {
    line += fmt::format(" --repeat each:{:016x}",
                        fnv_hash(fmt::format("{}", fmt::join(query.repeat_by_position, ","))));
  }
  for (const auto& [values, sum] : query.also) {
    std::string column;
    for (const Decimal& value : values) column += spelled(value) + ',';
    line += fmt::format(" --also {:016x}={}", fnv_hash(column), spelled(sum));
  }
  if (options.skip != 0) line += " --skip " + options.skip.to_string();
  if (options.limit) line += " --limit " + options.limit->to_string();
  if (options.shard.count > 1)
    line += fmt::format(" --shard {}/{}", options.shard.index, options.shard.count);
  if (layout.show == Show::ids)
    line += fmt::format(" --show ids:{:016x}",
                        fnv_hash(fmt::format("{}", fmt::join(layout.ids, "\n"))));
  return line;
}

std::filesystem::path Checkpoint::path_for(const std::filesystem::path& target) {
  return target.string() + ".checkpoint";
}

std::optional<Checkpoint> Checkpoint::load(const std::filesystem::path& path) {
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) return std::nullopt;
  File file(path, O_RDONLY);
  constexpr std::uint64_t beyond_any_checkpoint = 1 << 24;
  std::string text(std::min(file.size(), beyond_any_checkpoint), '\0');
  text.resize(file.read_at(0, text));

  Checkpoint checkpoint;
  std::istringstream lines(text);
  std::string key;
  int version = 0;
  lines >> key >> key >> version >> key >> std::ws;
  std::getline(lines, checkpoint.query);
  lines >> key >> checkpoint.written.subsets >> key >> std::hex >> checkpoint.written.checksum >>
      key >> std::dec >> checkpoint.bytes >> key >> std::hex >> checkpoint.tail >> key >>
      checkpoint.whole;
  if (text == text_of(checkpoint)) return checkpoint;
  if (text.starts_with(signature) && version > 1) {
    reject("the checkpoint {} has format version {}, which needs a later sumforge", path.string(),
           version);
  }
  reject("the checkpoint {} is damaged; remove it to start again", path.string());
}

void Checkpoint::save(const std::filesystem::path& path) const {
  File fresh(path.string() + ".new", O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);
  fresh.write(text_of(*this));
  fresh.sync();
  rename_durably(fresh.path(), path);
}

std::uint64_t Checkpoint::tail_of(const File& file) const {
  constexpr std::uint64_t tail_bytes = 4096;  // part of the format
  std::string last(std::min(bytes, tail_bytes), '\0');
  last.resize(file.read_at(bytes - last.size(), last));
  return fnv_hash(last);
}

}  // namespace sumforge::engine
