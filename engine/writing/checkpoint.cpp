#include "engine/writing/checkpoint.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

#include "engine/planning/query_fields.hpp"
#include "engine/runtime/errors.hpp"
#include "engine/runtime/fnv_hash.hpp"
#include "engine/writing/signed_text.hpp"

namespace sumforge::engine {
namespace {

std::string hash_of_ids(const Layout& layout) {
  return fmt::format("{:016x}", fnv_hash(fmt::format("{}", fmt::join(layout.ids, "\n"))));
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
  if (layout.show == Show::ids) line += " --show ids:" + hash_of_ids(layout);
  return layout.compress ? line + " --compress" : line;
}

std::string Checkpoint::describe_fully(const Query& query, const Layout& layout,
                                       const Algorithm& algorithm, const Run& run) {
  std::string line = describe(query, layout, run.options());
  if (algorithm.ranked) return line;
  line += fmt::format("{} --algorithm {}", list_text(query), algorithm.name);
  if (layout.show == Show::positions) line += " --show positions";
  if (layout.show != Show::ids && !layout.ids.empty() && layout.format == Format::csv)
    line += " --ids " + hash_of_ids(layout);
  if (run.saved_plan()) line += fmt::format(" --plan {:016x}", *run.saved_plan());
  return line;
}

std::filesystem::path Checkpoint::path_for(const std::filesystem::path& target) {
  return target.string() + ".checkpoint";
}

std::optional<Checkpoint> Checkpoint::load(const std::filesystem::path& path) {
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) return std::nullopt;
  const SignedText text = load_signed(path, "checkpoint", 2, "remove it to start again");
  Checkpoint checkpoint;
  Written& written = checkpoint.written;
  std::istringstream lines(text.body);
  std::string key;
  std::getline(lines >> key >> std::ws, checkpoint.query);
  lines >> key >> written.subsets >> key >> std::hex >> written.checksum >> key >> std::dec >>
      written.bytes >> key >> std::hex >> checkpoint.tail >> key >> std::dec >> checkpoint.whole;
  if (text.version > 1) lines >> key >> checkpoint.head;
  if (!lines) reject("the checkpoint {} is damaged; remove it to start again", path.string());
  checkpoint.journal.assign(std::istreambuf_iterator<char>(lines >> std::ws), {});
  return checkpoint;
}

void Checkpoint::save(const std::filesystem::path& path) const {
  SignedText text{.body = fmt::format(
                      "query {}\nsubsets {}\ndigest {:016x}\nbytes {}\ntail {:016x}\nwhole {:d}\n",
                      query, written.subsets, written.checksum, written.bytes, tail, whole)};
  if (head > 0 || !journal.empty())
    text = {2, fmt::format("{}head {}\n{}", text.body, head, journal)};
  save_signed(path, "checkpoint", text);
}

std::uint64_t Checkpoint::tail_of(const File& file) const {
  constexpr std::uint64_t tail_bytes = 4096;  // part of the format
  const std::uint64_t bytes = written.bytes;
  std::string last(std::min(bytes - std::min(head, bytes), tail_bytes), '\0');
  last.resize(file.read_at(bytes - last.size(), last));
  return fnv_hash(last);
}

}  // namespace sumforge::engine
