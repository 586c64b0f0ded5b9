#include "engine/writing/shard_label.hpp"

#include <sys/stat.h>
#include <sys/xattr.h>

#include <array>
#include <charconv>
#include <sstream>

#include "engine/reading/text/text.hpp"
#include "engine/runtime/errors.hpp"
#include "engine/runtime/fnv_hash.hpp"
#include "engine/writing/checkpoint.hpp"

namespace sumforge::engine {
namespace {

// A label outlives the contents if another program writes into the file, so it names those too.
std::string version_of(const struct stat& file) {
  return fmt::format("{}@{}", file.st_size, file.st_mtime);
}

// This stands for the version while a file is still being written.
constexpr std::string_view unfinished_version = "partial";
constexpr std::string_view no_plan = "-";

struct StoredLabel {
  std::uint64_t index = 0;
  std::uint64_t listing = 0;
  std::string version;
  /// It is empty for a shard of {1..n}, and for one that version 1.0.0 wrote.
  std::string plan;
  /// These are zero in the labels of earlier releases.
  std::uint64_t count = 0;
  std::uint64_t query = 0;
};

// Returns nothing if the file has no label, or has been changed since it got one.
std::optional<StoredLabel> label_on(const std::filesystem::path& path) {
  std::array<char, 256> text{};
  struct stat status {};
  if (getxattr(path.c_str(), ShardLabel::attribute, text.data(), text.size() - 1) <= 0 ||
      stat(path.c_str(), &status) != 0)
    return std::nullopt;
  StoredLabel label;
  std::istringstream(text.data()) >> label.index >> label.listing >> label.version >> label.plan >>
      label.count >> label.query;
  if (label.plan == no_plan) label.plan.clear();
  const bool is_unfinished = label.version == unfinished_version && path.extension() == ".partial";
  return is_unfinished || label.version == version_of(status) ? std::optional(label) : std::nullopt;
}

// The name of a shard's file, as its runs of digits and of other characters.
struct ShardName {
  ShardName(std::string_view name, std::uint64_t index) {
    while (!name.empty()) {
      const auto differs = [&](char c) { return is_digit(c) != is_digit(name[0]); };
      const std::string_view run(name.begin(), std::ranges::find_if(name, differs));
      std::uint64_t number = 0;
      const bool is_number = std::from_chars(run.begin(), run.end(), number).ec == std::errc{};
      runs.push_back({std::string(run), is_number && number == index});
      name.remove_prefix(run.size());
    }
  }

  /// Tells whether both names hold their shards' numbers and yet differ elsewhere, as dfs-0 and
  /// mitm-1 do. Such files are of two runs that share a folder.
  bool is_of_another_run(const ShardName& other) const {
    const auto agree = [](const Piece& a, const Piece& b) {
      return a.text == b.text || (a.is_index && b.is_index);
    };
    return std::ranges::any_of(runs, &Piece::is_index) &&
           std::ranges::any_of(other.runs, &Piece::is_index) &&
           !std::ranges::equal(runs, other.runs, agree);
  }

  struct Piece {
    std::string text;
    bool is_index;
  };
  std::vector<Piece> runs;
};

}  // namespace

ShardLabel::ShardLabel(const Query& query, const Layout& layout, Options options)
    : shard_(options.shard) {
  if (shard_.count == 1) return;
  options.shard.index = 0;
  std::string values;
  for (const Decimal& value : query.values) values += ' ' + value.to_string();
  listing_ = fnv_hash(Checkpoint::describe(query, layout, options) + values);
  options.shard.count = 1;
  query_ = fnv_hash(Checkpoint::describe(query, layout, options) + values);
}

void ShardLabel::check_replacing(const std::filesystem::path& target, Run& run) const {
  struct stat status {};
  if (shard_.count == 1 || stat(target.c_str(), &status) != 0 || status.st_size == 0) return;
  const std::optional<StoredLabel> label = label_on(target);
  if (label && label->query == query_ && label->count != shard_.count) {
    const std::string conflict =
        fmt::format("{} holds shard {}/{}, and this is shard {}/{}", target.string(), label->index,
                    label->count, shard_.index, shard_.count);
    if (run.options().resume)
      reject("{}; submit the whole job array again, or remove the old shards", conflict);
    return run.notice(conflict + ", which replaces it");
  }
  if (label && label->index == shard_.index) return;
  if (!label || label->listing != listing_) {
    run.notice(fmt::format("shard {}/{} replaces {}, which was there already", shard_.index,
                           shard_.count, target.string()));
  } else {
    reject(
        "{0} holds shard {1}/{3}, which shard {2}/{3} would replace; give each shard a file of "
        "its own, or remove this one",
        target.string(), label->index, shard_.index, shard_.count);
  }
}

// A shard labels its own file before it looks at the others. So of two that start at the same time,
// at least one sees the other.
void ShardLabel::join_siblings(std::string_view plan, const File& partial,
                               const std::filesystem::path& target, Run& run) {
  if (shard_.count == 1) return;
  plan_ = plan;
  write(partial, unfinished_version);
  const ShardName own(target.filename().string(), shard_.index);
  bool has_told_of_old_shard = false;
  std::error_code error;  // a folder for handing files in cannot be read
  for (std::filesystem::directory_iterator next(folder_of(target), error), end; next != end;
       next.increment(error)) {
    const std::filesystem::path name = next->path().filename();
    const std::optional<StoredLabel> label = label_on(next->path());
    if (!label || label->listing != listing_ || label->index == shard_.index) continue;
    const bool is_whole = label->version != unfinished_version;
    if (own.is_of_another_run({(is_whole ? name : name.stem()).string(), label->index})) continue;
    // A whole sibling has passed this check itself, which spares a look at thousands of others.
    if (label->plan == plan_ && is_whole) return;
    if (label->plan == plan_) continue;
    const std::string sibling = fmt::format(
        "{} holds shard {}/{}", (target.parent_path() / name).string(), label->index, shard_.count);
    if (!label->plan.empty()) {
      reject(
          "{} of the plan {}, but this shard's plan is {}, so together they would miss matches or "
          "repeat them; give every shard the same --plan, --memory, --algorithm and build of "
          "sumforge, or "
          "remove the shards of the other plan",
          sibling, label->plan, plan_);
    }
    if (!std::exchange(has_told_of_old_shard, true))
      run.notice(sibling + " from an earlier release, whose plan may differ; write it again");
  }
}

void ShardLabel::attach(const File& file) const {
  struct stat status {};
  if (shard_.count > 1 && fstat(file.descriptor(), &status) == 0) write(file, version_of(status));
}

void ShardLabel::write(const File& file, std::string_view version) const {
  const std::string label = fmt::format("{} {} {} {} {} {}", shard_.index, listing_, version,
                                        plan_.empty() ? no_plan : plan_, shard_.count, query_);
  fsetxattr(file.descriptor(), attribute, label.data(), label.size(), 0);
}

}  // namespace sumforge::engine
