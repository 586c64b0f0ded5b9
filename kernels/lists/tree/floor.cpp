#include "kernels/lists/tree/floor.hpp"

#include <cmath>

#include "kernels/lists/model/estimate.hpp"
#include "kernels/lists/tables/table_size.hpp"
#include "kernels/lists/tree/floor_table.hpp"

namespace sumforge::kernels {
namespace {

constexpr double most_floor_bytes = 1e8;

// A length can be split between the floor and the rest in several ways. The estimate is for the
// likeliest, and this factor allows for the others.
constexpr double splits_of_a_length = 3;

}  // namespace

Floor::Floor(const ReducedProblem& reduced, double most_entries, double memory)
    : entry_bytes(index_bytes_per_sum + 2 * (sizeof(Sum) + sizeof(Code)) +
                  static_cast<double>(reduced.words() * sizeof(Word))) {
  const double all = estimate_subsets(reduced, reduced.items, {0, reduced.sums.hi}, std::nullopt);
  const std::vector<ItemGroup> groups = groups_of(reduced.items);
  const Length free_items = reduced.repeats ? std::ssize(groups) : reduced.size();
  const double useful = reduced.by_length
                            ? std::min(all, choices(reduced.uses(), free_items, reduced.length()))
                            : all;
  // With repeats, most pairs of an entry and a lookup are too heavy, so there are more of each.
  const double balanced = reduced.repeats ? std::pow(useful, 2.0 / 3) : std::sqrt(useful);
  const double most =
      std::min({most_entries, 2 * balanced, std::min(memory, most_floor_bytes) / entry_bytes});
  TableSize size(reduced);
  for (const ItemGroup& group : groups) {
    size = size.with(group);
    if (size.subsets() > most || !size.can_be_tabulated()) break;
    items += group.items.size();
    uses += group.copies;
    total += group.total();
    entries = size.subsets();
  }
}

double Floor::lookups(const ReducedProblem& reduced) const {
  const auto heavy = std::span(reduced.items).subspan(items);
  const Sums sums{reduced.sums.lo - total, reduced.sums.hi};
  if (!reduced.by_length) return 1 + estimate_subsets(reduced, heavy, sums, std::nullopt);
  const Length most = std::min(reduced.length(), uses_of(heavy));
  const Length light = reduced.length() * uses / std::max<Length>(reduced.uses(), 1);
  return 1 + splits_of_a_length *
                 estimate_subsets(reduced, heavy, sums, std::min(most, reduced.length() - light));
}

}  // namespace sumforge::kernels
