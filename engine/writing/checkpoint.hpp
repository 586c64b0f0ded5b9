// The file beside a partial output that says how much of it is safely on the disk.
//
// docs/long-runs.md gives the format. Users keep these files, so every release reads version 1.
#pragma once

#include "engine/writing/file.hpp"
#include "engine/writing/formats.hpp"

namespace sumforge::engine {

struct Checkpoint {
  /// Everything that decides the output's bytes, as one line.
  static std::string describe(const Query& query, const Layout& layout, const Options& options);
  static std::filesystem::path path_for(const std::filesystem::path& target);

  /// Nothing if there is no such file. Throws if it is damaged or of a later version.
  static std::optional<Checkpoint> load(const std::filesystem::path& path);
  /// Replaces the file atomically.
  void save(const std::filesystem::path& path) const;

  /// A hash of the last few of the first `bytes` of `file`, by which to recognise it.
  std::uint64_t tail_of(const File& file) const;
  bool describes(const File& file) const { return file.size() >= bytes && tail_of(file) == tail; }

  std::string query;
  Written written;
  std::uint64_t bytes = 0;
  std::uint64_t tail = 0;
  /// Whether only the renaming is left.
  bool whole = false;
};

}  // namespace sumforge::engine
