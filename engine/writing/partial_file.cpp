#include "engine/writing/partial_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <utility>

#include "engine/errors.hpp"

namespace sumforge::engine {

PartialFile::PartialFile(std::filesystem::path target)
    : target_(std::move(target)),
      file_(target_.string() + ".partial", O_RDWR | O_CREAT | O_NOFOLLOW) {
  const bool locked = flock(file_.descriptor(), LOCK_EX | LOCK_NB) == 0;
  if (!locked && errno != EWOULDBLOCK) fail_io("lock", file_.path());
  // The last holder of the lock may have renamed the file since it was opened here.
  struct stat opened {};
  struct stat named {};
  if (!locked || fstat(file_.descriptor(), &opened) != 0 ||
      stat(file_.path().c_str(), &named) != 0 || opened.st_ino != named.st_ino) {
    throw Error(Error::Kind::io, "another process is writing " + target_.string());
  }
  // Replacing a private file must not make it public.
  if (struct stat old{}; stat(target_.c_str(), &old) == 0) {
    fchmod(file_.descriptor(), (old.st_mode & ACCESSPERMS) | S_IRUSR | S_IWUSR);
  }
}

PartialFile::~PartialFile() {
  if (struct stat status{}; fstat(file_.descriptor(), &status) == 0 && status.st_size == 0)
    discard();
}

void PartialFile::require_room(double bytes) const {
  struct statvfs disk {};
  if (fstatvfs(file_.descriptor(), &disk) != 0 || disk.f_blocks == 0) return;
  const double room = static_cast<double>(disk.f_bavail) * static_cast<double>(disk.f_frsize) +
                      static_cast<double>(file_.size());
  if (bytes <= room) return;
  throw Error(Error::Kind::io, fmt::format("{} needs at least {}, but its disk has space for {}",
                                           target_.string(), size_text(bytes), size_text(room)));
}

void PartialFile::publish() {
  file_.sync();
  named_ = false;
  rename_durably(file_.path(), target_);
}

void PartialFile::discard() {
  if (std::exchange(named_, false)) unlink(file_.path().c_str());
}

}  // namespace sumforge::engine
