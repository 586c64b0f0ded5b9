// An output under its temporary name, locked against other processes until it is whole.
#pragma once

#include "engine/writing/file.hpp"

namespace sumforge::engine {

class PartialFile {
 public:
  /// Opens `target` + ".partial", creating it if need be, and changes nothing in it.
  explicit PartialFile(std::filesystem::path target);
  PartialFile(const PartialFile&) = delete;
  PartialFile& operator=(const PartialFile&) = delete;
  /// Leaves no empty file behind.
  ~PartialFile();

  const std::filesystem::path& target() const { return target_; }
  File& file() { return file_; }

  /// Throws if the disk has no room for the file to grow to `bytes`.
  void require_room(double bytes) const;

  /// Gives the file its final name.
  void publish();
  void discard();

 private:
  std::filesystem::path target_;
  File file_;
  bool named_ = true;  // whether the temporary name is still this file's
};

}  // namespace sumforge::engine
