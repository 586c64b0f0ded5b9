// Listings as bytes. docs/command-line.md describes the formats.
#pragma once

#include <sumforge/query.hpp>

#include <filesystem>

namespace sumforge {

enum class Format { text, bin, jsonl, csv, digest, npy };

/// From its name, such as "jsonl".
SUMFORGE_API Format parse_format(std::string_view name);

/// What stands for a member of a subset in `text` and `jsonl`.
enum class Show { values, positions, ids };

/// From its name, such as "ids".
SUMFORGE_API Show parse_show(std::string_view name);

struct Layout {
  Format format = Format::text;
  Show show = Show::values;
  /// One for each position. If there are none, a position is its own id.
  std::vector<std::string> ids = {};
  /// Whether the bytes are Zstandard frames, which `zstd -d` turns into those of the format.
  bool compress = false;
};

/// Called from any of the engine's threads, one at a time, with whole subsets.
using ByteSink = std::function<void(std::string_view)>;

/// Like list(), with the formatting spread over the threads too.
SUMFORGE_API std::uint64_t write(const Query& query, const Layout& layout, const ByteSink& sink,
                                 const Options& options = {});

/// These two write the draws of sample() and of sample_unseeded().
SUMFORGE_API void write_sample(const Query& query, std::uint64_t draws, std::uint64_t seed,
                               const Layout& layout, const ByteSink& sink,
                               const Options& options = {});
SUMFORGE_API void write_sample_unseeded(const Query& query, std::uint64_t draws,
                                        const Layout& layout, const ByteSink& sink,
                                        const Options& options = {});

/// Writes to `path` + ".partial", which is renamed once it is whole and on the disk. An output that
/// cannot fit there is refused first. A pipe, a device or a name for an open descriptor, such as
/// /dev/stdout, is written into directly.
SUMFORGE_API std::uint64_t write_file(const Query& query, const Layout& layout,
                                      const std::filesystem::path& path,
                                      const Options& options = {});

}  // namespace sumforge
