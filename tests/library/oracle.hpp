// Answers by brute force, which share no code with the engine, and ways to collect the engine's.
#pragma once

#include <sumforge/sumforge.hpp>

#include <array>
#include <ostream>
#include <random>

namespace sumforge {
inline std::ostream& operator<<(std::ostream& out, const Count& count) {
  return out << count.to_string();
}
inline std::ostream& operator<<(std::ostream& out, const Decimal& value) {
  return out << value.to_string();
}
std::ostream& operator<<(std::ostream& out, const Query& query);
}  // namespace sumforge

namespace sumforge::testing {

/// A listing's words, end to end.
using Words = std::vector<std::uint64_t>;
using Positions = std::vector<std::uint32_t>;
using Units = Decimal::Units;

inline constexpr std::array all_keys{By::sum,        By::length,      By::element,
                                     By::sum_length, By::sum_element, By::length_element};

constexpr bool has_sum(By keys) {
  return keys == By::sum || keys == By::sum_length || keys == By::sum_element;
}
constexpr bool has_length(By keys) {
  return keys == By::length || keys == By::sum_length || keys == By::length_element;
}
constexpr bool has_element(By keys) {
  return keys == By::element || keys == By::sum_element || keys == By::length_element;
}

/// Of a query of whole numbers, by position.
std::vector<Units> values_of(const Query& query);
/// The same family as a list, with the same fields.
Query as_list(Query query);
/// A list of values up to `most`, whose sum is that of the first `planted`.
Query planted_list(std::uint64_t seed, std::size_t size, std::int64_t most, std::size_t planted);

/// Tries all 2^n subsets of whole numbers. In the stream order.
Words brute_force(const Query& query);

/// Of {1..n} with this sum, and this length unless it is negative: by recursion, so n may be large.
/// In mask order.
std::vector<Positions> partitions(std::uint32_t n, std::int64_t sum, std::int64_t length = -1);

/// Rows of keys and count, as text.
using Rows = std::vector<std::string>;
std::string row_text(const Decimal& sum, std::int64_t length, std::int64_t element,
                     const Count& count);
Rows brute_force_rows(const Query& query, By keys);
Rows rows_of(const Query& query, By keys, const Options& options = {});

BlockSink appender(Words& words);
Words listed(const Query& query, const Options& options = {});
/// Nothing if the algorithm is "table" and the budget is too small for it. Any other failure
/// throws.
std::optional<Words> listed_if_it_fits(const Query& query, const Options& options);
/// The listings of all the shards, end to end.
Words listed_in_shards(const Query& query, std::uint64_t shards);
Words sampled(const Query& query, std::uint64_t draws, std::uint64_t seed,
              const Options& options = {});
std::string written(const Query& query, const Layout& layout, const Options& options = {});
std::vector<Positions> positions_of(const Words& words, std::uint32_t n);
Words sorted(Words words);
/// What skip and limit leave of a listing with one word for each subset.
Words window_of(const Words& all, std::int64_t skip, std::int64_t limit);
/// As the format `bin` has them.
std::string bytes_of(const Words& words);

/// The same for the same subsets in any order: their number, and the sum of a hash of each.
struct Fingerprint {
  void add(const Block& block);
  bool operator==(const Fingerprint&) const = default;

  std::uint64_t subsets = 0;
  std::uint64_t hashes = 0;
};
Fingerprint fingerprint_of(const Query& query, const Options& options = {});

/// The kind of Error that `work` throws, if any.
std::optional<Error::Kind> failure_of(const std::function<void()>& work);
/// Whether listing it fails as invalid.
bool is_refused(const Query& query, const Options& options = {});

/// The rounds of a seeded test. Under a sanitizer, which makes each ten times as slow, it is the
/// first few of them.
constexpr int scaled_down(int rounds) {
#ifdef NDEBUG
  return rounds;
#else
  return rounds / 5 + 1;
#endif
}

/// The rounds that SUMFORGE_SOAK asks for, or else `usual`.
int soak_rounds(int usual);

/// The algorithms that take a list, with "auto".
std::vector<std::string> list_kernels();

/// Every sum of {1..n}, with no length and with each length.
std::vector<Query> every_class(std::uint32_t n);

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}
  std::int64_t between(std::int64_t lo, std::int64_t hi) {
    return lo + static_cast<std::int64_t>(engine_() % static_cast<std::uint64_t>(hi - lo + 1));
  }
  bool one_in(std::int64_t n) { return between(1, n) == 1; }

  /// Of {1..n}, with any mix of single values, ranges, open ends and fixed positions.
  Query query(std::uint32_t largest_n);
  /// The same of a list, with signs, zeros, duplicates and values of any size.
  Query list_query(std::uint32_t longest);

 private:
  void constrain(Query& query, const std::vector<std::int64_t>& values);

  std::mt19937_64 engine_;
};

}  // namespace sumforge::testing
