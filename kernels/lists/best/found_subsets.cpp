#include "kernels/lists/best/found_subsets.hpp"

#include <array>
#include <numeric>

namespace sumforge::kernels {
namespace {

constexpr std::uint32_t long_path = 0x7fff;
// Each pass of the sort takes this many bits of the keys. Their counts stay in the level 1 cache.
constexpr int radix_bits = 11;

void push_wide(std::vector<std::uint16_t>& codes, std::size_t number) {
  codes.push_back(static_cast<std::uint16_t>(number >> 16));
  codes.push_back(static_cast<std::uint16_t>(number));
}

std::uint32_t pop_wide(const std::uint16_t*& code) {
  code += 2;
  return std::uint32_t{code[-2]} << 16 | code[-1];
}

}  // namespace

FoundSubsets::FoundSubsets(PricedProblems problems, Sums costs)
    : problems_(std::move(problems)), costs_(costs) {
  assert(problems_.size() <= 2);
  while ((costs.hi - costs.lo) >> dropped_bits_ > UINT32_MAX) ++dropped_bits_;
}

void FoundSubsets::add(std::size_t problem, Sum cost, std::span<const Departure> path) {
  assert(costs_.contains(cost) && codes_.size() <= UINT32_MAX);
  entries_.push_back({static_cast<std::uint32_t>((cost - costs_.lo) >> dropped_bits_),
                      static_cast<std::uint32_t>(codes_.size())});
  codes_.push_back(static_cast<Code>(std::min<std::size_t>(path.size(), long_path) * 2 + problem));
  if (path.size() >= long_path) push_wide(codes_, path.size());
  for (const auto [variable, times] : path) {
    codes_.push_back(static_cast<Code>(variable));
    if (!problems_[problem]->is_one_bit(variable)) push_wide(codes_, times);
  }
}

void FoundSubsets::add(std::size_t problem, MaskView subset) {
  const PricedProblem& priced = *problems_[problem];
  add(problem, priced.cost().of(subset), priced.departures_of(subset));
}

void FoundSubsets::append(const FoundSubsets& other) {
  for (const auto [key, start] : other.entries_)
    entries_.push_back({key, static_cast<std::uint32_t>(start + codes_.size())});
  codes_.insert(codes_.end(), other.codes_.begin(), other.codes_.end());
}

template <class Visit>
const FoundSubsets::Code* FoundSubsets::for_each_departure(Entry entry, Visit visit) const {
  const PricedProblem& priced = problem_of(entry);
  const Code* code = &codes_[entry.start];
  std::uint32_t left = *code++ / 2U;
  if (left == long_path) left = pop_wide(code);
  for (; left > 0; --left) {
    const Code variable = *code++;
    visit(variable, priced.is_one_bit(variable) ? 1 : pop_wide(code));
  }
  return code;
}

// This is a radix sort from the lowest digit, so equal keys keep their order.
void FoundSubsets::sort_by_key(Supervisor& supervisor) {
  const auto greatest = static_cast<std::uint64_t>((costs_.hi - costs_.lo) >> dropped_bits_);
  std::vector<Entry> sorted(entries_.size());
  PollTimer timer(supervisor);
  for (int shift = 0; greatest >> shift != 0; shift += radix_bits) {
    const auto digit = [shift](Entry entry) {
      return entry.key >> shift & ((1U << radix_bits) - 1);
    };
    std::array<std::uint32_t, 1U << radix_bits> places{};
    for (const Entry entry : entries_) ++places[digit(entry)];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), 0U);
    timer.in_pieces(0, size(), 1, [&](std::size_t first, std::size_t end) {
      for (const Entry entry : std::span(entries_).subspan(first, end - first))
        sorted[places[digit(entry)]++] = entry;
    });
    entries_.swap(sorted);
  }
}

Sum FoundSubsets::cost_of(Entry entry) const {
  Sum cost = problem_of(entry).cost_of_base();
  for_each_departure(entry, [&](Code variable, std::uint32_t times) {
    cost += problem_of(entry).variables()[variable].cost * times;
  });
  return cost;
}

// The codes of two paths compare as the paths do.
void FoundSubsets::sort_exactly(std::span<Entry> entries, PollTimer& timer) const {
  struct Place {
    Sum cost;
    int problem;
    std::span<const Code> path;
    Entry entry;
  };
  std::vector<Place> places;
  for (const Entry entry : entries) {
    const Code* const first =
        &codes_[entry.start] + (codes_[entry.start] / 2U == long_path ? 3 : 1);
    const Code* const end = for_each_departure(entry, [](Code, std::uint32_t) {});
    places.push_back({cost_of(entry), codes_[entry.start] % 2, {first, end}, entry});
    timer.add(places.back().path.size());
  }
  std::ranges::sort(places, [&](const Place& a, const Place& b) {
    timer.add(10);
    if (a.cost != b.cost || a.problem != b.problem)
      return std::pair(a.cost, a.problem) < std::pair(b.cost, b.problem);
    return std::ranges::lexicographical_compare(a.path, b.path);
  });
  std::ranges::transform(places, entries.begin(), &Place::entry);
}

void FoundSubsets::keep_cheapest(std::size_t most) {
  if (size() <= most) return;
  std::ranges::nth_element(entries_, entries_.begin() + static_cast<std::ptrdiff_t>(most), {},
                           &Entry::key);
  entries_.resize(most);
}

void FoundSubsets::sort(bool is_in_walk_order, Supervisor& supervisor) {
  sort_by_key(supervisor);
  if (is_in_walk_order && dropped_bits_ == 0) return;
  PollTimer timer(supervisor);
  for (std::size_t first = 0, end = 0; first < size(); first = end) {
    while (end < size() && entries_[end].key == entries_[first].key) ++end;
    if (end - first > 1) sort_exactly(std::span(entries_).subspan(first, end - first), timer);
  }
}

void FoundSubsets::write(std::size_t index, std::span<Word> mask) const {
  const PricedProblem& priced = problem_of(entries_[index]);
  std::ranges::copy(priced.base(), mask.begin());
  for_each_departure(entries_[index], [&](Code variable, std::uint32_t times) {
    priced.depart(mask, variable, times);
  });
}

void FoundSubsets::emit(std::size_t first, std::size_t end, Emitter& out) const {
  constexpr std::size_t lookahead = 16;
  for (std::size_t index = first; index < end; ++index) {
    if (index + lookahead < end) __builtin_prefetch(&codes_[entries_[index + lookahead].start]);
    write(index, {out.next(), out.words()});
    out.commit(1);
  }
}

}  // namespace sumforge::kernels
