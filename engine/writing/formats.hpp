// The formats, each as a route with something before and after it.
#pragma once

#include <sumforge/writing.hpp>

#include <array>

#include "engine/execution/route.hpp"
#include "engine/planning/slice.hpp"

namespace sumforge::engine {

/// In the order of Format. Checkpoints store them.
inline constexpr std::array<std::string_view, 6> format_names{"text", "bin",    "jsonl",
                                                              "csv",  "digest", "npy"};

inline Output output_of(const Layout& layout) {
  const Format format = layout.format;
  if (layout.compress) return Output::frames;
  return format == Format::bin || format == Format::npy || format == Format::digest ? Output::masks
                                                                                    : Output::text;
}

/// How far a listing has come.
struct Written {
  std::uint64_t subsets = 0;
  Word checksum = 0;
  std::uint64_t bytes = 0;
};

class Writer {
 public:
  /// Matches in CSV are numbered `first_match + 1`, then every `match_step`.
  Writer(const CheckedQuery& checked, const Layout& layout, const Run& run,
         std::uint64_t first_match = 0, std::uint64_t match_step = 1);

  /// Returns what comes before the first subset of a file with so many. Only the first shard has a
  /// header that would be wrong in the middle of the shards' files, if they were joined.
  std::string header(std::uint64_t subsets, bool is_first_shard = true) const;
  /// Returns what comes after the last subset.
  std::string footer(const Written& written) const;

  /// Sends the bytes to `sink` and keeps `written` up to date; `after` follows each delivery.
  Route route(const ByteSink& sink, Written& written, std::function<void()> after = {}) const;

 private:
  const CheckedQuery& checked_;
  Format format_;
  /// This is zero unless the output is compressed.
  std::uint64_t frame_subsets_ = 0;
  std::string header_;
  Encode encode_;
  bool sequential_ = false;
};

/// Returns the header of the format `npy`, whose size does not depend on the number of subsets.
std::string npy_start(const CheckedQuery& checked, bool is_compressed, std::uint64_t subsets);

/// Says who sees to the number of subsets in the header of the format `npy`.
enum class Destination {
  /// The subsets are counted first.
  stream,
  /// The caller writes the header again at the end.
  file,
};

/// Writes the slice's subsets, after those already `written`, and the footer.
void write_listing(const CheckedQuery& checked, const Layout& layout, const Slice& slice,
                   Destination destination, const ByteSink& sink, Written& written, Run& run);

/// No more than the bytes that the slice's subsets take; exact where that is quick to tell.
double least_bytes(const CheckedQuery& checked, const Layout& layout, const Slice& slice, Run& run);

}  // namespace sumforge::engine
