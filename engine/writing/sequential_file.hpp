// Something that exists already and is read or written from front to back: a file, a pipe, a device
// or an open descriptor. However long the other end keeps it waiting, the work can be stopped.
#pragma once

#include <filesystem>
#include <span>
#include <string_view>

#include "kernels/supervisor.hpp"

namespace sumforge::engine {

class SequentialFile {
 public:
  enum class Access { read, write };

  /// A name for one of this process's descriptors goes on from that descriptor's position.
  SequentialFile(std::filesystem::path path, Access access, kernels::Supervisor& supervisor);
  SequentialFile(const SequentialFile&) = delete;
  SequentialFile& operator=(const SequentialFile&) = delete;
  ~SequentialFile();

  /// Fills `bytes` unless the file ends first, and returns how many it read.
  std::size_t read(std::span<char> bytes);
  void write(std::string_view bytes);

 private:
  /// What keeps a write from sleeping in the system.
  enum class Writing {
    directly,       ///< a regular file, or one opened with O_NONBLOCK
    as_socket,      ///< MSG_DONTWAIT
    in_small_parts  ///< each part fits the room that poll(2) has just promised
  };

  void share(int descriptor, int flags);
  void open_by_name(int flags);
  bool becomes_ready(short event) const;
  void wait_for_room(std::string_view rest) const;
  ssize_t write_some(std::string_view bytes) const;

  std::filesystem::path path_;
  kernels::Supervisor& supervisor_;
  int descriptor_ = -1;
  Writing writing_ = Writing::directly;
};

}  // namespace sumforge::engine
