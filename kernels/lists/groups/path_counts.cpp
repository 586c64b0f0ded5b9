#include "kernels/lists/groups/path_counts.hpp"

#include <cassert>
#include <map>

#include "kernels/big.hpp"

namespace sumforge::kernels {
namespace {

// Each state costs this many steps beside its limbs, and a product this many for each limb.
constexpr double steps_per_state = 1;
constexpr double product_steps_per_limb = 10;

// A problem's sums and lengths are narrowed to what the other allows. A row that says no more than
// that would only multiply the states.
ConstraintSystem without_implied_rows(const Problem& problem) {
  ConstraintSystem system(problem);
  const auto free = [&](std::size_t row) {
    system.rows[row].sums = system.reach(system.rows[row].weights);
  };
  if (problem.hopeless()) return system;
  if (!problem.lengths_matter()) {
    free(ConstraintSystem::length_row);
  } else if (!problem.sums_matter()) {
    free(ConstraintSystem::sum_row);
  }
  return system;
}

// The number of paths for each state of one layer.
class PathLayer {
 public:
  PathLayer(const Trellis& trellis, std::size_t layer, Word each, Supervisor& supervisor)
      : limbs_(limbs_for(trellis.most_bits())), supervisor_(&supervisor), timer_(supervisor) {
    reset(trellis.states(layer));
    for (std::size_t i = 0; each != 0 && i < counts_.size(); i += limbs_) counts_[i] = each;
  }

  /// Makes it so many zeros. It keeps its memory if it can, since fresh pages cost more than a
  /// step.
  void reset(double states) {
    const std::size_t size = static_cast<std::size_t>(states) * limbs_;
    if (size > memory_.size()) {
      memory_ = {};
      memory_ = {size + size / 4, *supervisor_};
    }
    counts_ = memory_.first(size);
    timer_.fill<Word>(counts_, 0);
  }

  std::size_t size() const { return counts_.size() / limbs_; }
  mpz_class operator[](std::size_t state) const { return to_big(limbs_of(state)); }

  void add(std::size_t first, const PathLayer& other, std::size_t others_first, std::size_t size) {
    timer_.in_pieces(0, size, limbs_, [&](std::size_t begin, std::size_t end) {
      Word* const to = &counts_[(first + begin) * limbs_];
      mpn_add_n(to, to, other.limbs_of(others_first + begin).data(),
                static_cast<mp_size_t>((end - begin) * limbs_));
    });
  }

  /// Adds the product of a count here and one of the other layer to `total`.
  void add_product(mpz_class& total, std::size_t state, const PathLayer& other,
                   std::size_t others) {
    mpz_t a;
    mpz_t b;
    const auto size = static_cast<mp_size_t>(limbs_);
    mpz_addmul(total.get_mpz_t(), mpz_roinit_n(a, limbs_of(state).data(), size),
               mpz_roinit_n(b, other.limbs_of(others).data(), size));
    timer_.add(limbs_ * limbs_);
  }

 private:
  MaskView limbs_of(std::size_t state) const { return counts_.subspan(state * limbs_, limbs_); }

  std::size_t limbs_;
  Supervisor* supervisor_;
  TableArray<Word> memory_;
  std::span<Word> counts_;
  PollTimer timer_;
};

Cost cost_of_one_pass(const Trellis& trellis) {
  if (trellis.is_empty()) return {};
  const auto limbs = static_cast<double>(limbs_for(trellis.most_bits()));
  Cost cost;
  for (std::size_t k = 0; k < trellis.steps(); ++k) {
    const auto choices = static_cast<double>(trellis.variable(k).copies + 1);
    cost.bytes = std::max(cost.bytes, trellis.states(k + 1) * limbs * sizeof(Word));
    cost.steps += trellis.states(k) * choices * (limbs + steps_per_state);
  }
  return {2.5 * cost.bytes, cost.steps};
}

Cost cost_by_halves(const Trellis& trellis) {
  const double halvings = std::log2(trellis.steps() + 1) / 2;
  const Cost pass = cost_of_one_pass(trellis);
  return {pass.bytes * (halvings + 3), pass.steps * (halvings + 1)};
}

class PathCounter {
 public:
  PathCounter(const Trellis& trellis, Cost cost, Supervisor& supervisor)
      : trellis_(trellis), supervisor_(supervisor) {
    supervisor.require(cost.bytes, "the table of counts");
  }

