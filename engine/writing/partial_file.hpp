// An output under its temporary name, kept from other processes until it is whole.
#pragma once

#include "engine/writing/file.hpp"
#include "engine/writing/shard_label.hpp"

namespace sumforge::engine {

class PartialFile {
 public:
  /// Opens `target` + ".partial", creating it if need be. Its contents stay if the run resumes.
  /// Throws if `target` must not be replaced.
  PartialFile(std::filesystem::path target, ShardLabel label, Run& run);
  PartialFile(const PartialFile&) = delete;
  PartialFile& operator=(const PartialFile&) = delete;
  /// Leaves no empty file behind.
  ~PartialFile() { discard_if_empty(); }

  const std::filesystem::path& target() const { return target_; }
  File& file() { return file_; }

  /// Throws if a shard beside this one follows another plan.
  void join_siblings(std::string_view plan, Run& run) {
    label_.join_siblings(plan, file_, target_, run);
  }
  /// Throws if the disk has no room for the file to grow to `bytes`.
  void require_room(double bytes) const;

  /// A write that fails may have cut a record in two, and has likely filled the disk. So then the
  /// file is discarded.
  void write_or_discard(std::string_view bytes);

  /// Gives the file its final name.
  void publish();
  void discard();

 private:
  bool lock();
  [[noreturn]] void report_other_writer() const;
  void refuse_unfinished_run() const;
  void discard_if_empty();

  std::filesystem::path target_;
  ShardLabel label_;
  File file_;
};

}  // namespace sumforge::engine
