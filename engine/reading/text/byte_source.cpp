#include "engine/reading/text/byte_source.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <sumforge/reading.hpp>

namespace sumforge::engine {
namespace {

// A smaller file is simply held. That also serves those in /proc, which misstate their size.
constexpr off_t least_file_left_on_disk = 1 << 18;

// Makes a system call again when a signal has interrupted it, and throws if it fails.
template <class Call>
std::size_t checked_call(Call call) {
  for (;;) {
    if (const auto result = call(); result >= 0) return static_cast<std::size_t>(result);
    if (errno != EINTR) throw Error(Error::Kind::io, std::generic_category().message(errno));
  }
}

struct stat status_of_file(int descriptor) {
  struct stat status {};
  checked_call([&] { return fstat(descriptor, &status); });
  return status;
}

// The file is read and not mapped, because the pages of a mapping count as the process's memory,
// and touching them is fatal once another process has cut the file short.
class FileOnDisk final : public ByteSource {
 public:
  FileOnDisk(int descriptor, const struct stat& status)
      : descriptor_(descriptor),
        status_(status),
        start_(std::clamp<off_t>(lseek(descriptor, 0, SEEK_CUR), 0, status.st_size)) {
    lseek(descriptor, 0, SEEK_END);
  }

  std::size_t size() const override { return static_cast<std::size_t>(status_.st_size - start_); }

  std::string_view read(std::size_t offset, std::size_t count, std::string& buffer) const override {
    buffer.resize(count);
    std::size_t done = 0;
    for (std::size_t got = 1; got > 0 && done < count; done += got) {
      const off_t from = start_ + static_cast<off_t>(offset + done);
      got = checked_call([&] { return pread(descriptor_, &buffer[done], count - done, from); });
    }
    const struct stat now = status_of_file(descriptor_);
    if (done < count || now.st_size != status_.st_size ||
        now.st_mtim.tv_sec != status_.st_mtim.tv_sec ||
        now.st_mtim.tv_nsec != status_.st_mtim.tv_nsec)
      throw Error(Error::Kind::io, "the file changed while it was being read");
    return buffer;
  }

 private:
  int descriptor_;
  struct stat status_;
  off_t start_;
};

}  // namespace

void ByteStore::append(std::string_view bytes) {
  size_ += bytes.size();
  while (fits_ && !bytes.empty()) {
    if (blocks_.empty() || blocks_.back().size() == block_bytes) {
      fits_ = memory_.try_cover((blocks_.size() + 1) * block_bytes);
      if (!fits_) {
        blocks_.clear();
        return memory_.release();
      }
      blocks_.emplace_back().reserve(block_bytes);
    }
    const std::string_view part = bytes.substr(0, block_bytes - blocks_.back().size());
    blocks_.back() += part;
    bytes.remove_prefix(part.size());
  }
}

void ByteStore::require_held(std::string_view what) const {
  if (!fits_) memory_.budget().refuse(size_ + block_bytes, what);
}

std::string_view ByteStore::read(std::size_t offset, std::size_t count, std::string& buffer) const {
  const auto part_at = [&](std::size_t at) {
    return std::string_view(blocks_.at(at / block_bytes))
        .substr(at % block_bytes, offset + count - at);
  };
  if (count == 0) return {};
  if (const std::string_view part = part_at(offset); part.size() == count) return part;
  buffer.clear();
  buffer.reserve(count);
  while (buffer.size() < count) buffer += part_at(offset + buffer.size());
  return buffer;
}

std::unique_ptr<ByteSource> bytes_of_file(int descriptor, ReadingBudget& budget) {
  const struct stat status = status_of_file(descriptor);
  if (S_ISREG(status.st_mode) && status.st_size >= least_file_left_on_disk)
    return std::make_unique<FileOnDisk>(descriptor, status);
  auto held = std::make_unique<ByteStore>(budget);
  std::string block(ByteSource::block_bytes, '\0');
  while (held->size() <= max_input_bytes) {
    const std::size_t got =
        checked_call([&] { return read(descriptor, block.data(), block.size()); });
    if (got == 0) {
      held->require_held("what comes through a pipe, which unlike a file cannot be read again");
      break;
    }
    held->append({block.data(), got});
  }
  return held;
}

}  // namespace sumforge::engine
