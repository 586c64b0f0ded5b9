// Proof that files hold a whole listing.
#pragma once

#include <sumforge/writing.hpp>

namespace sumforge {

struct Verdict {
  /// Whether the files hold each subset of the family exactly once, and nothing else.
  bool whole = false;
  /// The good records that were read.
  std::uint64_t subsets = 0;
  /// Unless whole: the first bad record, or how the count or the fingerprint differs.
  std::string difference;
};

/// The files are in the format `text`, showing values or positions, or `bin` or `npy`. They may be
/// compressed, and their records may be in any order. A wrong listing passes with a chance of at
/// most n / (2^61 - 2), where n is the most members that a subset can have.
SUMFORGE_API Verdict verify(const Query& query, const Layout& layout,
                            const std::vector<std::filesystem::path>& files,
                            const Options& options = {});

}  // namespace sumforge
