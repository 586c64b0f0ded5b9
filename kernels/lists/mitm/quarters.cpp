#include "kernels/lists/mitm/quarters.hpp"

#include "kernels/lists/mitm/slab_join.hpp"
#include "kernels/lists/model/estimate.hpp"
#include "kernels/lists/tables/table_size.hpp"

namespace sumforge::kernels {
namespace {

// Sums up to here leave room in 64 bits for a sentinel, and for adding two of them.
constexpr double greatest_narrow_sum = 0x1p59;

// Sizes, as powers of two. They decide the order. An inner list has all but `outer_bits` of a half,
// up to a limit, and to a share of the memory. A slab should fit in the level 2 cache, but needs
// several entries for each of an outer list's, or most runs would be empty.
constexpr double outer_bits = 8;
constexpr double memory_per_inner_entry = 128;
constexpr double cached_slab_bits = 15;
constexpr double run_bits = 4;
constexpr double least_run_bits = 1;
constexpr double most_index_bits = 30;

// The forecast has these sizes and times for sums of 64 bits, and for wider ones.
struct KeyCost {
  double entry_bytes;
  double steps_per_half_subset;
};
constexpr KeyCost narrow_keys{20, 6};
constexpr KeyCost wide_keys{32, 12};

// The search is slower than that by a factor, which grows with each bit by which a slab outgrows
// the cache. The set-up takes these steps for each entry of the lists, and for each entry of the
// first slab, which is filled before any match.
constexpr double least_slowdown = 1.4;
constexpr double slowdown_per_slab_bit = 0.35;
constexpr double quarter_entry_steps = 45;
constexpr double first_slab_steps = 40;

// Returns the subsets of either half, as a power of two.
double half_bits(const ReducedProblem& reduced, const std::vector<ItemGroup>& groups) {
  TableSize size(reduced);
  for (std::size_t i = 0; i < groups.size(); i += reduced.repeats ? 2 : 1)
    size = size.with(groups[i]);
  return reduced.repeats ? size.bits() : size.bits() / 2;
}

// Estimates the subsets of a half that are no longer than the length.
double short_subsets(const ReducedProblem& reduced, std::span<const Item> half) {
  if (reduced.repeats) {
    const Length groups = std::ssize(groups_of(half));
    return choices(groups + reduced.length(), groups);
  }
  double subsets = 0;
  for (Length length = 0; length <= reduced.length(); ++length)
    subsets += choices(std::ssize(half), length);
  return subsets;
}

}  // namespace

Quarters::Quarters(const ReducedProblem& reduced, double memory, double most_inner_bits)
    : total(Totals(reduced.items).all()) {
  // Each item's offset outweighs all the sums, so a length is just another range of sums.
  offset = reduced.by_length ? total + 1 : 0;
  wide =
      static_cast<double>(total) * static_cast<double>(reduced.by_length ? reduced.uses() + 2 : 1) >
      greatest_narrow_sum;

  const std::vector<ItemGroup> groups = groups_of(reduced.items);
  fits = groups.size() <= items.size() * most_code_bits && can_add_offsets(total, reduced.uses());
  if (!fits) return;
  // Long inner lists make long runs, as far as the cache and the memory allow.
  const double half = half_bits(reduced, groups);
  const double inner = std::max(half / 2, std::min({half - outer_bits, most_inner_bits,
                                                    std::log2(memory / memory_per_inner_entry)}));
  // Neighbours go to different halves, so that the two have much the same sums.
  std::vector sizes(items.size(), TableSize(reduced));
  for (const ItemGroup& group : groups) {
    std::size_t quarter = bits[0] + bits[1] <= bits[2] + bits[3] ? 0 : 2;
    const TableSize longer = sizes[quarter + 1].with(group);
    const bool has_room = longer.can_be_tabulated() || !reduced.repeats;
    if (has_room && (longer.bits() <= inner + 0.5 || bits[quarter + 1] < bits[quarter])) ++quarter;
    items[quarter].insert(items[quarter].end(), group.items.begin(), group.items.end());
    sizes[quarter] = sizes[quarter].with(group);
    bits[quarter] = sizes[quarter].bits();
    fits = fits && sizes[quarter].can_be_tabulated();
  }
  slab_bits =
      std::ceil(std::max(std::min(half, cached_slab_bits), std::max(bits[0], bits[2]) + run_bits));
}

Quarters Quarters::within(const ReducedProblem& reduced, double memory, double most_inner_bits) {
  Quarters quarters(reduced, memory, most_inner_bits);
  if (quarters.fits) quarters.shrink_slab(memory);
  return quarters;
}

// A slab that is too large shrinks, as long as its runs are not mostly empty.
void Quarters::shrink_slab(double memory) {
  const double room = std::max(1.0, memory - list_bytes());
  const double fitting = std::floor(std::log2(room / SlabJoin<Sum>::bytes_per_entry));
  slab_bits = std::min(slab_bits,
                       std::max(fitting, std::ceil(std::max(bits[0], bits[2]) + least_run_bits)));
}

bool Quarters::too_long() const {
  return !fits || std::max({slab_bits, bits[1], bits[3]}) > most_index_bits;
}

double Quarters::entries() const {
  return std::exp2(bits[0]) + std::exp2(bits[1]) + std::exp2(bits[2]) + std::exp2(bits[3]);
}

double Quarters::job_bytes() const { return std::exp2(slab_bits) * SlabJoin<Sum>::bytes_per_entry; }

double Quarters::list_bytes() const {
  return entries() * (wide ? wide_keys : narrow_keys).entry_bytes;
}

std::string Quarters::layout() const {
  std::string text = "slab " + std::to_string(static_cast<int>(slab_bits)) + " quarters";
  for (const std::vector<Item>& quarter : items) text += ' ' + std::to_string(quarter.size());
  return text;
}

SolverCost Quarters::cost(double half_subsets, double matches) const {
  const double slowdown =
      least_slowdown + slowdown_per_slab_bit * std::max(0.0, slab_bits - cached_slab_bits);
  const double each = (wide ? wide_keys : narrow_keys).steps_per_half_subset;
  return {.bytes = list_bytes() + job_bytes(),
          .setup = entries() * quarter_entry_steps + std::exp2(slab_bits) * first_slab_steps,
          .search = half_subsets * each * slowdown + matches * join_match_steps,
          .layout = layout()};
}

double half_subsets(const ReducedProblem& reduced, const Quarters& quarters) {
  std::vector<Item> half = quarters.items[1];
  half.insert(half.end(), quarters.items[0].begin(), quarters.items[0].end());
  std::stable_sort(half.begin(), half.end(),
                   [](const Item& a, const Item& b) { return a.weight < b.weight; });
  double subsets = estimate_subsets(reduced, half, {0, reduced.sums.hi}, std::nullopt);
  if (reduced.by_length) subsets = std::min(subsets, short_subsets(reduced, half));
  return subsets;
}

}  // namespace sumforge::kernels
