#include "engine/writing/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "engine/runtime/errors.hpp"

namespace sumforge::engine {

// O_NONBLOCK means nothing to a regular file, but keeps a pipe in its place from stopping us here.
File::File(std::filesystem::path path, int flags)
    : path_(std::move(path)),
      descriptor_(open(path_.c_str(), flags | O_CLOEXEC | O_NONBLOCK, 0666)) {
  if (descriptor_ < 0) fail_io("open", path_);
}

File::~File() { close(descriptor_); }

std::uint64_t File::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail_io("examine", path_);
  return static_cast<std::uint64_t>(status.st_size);
}

bool File::still_has_its_name() const {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor_, &opened) == 0 && stat(path_.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

std::size_t File::read_at(std::uint64_t offset, std::span<char> bytes) const {
  std::size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t got =
        pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (got == 0) break;
    if (got < 0 && errno != EINTR) fail_io("read", path_);
    if (got > 0) done += static_cast<std::size_t>(got);
  }
  return done;
}

void File::write(std::string_view bytes) {
  // Enough for long requests to the disk, and a small part of any file that is worth the trouble.
  constexpr std::size_t writeback_bytes = 8 << 20;
  if (unstarted_ >= writeback_bytes) {
    sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);  // sync() reports any failure
    unstarted_ = 0;
  }
  unstarted_ += bytes.size();
  while (!bytes.empty()) {
    const ssize_t put = ::write(descriptor_, bytes.data(), bytes.size());
    if (put < 0 && errno != EINTR) fail_io("write", path_);
    if (put > 0) bytes.remove_prefix(static_cast<std::size_t>(put));
  }
}

void File::write_at_start(std::string_view bytes) {
  if (pwrite(descriptor_, bytes.data(), bytes.size(), 0) != std::ssize(bytes))
    fail_io("write", path_);
}

void File::truncate(std::uint64_t size) {
  const auto offset = static_cast<off_t>(size);
  if (ftruncate(descriptor_, offset) != 0 || lseek(descriptor_, offset, SEEK_SET) < 0) {
    fail_io("write", path_);
  }
}

void File::sync() {
  // EINVAL: the file system has no such notion, as some have none for folders.
  if (fdatasync(descriptor_) != 0 && errno != EINVAL) fail_io("write", path_);
}

void File::recreate() {
  unlink(path_.c_str());
  File fresh(path_, O_RDWR | O_CREAT | O_EXCL);
  std::swap(descriptor_, fresh.descriptor_);
}

void rename_durably(const std::filesystem::path& from, const std::filesystem::path& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0) fail_io("rename " + from.string() + " to", to);
  // Only a folder that can be read can be flushed, and one for handing files in cannot.
  const std::filesystem::path folder = folder_of(to);
  if (faccessat(AT_FDCWD, folder.c_str(), R_OK, AT_EACCESS) == 0)
    File(folder, O_RDONLY | O_DIRECTORY).sync();
}

}  // namespace sumforge::engine
