#include "kernels/lists/tree/k_sum.hpp"

#include "kernels/lists/model/estimate.hpp"
#include "kernels/lists/tree/tree_jobs.hpp"
#include "kernels/lists/tree/tuple_filter.hpp"

namespace sumforge::kernels {
namespace {

// The forecast has these sizes and times. While a tuple is sorted, there may be a second copy of it
// and its sum. A lookup is slow once the table has left the cache.
constexpr double tuple_bytes =
    sizeof(Sum) + sizeof(Tuple) + index_bytes_per_sum + slots_per_sum * sizeof(std::uint16_t);
constexpr double tuple_steps = 60;
constexpr double most_cached_tuples = 1e5;
constexpr double cached_lookup_steps = 5;
constexpr double uncached_lookup_steps = 30;
// For a single sum, the filter settles most lookups, and several wait for memory at once.
constexpr double filtered_lookup_steps = 12;
constexpr double tuple_match_steps = 10;
constexpr double most_rejects_per_match = 1e6;

// When jobs are cut, a lookup that finds nothing counts as this share of one that finds a tuple.
constexpr double filtered_lookup_work = 1.0 / 16;

Length tuple_length(const ReducedProblem& reduced, double memory) {
  Length length = 0;
  while (length < std::min(reduced.length() / 2, longest_tuple) &&
         choices(reduced.uses(), length + 1) * tuple_bytes <= memory) {
    ++length;
  }
  return length;
}

// A source for SortedSums: the tuples of one length, in ascending order of their members.
class TupleSums {
 public:
  TupleSums(const ReducedProblem& reduced, Length length) : items_(reduced.items), length_(length) {
    if (length == 0) return;
    most_ = std::min(greatest_light_sum(reduced, length), Totals(items_).reach(length).hi);
    light_items_ =
        first_where(Length{0}, reduced.size(), [&](Length i) { return weight(i) > most_; });
  }

  double size() const { return choices(light_items_, length_); }
  Sum greatest() const { return most_; }

  // A part is the tuples whose heaviest member lies in a range.
  template <class Visitor>
  void visit(std::size_t part, std::size_t parts, Visitor visitor) const {
    Tuple tuple{};
    if (length_ == 0) return visitor(0, tuple);
    const auto first_of = [&](std::size_t later_part) {
      if (later_part == parts) return light_items_;
      const double before = size() * static_cast<double>(later_part) / static_cast<double>(parts);
      return first_where(Length{0}, light_items_,
                         [&](Length top) { return choices(top, length_) >= before; });
    };
    for (Length top = first_of(part), end = first_of(part + 1); top < end; ++top) {
      tuple[0] = static_cast<std::uint16_t>(top);
      complete(tuple, 1, weight(top), visitor);
    }
  }

 private:
  Sum weight(Length index) const { return items_[static_cast<std::size_t>(index)].weight; }

  // Only the heaviest member may be tied to an item outside the tuple.
  template <class Visitor>
  void complete(Tuple& tuple, std::size_t size, Sum sum, Visitor& visitor) const {
    if (size == static_cast<std::size_t>(length_)) return visitor(sum, tuple);
    const std::uint16_t last = tuple[size - 1];
    for (std::uint16_t index = 0; index < last && sum + weight(index) <= most_; ++index) {
      if (items_[index].tied && index + 1 != last) continue;
      tuple[size] = index;
      complete(tuple, size + 1, sum + weight(index), visitor);
    }
  }

  const std::vector<Item>& items_;
  Length length_;
  Sum most_ = 0;
  /// The items that are no heavier than `most_`.
  Length light_items_ = 0;
};

class TupleTable final : public LeafTable {
 public:
  TupleTable(const Tree& tree, Length length)
      : tree_(tree), length_(length), filter_(tree.reduced(), index_, length) {
    for (const Item& item : tree.reduced().items) {
      members_.push_back({item.pattern(1) << item.bit % word_bits,
                          static_cast<std::uint32_t>(item.bit / word_bits), item.tied});
    }
  }

  BuildSteps build_steps(Supervisor& supervisor) {
    const TupleSums tuples(tree_.reduced(), length_);
    const double hits = tuples.size() * static_cast<double>(tree_.reduced().sums.size()) /
                        static_cast<double>(tuples.greatest() + 1);
    work_per_lookup_ = std::min(1.0, filtered_lookup_work + hits);
    BuildSteps steps = index_.build_steps(tuples, supervisor);
    append(steps, filter_.build_steps(steps.back().parts, supervisor));
    return steps;
  }

  // The walk's last level is a loop here, since it has nearly all the nodes.
  bool ends(const Branch& branch) const override { return branch.length <= length_ + 1; }

  void finish(const Branch& branch, MaskView chosen, Emitter& out) const override {
    if (branch.length == 0) return out.emit(chosen);
    if (!ends(branch)) return;
    Lengths tops = tree_.tops(branch);
    const auto lookups = static_cast<std::uint64_t>(tops.size());
    TupleFilter::Batch batch;
    if (!tops.empty() && tops.hi + 1 == branch.items && tree_.item(tops.hi).tied) {
      batch[0] = static_cast<std::uint16_t>(tops.hi);  // the only tied item that may come next
      look_up(branch.sums, {batch.data(), 1}, chosen, out);
    }
    while (!tops.empty())
      look_up(branch.sums, {batch.data(), filter_.test(branch.sums, tops, batch)}, chosen, out);
    out.explore(lookups);
  }

