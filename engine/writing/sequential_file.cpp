#include "engine/writing/sequential_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <climits>

#include "engine/runtime/errors.hpp"
#include "engine/writing/links.hpp"

namespace sumforge::engine {
namespace {

// The other end counts as stalled after this long. Longer would delay Ctrl-C; shorter would give up
// on a reader that is about to take the rest of a record.
constexpr int stall_milliseconds = 100;

// In a smaller pipe, the writer and the reader keep waiting for each other. A larger one gains
// nothing, and has less room to grow by when it has to take the rest of a write.
constexpr int pipe_bytes = 256 << 10;

constexpr int never_blocking = O_NONBLOCK | O_NOCTTY | O_CLOEXEC;

}  // namespace

SequentialFile::SequentialFile(std::filesystem::path path, Access access,
                               kernels::Supervisor& supervisor)
    : path_(std::move(path)), supervisor_(supervisor) {
  const bool reads = access == Access::read;
  const LinkEnd end = follow_links(path_);
  if (end.descriptor) {
    share(*end.descriptor, reads ? O_RDONLY : O_WRONLY);
  } else {  // Another process's position cannot be shared, so what it has written is added to.
    open_by_name(reads ? O_RDONLY : O_WRONLY | (end.is_open_file ? O_APPEND : 0));
  }
  if (descriptor_ < 0) fail_io("open", path_, reads ? Error::Kind::invalid : Error::Kind::io);
  if (const int size = fcntl(descriptor_, F_GETPIPE_SZ); !reads && size > 0 && size < pipe_bytes)
    fcntl(descriptor_, F_SETPIPE_SZ, pipe_bytes);
}

SequentialFile::~SequentialFile() { close(descriptor_); }

// O_NONBLOCK must not be set on a copy of a descriptor, since all who share it would get the flag.
void SequentialFile::share(int descriptor, int flags) {
  struct stat status {};
  if (fstat(descriptor, &status) != 0) return;
  if (const int mode = fcntl(descriptor, F_GETFL) & O_ACCMODE; mode != O_RDWR && mode != flags) {
    errno = EBADF;
    return;
  }
  // A pipe has no position, so it can be opened afresh, if its permissions allow.
  if (S_ISFIFO(status.st_mode) && flags == O_WRONLY) {
    descriptor_ = open(path_.c_str(), flags | never_blocking);
    if (descriptor_ >= 0) return;
  }
  if (S_ISSOCK(status.st_mode)) writing_ = Writing::as_socket;
  if (S_ISFIFO(status.st_mode) || isatty(descriptor) != 0) writing_ = Writing::in_small_parts;
  descriptor_ = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
}

void SequentialFile::open_by_name(int flags) {
  std::error_code ignored;
  const bool is_fifo = std::filesystem::is_fifo(path_, ignored);
  while ((descriptor_ = open(path_.c_str(), flags | never_blocking)) < 0 && is_fifo &&
         errno == ENXIO) {  // nobody reads it yet
    poll(nullptr, 0, stall_milliseconds / 10);
    supervisor_.poll();
  }
}

bool SequentialFile::becomes_ready(short event) const {
  pollfd watched{descriptor_, event, 0};
  return poll(&watched, 1, stall_milliseconds) > 0;
}

std::size_t SequentialFile::read(std::span<char> bytes) {
  std::size_t done = 0;
  while (done < bytes.size()) {
    supervisor_.poll();
    if (!becomes_ready(POLLIN)) continue;
    const ssize_t got = ::read(descriptor_, &bytes[done], bytes.size() - done);
    if (got == 0) break;
    if (got > 0) {
      done += static_cast<std::size_t>(got);
    } else if (errno != EINTR && errno != EAGAIN) {
      fail_io("read", path_, errno == EISDIR ? Error::Kind::invalid : Error::Kind::io);
    }
  }
  return done;
}

ssize_t SequentialFile::write_some(std::string_view bytes) const {
  if (writing_ == Writing::as_socket)
    return send(descriptor_, bytes.data(), bytes.size(), MSG_DONTWAIT);
  if (writing_ == Writing::in_small_parts) bytes = bytes.substr(0, PIPE_BUF);
  return ::write(descriptor_, bytes.data(), bytes.size());
}

void SequentialFile::wait_for_room(std::string_view rest) const {
  try {
    while (!becomes_ready(POLLOUT)) supervisor_.poll();
  } catch (...) {
    // Part of a line would look like a subset, so a pipe is enlarged to take the rest.
    const int size = fcntl(descriptor_, F_GETPIPE_SZ);
    if (size > 0 && fcntl(descriptor_, F_SETPIPE_SZ, size + rest.size() + PIPE_BUF) > 0) {
      [[maybe_unused]] const ssize_t put = ::write(descriptor_, rest.data(), rest.size());
    }
    throw;
  }
}

void SequentialFile::write(std::string_view bytes) {
  for (bool was_full = false; !bytes.empty();) {
    if (was_full || writing_ == Writing::in_small_parts) wait_for_room(bytes);
    const ssize_t put = write_some(bytes);
    if (put < 0 && errno != EINTR && errno != EAGAIN) fail_io("write", path_);
    if (put > 0) bytes.remove_prefix(static_cast<std::size_t>(put));
    was_full = !bytes.empty();
  }
}

}  // namespace sumforge::engine
