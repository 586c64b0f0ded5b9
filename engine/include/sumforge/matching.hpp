// Many targets at once: which invoices does each payment settle? See docs/reconciling.md.
#pragma once

#include <sumforge/reading.hpp>
#include <sumforge/writing.hpp>

namespace sumforge {

struct MatchQuery {
  /// If both have groups, a target takes only items of its own group. Groups are compared without
  /// case or outer spaces, and any run of spaces of any kind counts as one. Without ids, a position
  /// is its own id.
  ValueList items = {};
  ValueList targets = {};
  /// How many items a target takes. It is never none.
  Range<std::int64_t> length = {};
  /// How far their sum may be from the target.
  Decimal tolerance = {};
  /// The target's date less each item's.
  Range<std::int64_t> days = {};
  /// The items' sum less the target may also be within these, beside `tolerance`.
  std::optional<Deviations> deviations = {};
};

/// What one target gets.
struct Match {
  /// Going by all the assignments that match the most targets.
  enum class Status {
    only,       ///< they all give it these items
    ambiguous,  ///< they differ; `items` are one choice, which may be none
    unmatched,  ///< none gives it any
    unproven,   ///< the time limit ran out; `items` are the best found, or none
  };

  Status status = Status::unproven;
  /// Positions from 1, ascending.
  std::vector<std::uint32_t> items = {};
};

/// Such as "only".
SUMFORGE_API const char* name_of(Match::Status status) noexcept;

/// One for each target, in their order. No item is in two, as many targets as can be are matched,
/// and fewer items are preferred. The time limit does not throw here, but leaves some unproven.
SUMFORGE_API std::vector<Match> match(const MatchQuery& query, const Options& options = {});

/// In the format `text`, which is a table for people, `csv` or `jsonl`.
SUMFORGE_API std::string match_report(const MatchQuery& query, const std::vector<Match>& matches,
                                      Format format = Format::text);

/// The same into a file, in the way of write_file().
SUMFORGE_API void write_match_report(const MatchQuery& query, const std::vector<Match>& matches,
                                     Format format, const std::filesystem::path& path,
                                     const Options& options = {});

}  // namespace sumforge