  double work(const Branch& branch) const override {
    return work_per_lookup_ * tree_.choices_among(0, branch.items, branch.length - length_);
  }

 private:
  // This is what writing a match needs to know of an item.
  struct Member {
    Word flipped;
    std::uint32_t word;
    bool is_tied;
  };

  // The lookups of a batch wait for memory side by side. The tuples of one sum ascend by their
  // heaviest member, so the first that is too heavy ends them.
  void look_up(Sums sums, std::span<const std::uint16_t> tops, MaskView chosen,
               Emitter& out) const {
    const Tuple* const tuples = index_.values().data();
    std::array<std::array<const Tuple*, 2>, TupleFilter::batch_size> found;
    for (const std::uint16_t top : tops) index_.prefetch(sums.lo - tree_.item(top).weight);
    for (std::size_t i = 0; i < tops.size(); ++i) {
      const auto [first, last] = index_.find(sums - tree_.item(tops[i]).weight);
      found[i] = {tuples + first, tuples + last};
      __builtin_prefetch(tuples + first);
    }
    for (std::size_t i = 0; i < tops.size(); ++i) {
      const auto [first, last] = found[i];
      const Tuple* tuple = first;
      for (; tuple != last && (!sums.single() || (*tuple)[0] <= tops[i]); ++tuple) {
        if (follows(*tuple, tops[i])) emit(chosen, tops[i], *tuple, out);
      }
      out.explore(static_cast<std::uint64_t>(tuple - first));
    }
  }

  bool follows(const Tuple& tuple, Length top) const {
    const Length heaviest = tuple[0];
    return length_ == 0 || (heaviest < top && (!members_[heaviest].is_tied || heaviest + 1 == top));
  }

  void emit(MaskView chosen, Length top, const Tuple& tuple, Emitter& out) const {
    Word* const subset = out.next();
    const auto add = [&](Length index) { subset[members_[index].word] ^= members_[index].flipped; };
    std::ranges::copy(chosen, subset);
    add(top);
    for (Length i = 0; i < length_; ++i) add(tuple[i]);
    out.commit(1);
  }

  const Tree& tree_;
  Length length_;
  SumIndex<Tuple> index_;
  TupleFilter filter_;
  std::vector<Member> members_;
  double work_per_lookup_ = 1;
};

SolverCost forecast_k_sum(const ReducedProblem& reduced, const Matches& matches,
                          const SolverContext& context) {
  if (reduced.uses() > most_k_sum_uses) return impossible;
  const Length length = tuple_length(reduced, context.memory);
  const double tuples = choices(reduced.uses(), length);
  const Sum share =
      reduced.sums.lo / std::max<Length>(reduced.length(), 1) * (reduced.length() - length);
  const double lookups =
      estimate_subsets(reduced, reduced.items, {share, reduced.sums.hi}, reduced.length() - length);
  const double steps_each = tuples <= most_cached_tuples ? cached_lookup_steps
                            : reduced.sums.single()      ? filtered_lookup_steps
                                                         : uncached_lookup_steps;
  // A tuple with the right sum may hold items that are too heavy to follow the others.
  const double rejects = std::min(most_rejects_per_match, choices(reduced.length(), length));
  const Sums light{0, greatest_light_sum(reduced, length)};
  const double stored = estimate_subsets(reduced, reduced.items, light, length);
  return {.bytes = tuples * tuple_bytes,
          .setup = stored * tuple_steps,
          .search = lookups * steps_each + matches.unfiltered * (tuple_match_steps + rejects),
          .blind = true,
          .layout = "tuples " + std::to_string(length)};
}

SolverWork start_k_sum(const ReducedPointer& reduced, const SolverCost& /*forecast*/,
                       const SolverContext& context) {
  return start_with_tuples(reduced, tuple_length(*reduced, context.memory), context);
}

}  // namespace

// The walk and a tuple may share the uses of one value. There are no more of them than the length,
// which is short.
SolverWork start_with_tuples(const ReducedPointer& given, Length length,
                             const SolverContext& context) {
  const auto reduced = std::make_shared<const ReducedProblem>(with_an_item_for_each_use(*given));
  const auto tree = std::make_shared<const Tree>(reduced, 0, nullptr);
  const auto table = std::make_shared<TupleTable>(*tree, length);
  return {table->build_steps(context.supervisor), tree_jobs(tree, table, context)};
}

SolverCost worst_case_of_k_sum(const ReducedProblem& reduced, double wanted, double memory) {
  if (reduced.uses() > most_k_sum_uses) return impossible;
  const Length length = tuple_length(reduced, memory);
  const double tuples = choices(reduced.uses(), length);
  const double matches = std::min(wanted, choices(reduced.uses(), reduced.length()));
  return {.bytes = tuples * tuple_bytes,
          .setup = tuples * tuple_steps,
          .search = choices(reduced.uses(), reduced.length() - length) * cached_lookup_steps +
                    matches * tuple_match_steps};
}

const ListSolver k_sum{.name = "k-sum",
                       .forecast = forecast_k_sum,
                       .start = start_k_sum,
                       .step_cost = 8,
                       .step_cost_per_column = 4,
                       .needs_length = true,
                       .narrows = true};

}  // namespace sumforge::kernels
