#include "engine/writing/partial_file.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "engine/runtime/errors.hpp"
#include "engine/runtime/resources.hpp"
#include "engine/writing/checkpoint.hpp"
#include "engine/writing/replacing.hpp"

namespace sumforge::engine {

PartialFile::PartialFile(std::filesystem::path target, ShardLabel label, Run& run)
    : target_(std::move(target)),
      label_(std::move(label)),
      file_(target_.string() + ".partial", O_RDWR | O_CREAT | O_NOFOLLOW) {
  const bool locked = lock();
  try {
    require_writable(target_);
    label_.check_replacing(target_, run);
    if (!run.options().resume) {
      refuse_unfinished_run();
      // Without locks, a file of our own keeps two runs' bytes apart, and the later run wins.
      if (!locked) file_.recreate();
    } else if (!locked) {
      run.notice(
          fmt::format("this file system has no locks, so see that only one process writes {}",
                      target_.string()));
    }
    inherit_attributes(target_, file_, run);
  } catch (...) {
    discard_if_empty();
    throw;
  }
}

// False on a file system without locks, such as many a cluster has.
bool PartialFile::lock() {
  const bool locked = flock(file_.descriptor(), LOCK_EX | LOCK_NB) == 0;
  // The last holder of the lock may have renamed the file since it was opened here.
  if ((!locked && errno == EWOULDBLOCK) || !file_.still_has_its_name()) report_other_writer();
  return locked;
}

void PartialFile::report_other_writer() const {
  throw Error(Error::Kind::io, "another process is writing " + target_.string());
}

void PartialFile::refuse_unfinished_run() const {
  const std::filesystem::path checkpoint = Checkpoint::path_for(target_);
  if (std::error_code ignored; !std::filesystem::exists(checkpoint, ignored)) return;
  reject(
      "an unfinished run has left the checkpoint {}; give --resume to go on with it, or remove it",
      checkpoint.string());
}

void PartialFile::require_room(double bytes) const {
  struct statfs disk {};
  if (fstatfs(file_.descriptor(), &disk) != 0 || disk.f_blocks == 0) return;
  double room = static_cast<double>(disk.f_bavail) * static_cast<double>(disk.f_frsize);
  if (disk.f_type == TMPFS_MAGIC) room = std::min(room, free_memory());
  room += static_cast<double>(file_.size());
  if (bytes <= room) return;
  throw Error(Error::Kind::io, fmt::format("{} needs at least {}, but its disk has space for {}",
                                           target_.string(), size_text(bytes), size_text(room)));
}

void PartialFile::write_or_discard(std::string_view bytes) {
  try {
    file_.write(bytes);
  } catch (...) {
    discard();
    throw;
  }
}

void PartialFile::publish() {
  file_.sync();
  label_.attach(file_);
  if (!file_.still_has_its_name()) report_other_writer();
  rename_durably(file_.path(), target_);
}

void PartialFile::discard() {
  if (file_.still_has_its_name()) unlink(file_.path().c_str());
}

void PartialFile::discard_if_empty() {
  if (struct stat status{}; fstat(file_.descriptor(), &status) == 0 && status.st_size == 0)
    discard();
}

}  // namespace sumforge::engine
