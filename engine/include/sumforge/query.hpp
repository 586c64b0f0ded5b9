// Which subsets are meant, and how the engine may go about them.
#pragma once

#include <sumforge/numbers.hpp>

#include <chrono>
#include <functional>
#include <stop_token>
#include <variant>

namespace sumforge {

/// The most positions that a query can have.
inline constexpr std::uint32_t max_positions = 65536;

/// For Query::repeat: as often as the sum and the length allow.
inline constexpr std::uint64_t any_number = UINT64_MAX;
/// With repeats, the most that the greatest uses of all the positions may add up to.
inline constexpr std::uint32_t max_uses = 1 << 30;

/// Both ends included; an end left out is open. `5`, `{5, 9}`, `{5, std::nullopt}`, or `{}`: any.
template <class T>
struct Range {
  Range() = default;
  template <std::convertible_to<T> U>
  Range(const U& only) : min(only), max(only) {}
  Range(std::optional<T> least, std::optional<T> most) : min(least), max(most) {}

  std::optional<T> min;
  std::optional<T> max;
};

/// Another column, in which the same positions must add up to `sum`.
struct FurtherSum {
  /// One for each position, of up to 30 digits at their common decimals.
  std::vector<Decimal> values = {};
  Range<Decimal> sum = {};
};

/// A limit on the members from each group of positions. It counts every use, as a length does.
struct GroupLimit {
  /// The name of each position's group. Positions with equal names are one group.
  std::vector<std::string> groups = {};
  Range<std::int64_t> members = {};
  /// These groups have limits of their own, in place of `members`.
  std::vector<std::pair<std::string, Range<std::int64_t>>> exceptions = {};
};

/// A query may limit so many groups, and their number times the positions may be so much.
inline constexpr std::size_t max_groups = 1024;
inline constexpr std::size_t max_groups_by_positions = 1 << 23;

/// A subset's score is its sum, its length, or its total of a number for each position.
enum class Total { sum, length };
using Score = std::variant<Total, std::vector<Decimal>>;

/// How far a sum is above its target, or if negative below: an amount, plus a share of the target's
/// magnitude. The share for 2% is 0.02.
struct Deviation {
  Decimal amount = {};
  Decimal share = {};
};

/// A tolerance with two sides. The default allows no deviation.
struct Deviations {
  Deviation least = {};
  Deviation most = {};
};

/// A family of subsets. Positions start at 1; under `n`, position p holds the element p.
struct Query {
  /// The ground set: {1..n}, or else `values`, of up to 30 digits at their common decimals.
  std::uint32_t n = 0;
  std::vector<Decimal> values = {};

  Range<Decimal> sum = {};
  /// Widens `sum` at both ends.
  Decimal tolerance = {};
  Range<std::int64_t> length = {};
  /// Positions that every subset holds, and that none does.
  std::vector<std::uint32_t> include = {};
  std::vector<std::uint32_t> exclude = {};
  /// Subsets with the same values count once, as the one with the earliest positions.
  bool distinct = false;
  /// Of the subsets that the rest allows, only those whose sum is closest to this; on a tie, those
  /// of both sides.
  std::optional<Decimal> nearest = {};
  /// How often each position may be used. A length counts every use, and `include` asks for at
  /// least one. With repeats, a mask holds a Field for each position.
  std::uint64_t repeat = 1;
  /// In place of `repeat`, a number for each position.
  std::vector<std::uint64_t> repeat_by_position = {};
  /// With these, {1..n} is searched as a list is, and `distinct` tells apart the positions that
  /// differ in any column. `tolerance` and `nearest` apply to `sum` alone.
  std::vector<FurtherSum> also = {};

  // With any of the next five, {1..n} is searched as a list is.

  /// Each of these counts as a further sum for every group that it limits.
  std::vector<GroupLimit> each = {};
  /// With this, `sum` is a range of remainders, from 0 to less than the modulus.
  std::optional<Decimal> modulo = {};
  /// With one of these three, the listing has the best subsets first. The best for `around` are
  /// those whose sum is closest to it. `distinct` tells apart positions with different scores.
  std::optional<Score> maximize = {};
  std::optional<Score> minimize = {};
  std::optional<Decimal> around = {};
  /// These move the two ends of `sum`, beside `tolerance`.
  std::optional<Deviations> deviations = {};
};

/// Returns the names of the query's fields that are set, so that a caller can refuse those that it
/// has no use for. Both kinds of repeats are called "repeat".
SUMFORGE_API std::vector<std::string_view> fields_set(const Query& query);

/// What Query::nearest has come to.
struct Nearest {
  /// One, or on a tie two, ascending.
  std::vector<Decimal> sums;
  Decimal distance;
  /// If not, the time limit ran out and these are the best so far.
  bool proved = false;
};

/// Part `index`, from 0, of `count` disjoint parts of a listing.
struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;
};

struct Progress {
  std::uint64_t subsets = 0;
  /// Between 0 and 1, where it is known.
  std::optional<double> fraction;
  double seconds = 0;
};

struct Stats {
  std::string algorithm;
  /// How many threads the call was allowed.
  unsigned threads = 0;
  std::string simd;
  /// Delivered, or for a count, counted.
  Count subsets;
  /// Candidates looked at, as docs/algorithms.md defines them.
  std::uint64_t explored = 0;
  double seconds = 0;
  /// For sdg and ldg. The other elements were applied on the fly.
  std::optional<std::uint32_t> layers_stored;
  /// With Options::resume: the subsets that earlier calls had written, which `subsets` leaves out.
  std::optional<std::uint64_t> resumed_from;
  /// For a listing, the fingerprint of its plan. Shards add up to the whole only if theirs are
  /// equal.
  std::string plan = {};
  /// If the time limit has ended a listing that is best first, so many of its first subsets are
  /// proved. No other subset has a better score than `score_bound`, where that is known.
  std::optional<std::uint64_t> proved_subsets = {};
  std::optional<Decimal> score_bound = {};
};

struct Options {
  /// One of algorithms().
  std::string algorithm = "auto";

  // These four shape a listing. Counting, ranking and sampling ignore them.
  Count skip = {};
  std::optional<Count> limit = {};
  /// Divides what `skip` and `limit` leave.
  Shard shard = {};
  /// If false, subsets come in any order, which can be faster even on one thread, and a block sink
  /// is called from several threads at once.
  bool ordered = true;
  /// For write_file: keep checkpoints, and go on from the last one if there is any.
  bool resume = false;

  /// Zero: as many as the affinity mask and the cgroup's quota allow.
  unsigned threads = 0;
  /// In bytes. Zero: a safe share of what the machine and the cgroup allow.
  std::uint64_t memory = 0;
  std::optional<std::chrono::duration<double>> time_limit = {};
  std::stop_token stop = {};

  /// Called on the calling thread about ten times a second. Throwing ends the work.
  std::function<void(const Progress&)> on_progress = {};
  /// Told what a person would want to know, such as that the search will take years.
  std::function<void(std::string_view)> on_notice = {};
  /// Filled in when the call ends, also by an exception.
  Stats* stats = nullptr;
  /// With Query::nearest: called on the calling thread before any result, unless nothing matches.
  std::function<void(const Nearest&)> on_nearest = {};
  /// A listing calls this with Stats::plan, on the calling thread and before any result.
  std::function<void(std::string_view)> on_plan = {};
  /// For a listing: the name of a file from save_plan(), whose decisions and set-up it takes.
  std::string plan = {};
};

}  // namespace sumforge