  PathLayer start() const { return {trellis_, 0, 1, supervisor_}; }

  /// Turns the paths that lead to the states before a step into those that lead past it.
  void forwards(std::size_t step, PathLayer& paths) {
    spare_.reset(trellis_.states(step + 1));
    for_each_run(step, [&](Length, std::size_t from, std::size_t to, std::size_t size) {
      spare_.add(to, paths, from, size);
    });
    std::swap(paths, spare_);
  }

  /// Calls visit(step, completions) for each step in turn, with the number of ways to the end from
  /// each state after it.
  template <class Visit>
  void for_each_step(Visit visit) {
    if (trellis_.steps() > 0)
      by_halves(0, trellis_.steps(), {trellis_, trellis_.steps(), 1, supervisor_}, visit);
  }

  template <class Visit>
  void for_each_run(std::size_t step, Visit visit) const {
    for (Length uses = 0; uses <= trellis_.variable(step).copies; ++uses) {
      if (uses % 1024 == 0) supervisor_.poll();
      trellis_.for_each_run(step, uses, std::bind_front(visit, uses));
    }
  }

 private:
  // `after` may be `before` itself.
  void backwards(std::size_t step, const PathLayer& after, PathLayer& before) {
    spare_.reset(trellis_.states(step));
    for_each_run(step, [&](Length, std::size_t from, std::size_t to, std::size_t size) {
      spare_.add(from, after, to, size);
    });
    std::swap(before, spare_);
  }

  template <class Visit>
  void by_halves(std::size_t first, std::size_t end, const PathLayer& last, Visit& visit) {
    for (PathLayer middle = start(); first + 1 < end; first = (first + end) / 2) {
      for (std::size_t step = end; step-- > (first + end) / 2;)
        backwards(step, step + 1 == end ? last : middle, middle);
      by_halves(first, (first + end) / 2, middle, visit);
    }
    visit(first, last);
  }

  const Trellis& trellis_;
  Supervisor& supervisor_;
  PathLayer spare_ = start();
};

// A problem's subsets, grouped by their sum and length.
class PathTotals {
 public:
  PathTotals(const Problem& problem, Grouping by)
      : problem_(problem),
        by_(by),
        system_(without_implied_rows(problem)),
        sum_row_(problem.congruence ? system_.rows.size() - 1 : ConstraintSystem::sum_row),
        trellis_(system_, kept_rows()) {}

  const Trellis& trellis() const { return trellis_; }
  double most_groups() const {
    double groups = 1;
    for (const std::size_t row : kept_rows())
      groups *= trellis_.is_empty() ? 0 : trellis_.totals_of(row);
    return groups;
  }

  std::map<std::pair<Sum, Length>, mpz_class> count(Supervisor& supervisor) const {
    constexpr double row_bytes = 96;
    std::map<std::pair<Sum, Length>, mpz_class> totals;
    if (trellis_.is_empty()) return totals;
    PathCounter counter(trellis_, cost_of_one_pass(trellis_), supervisor);
    PathLayer paths = counter.start();
    for (std::size_t step = 0; step < trellis_.steps(); ++step) counter.forwards(step, paths);
    for (std::size_t state = 0; state < paths.size(); ++state) {
      if (const mpz_class count = paths[state]; count != 0) totals[keys_at(state)] += count;
      if (state % 4096 != 0) continue;
      supervisor.poll();
      supervisor.require(
          static_cast<double>(totals.size()) * (row_bytes + trellis_.most_bits() / 8),
          "the rows of the distribution");
    }
    return totals;
  }

  /// Returns the trellis of the subsets with these keys alone.
  Trellis only(Sum sum, Length length) const {
    ConstraintSystem system = system_;
    if (by_.sum) system.rows[sum_row_].sums = Sums{sum, sum} - remainder_of_base();
    if (by_.length) system.rows[ConstraintSystem::length_row].sums = {length, length};
    return Trellis(std::move(system));
  }

 private:
  std::vector<std::size_t> kept_rows() const {
    std::vector<std::size_t> kept;
    if (by_.sum) kept.push_back(sum_row_);
    if (by_.length) kept.push_back(ConstraintSystem::length_row);
    return kept;
  }

  Sum remainder_of_base() const {
    return problem_.congruence ? problem_.congruence->column.sum_of(problem_.base) : 0;
  }

