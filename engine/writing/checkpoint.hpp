// The file beside a partial output that says how much of it is safely on the disk.
//
// docs/long-runs.md gives the format. Users keep these files, so every release reads versions 1
// and 2. Version 2 is written only where version 1 has no place for the state.
#pragma once

#include "engine/writing/file.hpp"
#include "engine/writing/formats.hpp"

namespace sumforge::engine {

struct Checkpoint {
  /// Returns the options that decide which subsets a listing has, and in which format.
  static std::string describe(const Query& query, const Layout& layout, const Options& options);
  /// Adds all else that decides the listing's bytes. For `stream`, there is nothing else.
  static std::string describe_fully(const Query& query, const Layout& layout,
                                    const Algorithm& algorithm, const Run& run);
  static std::filesystem::path path_for(const std::filesystem::path& target);

  /// Nothing if there is no such file. Throws if it is damaged or of a later version.
  static std::optional<Checkpoint> load(const std::filesystem::path& path);
  /// Replaces the file atomically.
  void save(const std::filesystem::path& path) const;

  /// A hash of the last few of the bytes that were written to `file`, by which to recognise it.
  std::uint64_t tail_of(const File& file) const;
  bool describes(const File& file) const {
    return file.size() >= written.bytes && tail_of(file) == tail;
  }

  std::string query;
  Written written;
  std::uint64_t tail = 0;
  /// Whether only the renaming is left.
  bool whole = false;
  /// So many bytes at the start of the file are written again at the end, so `tail` leaves them
  /// out.
  std::uint64_t head = 0;
  /// The lines of the run's journal.
  std::string journal = {};
};

}  // namespace sumforge::engine
