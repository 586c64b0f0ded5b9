#include "engine/writing/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

#include "engine/planning/query_fields.hpp"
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

}  // namespace

std::string Checkpoint::describe(const Query& query, const Layout& layout, const Options& options) {
  std::string line;
  for (const QueryField& field : fields_in(query)) {
    line += field.text;
    // In this text, the format comes between the fields that are always there and the others.
    if (field.name == "length")
      line += fmt::format(" --format {}", format_names.at(static_cast<std::size_t>(layout.format)));
  }
  line.erase(0, 1);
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
