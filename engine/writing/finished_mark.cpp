#include "engine/writing/finished_mark.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include <array>
#include <charconv>
#include <sumforge/error.hpp>

#include "engine/runtime/errors.hpp"
#include "engine/runtime/fnv_hash.hpp"

namespace sumforge::engine {
namespace {

constexpr const char* finished_attribute = "user.sumforge.whole";

std::filesystem::path hidden_mark_of(const std::filesystem::path& target) {
  return target.parent_path() / ('.' + target.filename().string() + ".whole");
}

// The number of subsets follows this.
std::string start_of_mark(const struct stat& file, std::string_view description) {
  return fmt::format("{:016x} {}@{}.{:09} ", fnv_hash(description), file.st_size,
                     file.st_mtim.tv_sec, file.st_mtim.tv_nsec);
}

}  // namespace

void mark_as_finished(const File& file, const std::filesystem::path& target,
                      std::string_view description, std::uint64_t subsets) {
  struct stat status {};
  if (fstat(file.descriptor(), &status) != 0) return;
  const std::string mark = start_of_mark(status, description) + std::to_string(subsets) + '\n';
  if (fsetxattr(file.descriptor(), finished_attribute, mark.data(), mark.size(), 0) == 0) return;
  try {
    File(hidden_mark_of(target), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW).write(mark);
  } catch (const Error&) {
    return;  // the listing is whole all the same
  }
}

std::optional<std::uint64_t> finished_subsets(const std::filesystem::path& target,
                                              std::string_view description) {
  struct stat status {};
  if (stat(target.c_str(), &status) != 0) return std::nullopt;
  std::array<char, 128> text{};
  const std::span room = std::span(text).first(text.size() - 1);
  if (std::error_code ignored;
      getxattr(target.c_str(), finished_attribute, room.data(), room.size()) <= 0 &&
      std::filesystem::is_regular_file(hidden_mark_of(target), ignored))
    File(hidden_mark_of(target), O_RDONLY).read_at(0, room);
  const std::string_view mark = text.data();
  const std::string start = start_of_mark(status, description);
  if (!mark.starts_with(start) || !mark.ends_with('\n')) return std::nullopt;
  std::uint64_t subsets = 0;
  std::from_chars(mark.begin() + start.size(), mark.end(), subsets);
  return subsets;
}

}  // namespace sumforge::engine
