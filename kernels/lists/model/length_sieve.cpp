#include "kernels/lists/model/length_sieve.hpp"

#include <array>
#include <map>

#include "kernels/lists/model/endings.hpp"
#include "kernels/lists/model/reduced_problem.hpp"

namespace sumforge::kernels {
namespace {

constexpr Length most_sieved_length = 256;
constexpr double most_sieve_steps = 5e6;
// The table has 64-bit sums. The weights' magnitudes must add up to less than this.
constexpr std::int64_t beyond_sieved_sums = std::int64_t{1} << 60;
// Repeats can make very many lengths, so no more than this many are tried at each end.
constexpr int most_trimmed_lengths = 1 << 16;

// Tells whether one of the sums leaves this remainder.
bool has_remainder(Sums sums, Sum remainder, Sum modulus) {
  return modulo(remainder - sums.lo, modulus) < sums.size();
}

// The least and the greatest sum with each ending, among the subsets of one length.
struct EndingRow {
  EndingRow() {
    least.fill(2 * beyond_sieved_sums);
    greatest.fill(-2 * beyond_sieved_sums);
  }

  // Takes in the subsets of `shorter`, each with some more items whose sum lies in `added`.
  void add(const EndingRow& shorter, Sums added) {
    auto to = ending_of(added.lo);
    for (std::size_t from = 0; from < endings; ++from, to = to + 1 == endings ? 0 : to + 1) {
      least[to] = std::min(least[to], shorter.least[from] + static_cast<std::int64_t>(added.lo));
      greatest[to] =
          std::max(greatest[to], shorter.greatest[from] + static_cast<std::int64_t>(added.hi));
    }
  }

  bool reaches(Sums sums) const {
    for (std::size_t ending = 0; ending < endings; ++ending) {
      if (has_remainder(sums & Sums{least[ending], greatest[ending]}, ending, endings)) return true;
    }
    return false;
  }

  std::array<std::int64_t, endings> least;
  std::array<std::int64_t, endings> greatest;
};

}  // namespace

LengthSieve::LengthSieve(const Problem& problem) : sums_(problem.sums) {
  if (problem.items.empty()) return;
  remainder_ = std::ranges::min(problem.items, {}, [](const Item& item) {
                 return magnitude(item.weight);
               }).weight;
  stride_ = common_factor(problem.items, remainder_);
  if (has_telling_endings(problem)) sieve_by_endings(problem);
}

// Any k items with one ending give the same ending, and a sum between those of the k lightest and
// the k heaviest. So the table takes the items one ending at a time.
void LengthSieve::sieve_by_endings(const Problem& problem) {
  std::map<std::size_t, std::vector<Item>> by_ending;
  Sum total = 0;
  for (const Item& item : problem.items) {
    by_ending[ending_of(item.weight)].push_back(item);
    total += magnitude(item.total());
    if (total >= beyond_sieved_sums) return;
  }
  std::vector<Totals> classes;
  classes.reserve(by_ending.size());
  for (const auto& [ending, items] : by_ending) classes.emplace_back(items);
  const auto is_too_long = [&](Length longest) {
    Length choices = 0;
    for (const Totals& each : classes) choices += std::min(each.size(), longest);
    return static_cast<double>(choices * longest * endings) > most_sieve_steps;
  };
  const Length lengths =
      first_where(Length{1}, std::min(problem.lengths.hi, most_sieved_length) + 1, is_too_long);

  std::vector<EndingRow> rows(lengths);
  rows[0].least[0] = rows[0].greatest[0] = 0;
  for (const Totals& each : classes) {
    for (Length length = lengths - 1; length > 0; --length) {
      for (Length taken = 1; taken <= std::min(length, each.size()); ++taken)
        rows[length].add(rows[length - taken], each.reach(taken));
    }
  }
  for (const EndingRow& row : rows) fits_endings_.push_back(row.reaches(sums_));
}

bool LengthSieve::allows(Length length) const {
  if (length < std::ssize(fits_endings_) && !fits_endings_[length]) return false;
  // No weight is nearer to zero than `remainder_`, so the product is within the items' total.
  return stride_ == 1 || has_remainder(sums_, length * remainder_, stride_);
}

Lengths LengthSieve::trimmed(Lengths lengths) const {
  for (int i = 0; i < most_trimmed_lengths && !lengths.empty() && !allows(lengths.lo); ++i)
    ++lengths.lo;
  for (int i = 0; i < most_trimmed_lengths && !lengths.empty() && !allows(lengths.hi); ++i)
    --lengths.hi;
  return lengths;
}

}  // namespace sumforge::kernels
