#include "engine/writing/replacing.hpp"

#include <fcntl.h>
#include <linux/limits.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "engine/runtime/errors.hpp"
#include "engine/writing/shard_label.hpp"

namespace sumforge::engine {
namespace {

// Access lists and the user's own attributes. The others vouch for the old contents.
void copy_extended_attributes(const std::filesystem::path& from, int to) {
  std::string names(XATTR_LIST_MAX, '\0');
  names.resize(std::max<ssize_t>(listxattr(from.c_str(), names.data(), names.size()), 0));
  std::string value(XATTR_SIZE_MAX, '\0');
  for (std::size_t at = 0; at < names.size(); at = names.find('\0', at) + 1) {
    const std::string name = &names[at];
    if (!(name.starts_with("user.") || name.starts_with("system.")) ||
        name == ShardLabel::attribute)
      continue;
    const ssize_t size = getxattr(from.c_str(), name.c_str(), value.data(), value.size());
    if (size >= 0) fsetxattr(to, name.c_str(), value.data(), size, 0);
  }
}

}  // namespace

void require_writable(const std::filesystem::path& target) {
  struct stat status {};
  if (stat(target.c_str(), &status) != 0) return;
  // The system would let root write it all the same.
  if ((status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) == 0)
    throw Error(Error::Kind::io, fmt::format("cannot write {}: it is read-only", target.string()));
  if (faccessat(AT_FDCWD, target.c_str(), W_OK, AT_EACCESS) != 0) fail_io("write", target);
  // In a folder like /tmp, only its owner or the file's may replace it.
  struct stat folder {};
  const uid_t user = geteuid();
  if (stat(folder_of(target).c_str(), &folder) == 0 && (folder.st_mode & S_ISVTX) != 0 &&
      user != 0 && user != folder.st_uid && user != status.st_uid) {
    errno = EPERM;
    fail_io("replace", target);
  }
}

void inherit_attributes(const std::filesystem::path& target, File& successor, Run& run) {
  struct stat old {};
  struct stat fresh {};
  const int descriptor = successor.descriptor();
  if (stat(target.c_str(), &old) != 0 || fstat(descriptor, &fresh) != 0) return;
  const auto tell = [&](std::string_view loss) {
    run.notice(fmt::format("{} is replaced by a new file, {}", target.string(), loss));
  };

  copy_extended_attributes(target, descriptor);
  // A later run must be able to open it to resume.
  mode_t mode = (old.st_mode & ACCESSPERMS) | S_IRUSR | S_IWUSR;
  if (old.st_gid != fresh.st_gid && fchown(descriptor, -1, old.st_gid) != 0) {
    mode = (mode & ~S_IRWXG) | (mode & S_IRWXO) << 3;  // the new group gets what everyone has
    tell("which cannot keep its group");
  }
  fchmod(descriptor, mode);
  if (old.st_uid != fresh.st_uid && fchown(descriptor, old.st_uid, -1) != 0)
    tell("which cannot keep its owner");
  if (old.st_nlink > 1) tell("so its other hard links keep the old contents");
}

}  // namespace sumforge::engine