  std::pair<Sum, Length> keys_at(std::size_t state) const {
    Sum sum = by_.sum ? trellis_.total_at(state, sum_row_) : 0;
    if (by_.sum && problem_.congruence)
      sum = remainder(sum + remainder_of_base(), problem_.congruence->modulus);
    return {sum, by_.length ? trellis_.total_at(state, ConstraintSystem::length_row) : 0};
  }

  const Problem& problem_;
  Grouping by_;
  ConstraintSystem system_;
  std::size_t sum_row_;
  Trellis trellis_;
};

// Returns how many paths hold each free position, by the first bit of its field.
std::map<std::uint32_t, mpz_class> paths_by_element(const Trellis& trellis,
                                                    Supervisor& supervisor) {
  std::map<std::uint32_t, mpz_class> holding;
  PathCounter counter(trellis, cost_by_halves(trellis), supervisor);
  PathLayer paths = counter.start();
  counter.for_each_step([&](std::size_t step, const PathLayer& completions) {
    const ItemGroup& variable = trellis.variable(step);
    std::vector<mpz_class> by_uses(static_cast<std::size_t>(variable.copies) + 1);
    counter.for_each_run(step,
                         [&](Length uses, std::size_t from, std::size_t to, std::size_t size) {
                           for (std::size_t i = 0; uses > 0 && i < size; ++i)
                             paths.add_product(by_uses[uses], from + i, completions, to + i);
                         });
    // Of tied items, the first is the last to be chosen.
    mpz_class with_more_uses;
    for (Length uses = variable.copies; const Item& item : variable.items) {
      for (std::uint32_t copy = 0; copy < item.copies; ++copy) with_more_uses += by_uses[uses--];
      holding[item.bit] = with_more_uses;
    }
    counter.forwards(step, paths);
  });
  return holding;
}

}  // namespace

Cost cost_of_drawing_paths(const Problem& problem) {
  return cost_by_halves(Trellis(without_implied_rows(problem)));
}

// Counting the elements of each group apart takes about as long as that many passes would.
Cost cost_of_counting_paths(const Problem& problem, Grouping by) {
  const PathTotals totals(problem, by);
  const Trellis& trellis = totals.trellis();
  if (!by.element) return cost_of_one_pass(trellis);
  const Cost each = cost_by_halves(trellis);
  const double groups = totals.most_groups();
  return {each.bytes,
          groups * (each.steps + product_steps_per_limb * cost_of_one_pass(trellis).steps)};
}

void tabulate_paths(const Problem& problem, Grouping by, Supervisor& supervisor,
                    const GroupSink& sink) {
  const PathTotals totals(problem, by);
  for (const auto& [keys, total] : totals.count(supervisor)) {
    const auto [sum, length] = keys;
    if (!by.element) {
      sink({sum, length}, total);
      continue;
    }
    auto holding = paths_by_element(totals.only(sum, length), supervisor);
    const mpz_class& all = total;
    for_each_bit(problem.base,
                 [&](std::size_t bit) { holding[static_cast<std::uint32_t>(bit)] = all; });
    for (const auto& [bit, count] : holding) {
      if (count != 0) sink({sum, length, bit}, count);
    }
  }
}

std::vector<Mask> paths_at(const Problem& problem, std::vector<mpz_class> ranks,
                           Supervisor& supervisor) {
  const Trellis trellis(without_implied_rows(problem));
  std::vector<Mask> subsets(ranks.size(), problem.base);
  std::vector<std::size_t> states(ranks.size());
  PathCounter counter(trellis, cost_by_halves(trellis), supervisor);
  counter.for_each_step([&](std::size_t step, const PathLayer& completions) {
    for (std::size_t i = 0; i < ranks.size(); ++i) {
      for (Length uses = 0;; ++uses) {
        assert(uses <= trellis.variable(step).copies);
        if ((i + uses) % 1024 == 0) supervisor.poll();
        const std::optional<std::size_t> next = trellis.successor(step, states[i], uses);
        if (!next) continue;
        if (const mpz_class paths = completions[*next]; ranks[i] >= paths) {
          ranks[i] -= paths;
          continue;
        }
        states[i] = *next;
        trellis.variable(step).flip(subsets[i], uses);
        break;
      }
    }
  });
  return subsets;
}

}  // namespace sumforge::kernels
