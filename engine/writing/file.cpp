#include "engine/writing/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "engine/errors.hpp"

namespace sumforge::engine {
namespace {

template <class ReadMore>
std::size_t read_fully(const std::filesystem::path& path, std::size_t size, ReadMore read_more) {
  std::size_t done = 0;
  while (done < size) {
    const ssize_t got = read_more(done);
    if (got == 0) break;
    if (got > 0) {
      done += static_cast<std::size_t>(got);
    } else if (errno != EINTR) {
      fail_io("read", path, errno == EISDIR ? Error::Kind::invalid : Error::Kind::io);
    }
  }
  return done;
}

}  // namespace

File::File(std::filesystem::path path, int flags, Error::Kind kind)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail_io("open", path_, kind);
}

File::~File() { close(descriptor_); }

std::uint64_t File::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail_io("examine", path_);
  return static_cast<std::uint64_t>(status.st_size);
}

std::size_t File::read(std::span<char> bytes) {
  return read_fully(path_, bytes.size(), [&](std::size_t done) {
    return ::read(descriptor_, &bytes[done], bytes.size() - done);
  });
}

std::size_t File::read_at(std::uint64_t offset, std::span<char> bytes) const {
  return read_fully(path_, bytes.size(), [&](std::size_t done) {
    return pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
  });
}

void File::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t put = ::write(descriptor_, bytes.data(), bytes.size());
    if (put < 0 && errno != EINTR) fail_io("write", path_);
    if (put > 0) bytes.remove_prefix(static_cast<std::size_t>(put));
  }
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

void rename_durably(const std::filesystem::path& from, const std::filesystem::path& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0) fail_io("create", to);
  File(to.has_parent_path() ? to.parent_path() : ".", O_RDONLY | O_DIRECTORY).sync();
}

}  // namespace sumforge::engine
