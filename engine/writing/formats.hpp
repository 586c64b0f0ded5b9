// The five formats, each as a route with something before and after it.
#pragma once

#include <sumforge/writing.hpp>

#include <array>

#include "engine/execution/route.hpp"
#include "engine/planning/slice.hpp"

namespace sumforge::engine {

/// In the order of Format. Checkpoints store them.
inline constexpr std::array<std::string_view, 5> format_names{"text", "bin", "jsonl", "csv",
                                                              "digest"};

constexpr Output output_of(Format format) {
  return format == Format::bin || format == Format::digest ? Output::masks : Output::text;
}

/// How far a listing has come.
struct Written {
  std::uint64_t subsets = 0;
  Word checksum = 0;
};

class Writer {
 public:
  /// Matches in CSV are numbered `first_match + 1`, then every `match_step`.
  Writer(const CheckedQuery& checked, const Layout& layout, const Run& run,
         std::uint64_t first_match = 0, std::uint64_t match_step = 1);

  /// What comes before the first subset of a whole listing.
  std::string_view header() const { return header_; }
  /// What comes after the last.
  std::string footer(const Written& written) const;

  /// Sends the bytes to `sink` and keeps `written` up to date; `after` follows each delivery.
  Route route(const ByteSink& sink, Written& written, std::function<void()> after = {}) const;

 private:
  Format format_;
  std::string_view header_;
  Encode encode_;
  bool sequential_ = false;
};

/// Writes the slice's subsets, after those already `written`, and the footer.
void write_listing(const CheckedQuery& checked, const Layout& layout, const Slice& slice,
                   const ByteSink& sink, Written& written, Run& run,
                   const std::function<void()>& after_each = {});

/// No more than the bytes that the slice's subsets take; exact where that is quick to tell.
double least_bytes(const CheckedQuery& checked, const Layout& layout, const Slice& slice, Run& run);

}  // namespace sumforge::engine
