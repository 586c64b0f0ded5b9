// An open file whose every failure is an Error that names it.
#pragma once

#include <sumforge/error.hpp>

#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>

namespace sumforge::engine {

class File {
 public:
  /// `flags` are those of open(2). A file that cannot be opened is an error of this `kind`.
  File(std::filesystem::path path, int flags, Error::Kind kind = Error::Kind::io);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  const std::filesystem::path& path() const { return path_; }
  int descriptor() const { return descriptor_; }
  std::uint64_t size() const;

  /// Fills `bytes` unless the file ends first, and returns how many it read.
  std::size_t read(std::span<char> bytes);
  /// The same from `offset`, without moving the file's position.
  std::size_t read_at(std::uint64_t offset, std::span<char> bytes) const;
  void write(std::string_view bytes);
  /// Cuts the file to `size` and goes on from there.
  void truncate(std::uint64_t size);
  /// Returns once what was written is on the disk.
  void sync();

 private:
  std::filesystem::path path_;
  int descriptor_;
};

/// Renames, and returns once the new name is on the disk.
void rename_durably(const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace sumforge::engine
