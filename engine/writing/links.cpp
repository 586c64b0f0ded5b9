#include "engine/writing/links.hpp"

#include <linux/magic.h>
#include <sys/vfs.h>

#include <charconv>

#include "engine/runtime/errors.hpp"
#include "engine/writing/file.hpp"

namespace sumforge::engine {
namespace {

namespace fs = std::filesystem;

// /proc/PID/fd, or the same for one thread.
bool lists_descriptors(const fs::path& folder) {
  struct statfs system {};
  return folder.filename() == "fd" && statfs(folder.c_str(), &system) == 0 &&
         system.f_type == PROC_SUPER_MAGIC;
}

std::optional<int> own_descriptor(const fs::path& folder, const std::string& entry) {
  std::error_code ignored;
  const std::string self = fs::canonical("/proc/self", ignored).string() + '/';
  int number = 0;
  const char* const end = entry.data() + entry.size();
  const auto parsed = std::from_chars(entry.data(), end, number);
  if (!folder.string().starts_with(self) || parsed.ec != std::errc{} || parsed.ptr != end)
    return std::nullopt;
  return number;
}

}  // namespace

LinkEnd follow_links(const fs::path& name) {
  constexpr int most_links = 40;  // as in Linux
  fs::path path = name;
  for (int links = 0; links <= most_links; ++links) {
    std::error_code error;
    const fs::path folder = fs::canonical(folder_of(path), error);
    if (lists_descriptors(folder)) return {path, true, own_descriptor(folder, path.filename())};
    const fs::path next = fs::read_symlink(path, error);
    if (error) return {path};
    path = path.parent_path() / next;
  }
  errno = ELOOP;
  fail_io("open", name);
}

}  // namespace sumforge::engine
