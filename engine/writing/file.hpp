// An open regular file whose every failure is an Error that names it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>

namespace sumforge::engine {

class File {
 public:
  /// `flags` are those of open(2).
  File(std::filesystem::path path, int flags);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  const std::filesystem::path& path() const { return path_; }
  int descriptor() const { return descriptor_; }
  std::uint64_t size() const;
  /// False once path() has been removed or given to another file.
  bool still_has_its_name() const;

  /// Fills `bytes` from `offset` unless the file ends first, and returns how many it read.
  std::size_t read_at(std::uint64_t offset, std::span<char> bytes) const;
  /// The disk starts on the bytes while more are being made, so that sync() has little to wait for.
  void write(std::string_view bytes);
  /// Replaces the first bytes of the file, and leaves its position where it is.
  void write_at_start(std::string_view bytes);
  /// Cuts the file to `size` and goes on from there.
  void truncate(std::uint64_t size);
  /// Returns once what was written is on the disk.
  void sync();
  /// Gives the name to a new, empty file and goes on with that. Whoever else has the old one open
  /// keeps it.
  void recreate();

 private:
  std::filesystem::path path_;
  int descriptor_;
  /// The bytes written since the disk was last set to work.
  std::size_t unstarted_ = 0;
};

inline std::filesystem::path folder_of(const std::filesystem::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

/// Renames, and returns once the new name is on the disk, as far as the folder lets that be told.
void rename_durably(const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace sumforge::engine
