// The records of a listing in a file, whether or not it is compressed or has the header of `npy`.
//
// Both are told by their magic numbers. The format `bin` has no header, so its first mask could
// look like one. A start that is a subset of the family is therefore taken for a mask, unless the
// layout says otherwise.
#pragma once

#include <sumforge/writing.hpp>

#include "engine/checking/decompressor.hpp"
#include "engine/planning/checked_query.hpp"
#include "engine/writing/sequential_file.hpp"

namespace sumforge::engine {

class StoredListing {
 public:
  /// This and read() throw DamagedListing.
  StoredListing(const std::filesystem::path& path, const CheckedQuery& checked,
                const Layout& layout, Run& run);

  /// Tells whether the records are masks of this query, as far as the first one shows.
  bool starts_with_a_match();

  /// Fills `bytes` unless the records end first, and returns how many it read.
  std::size_t read(std::span<char> bytes);

 private:
  /// Returns the next bytes, fewer only at the end, and leaves them to be read.
  std::string_view peek(std::size_t size);
  std::size_t read_further(std::span<char> bytes);
  void take_npy_header();

  const CheckedQuery& checked_;
  SequentialFile file_;
  std::optional<Decompressor> decompressor_;
  std::string peeked_;
  /// The bytes that the header of `npy` promises, less those that have been read.
  std::optional<Sum> bytes_left_;
};

}  // namespace sumforge::engine
