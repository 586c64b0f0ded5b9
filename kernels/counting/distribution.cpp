#include "kernels/counting/distribution.hpp"

#include <algorithm>
#include <map>

#include "kernels/counting/elements.hpp"
#include "kernels/counting/length_rows.hpp"
#include "kernels/counting/sum_table.hpp"

namespace sumforge::kernels {
namespace {

// Where sums are neither asked for nor reported, all weights may as well be zero.
Problem simplified(Problem problem, Grouping by) {
  if (!by.sum && !problem.sums_matter()) problem.forget_sums();
  return problem;
}

bool needs_lengths(const Problem& problem, Grouping by) {
  return by.length || problem.lengths_matter();
}

void tabulate_sums(const Problem& problem, Grouping by, Supervisor& supervisor,
                   const GroupSink& sink, Arithmetic arithmetic) {
  using enum SumTable::Extent;
  const SumTable table(problem, by.element ? to_the_end : sums, supervisor, arithmetic);
  if (by.element) return tabulate_elements(problem, table.row(), by.sum, supervisor, sink);
  if (!by.sum) return sink({}, table.row().count(problem.sums));
  std::uint8_t tick = 0;
  table.row().for_each(problem.sums, [&](Sum sum, const mpz_class& count) {
    if (++tick == 0) supervisor.poll();
    sink({sum}, count);
  });
}

struct Cell {
  Group group;
  mpz_class count;
};

// Rows come by length but are reported by sum, so the sums go a window at a time: `terms` of each
// row from the start of `sums`, which moves on to the next sum that any row has.
std::vector<Cell> next_window(const LengthRows& rows, Lengths lengths, Sums& sums, Sum terms) {
  std::vector<Cell> cells;
  Sum next = beyond_any_sum;
  rows.visit(lengths, [&](Length length, const Row& row) {
    const Sum end = std::min(sums.hi, sums.lo + terms * magnitude(row.lattice.step) - 1);
    row.for_each({sums.lo, end}, [&](Sum sum, const mpz_class& count) {
      cells.push_back({{sum, length}, count});
    });
    const Sums later = row.lattice.snapped({end + 1, sums.hi});
    if (!later.empty()) next = std::min(next, later.lo);
  });
  sums.lo = next;
  std::sort(cells.begin(), cells.end(), [](const Cell& a, const Cell& b) {
    return std::pair(a.group.sum, a.group.length) < std::pair(b.group.sum, b.group.length);
  });
  return cells;
}

void merge_lengths(std::vector<Cell>& cells) {
  std::vector<Cell> merged;
  for (Cell& cell : cells) {
    if (!merged.empty() && merged.back().group.sum == cell.group.sum) {
      merged.back().count += cell.count;
    } else {
      merged.push_back(std::move(cell));
    }
  }
  cells = std::move(merged);
}

void tabulate_windows(const Problem& problem, const LengthRows& rows, Grouping by,
                      Supervisor& supervisor, const GroupSink& sink) {
  constexpr double window_bytes = 32e6;
  const double cell_bytes = 2 * sizeof(Cell) + static_cast<double>(problem.size()) / 8;
  const auto per_term = static_cast<double>(problem.lengths.size() + by.element * problem.size());
  const double room = std::min(window_bytes, supervisor.memory() / 4) / (cell_bytes * per_term);
  for (Sums sums = problem.sums; !sums.empty();) {
    auto cells = next_window(rows, problem.lengths, sums, static_cast<Sum>(room) + 1);
    if (!by.length) merge_lengths(cells);
    if (by.element) {
      std::vector<Share> shares;
      shares.reserve(cells.size());
      for (Cell& cell : cells)
        shares.push_back({{cell.group.sum, cell.group.sum}, problem.lengths, cell.count});
      tabulate_elements(problem, rows, shares, supervisor, sink);
    } else {
      for (const Cell& cell : cells) sink(cell.group, cell.count);
    }
  }
}

// The frequencies of many lengths share one pass over the rows, as many as the memory holds.
void tabulate_elements_by_length(const Problem& problem, const LengthRows& rows,
                                 Supervisor& supervisor, const GroupSink& sink) {
  const auto items = static_cast<double>(problem.size());
  const double length_bytes = (items + 1) * (2 * sizeof(mpz_class) + items / 8);
  const auto window = static_cast<Length>(supervisor.memory() / 4 / length_bytes) + 1;
  for (Lengths left = problem.lengths; !left.empty(); left.lo += window) {
    std::vector<Share> shares;
    rows.visit(left & Lengths{left.lo, left.lo + window - 1}, [&](Length length, const Row& row) {
      if (mpz_class count = row.count(problem.sums); count != 0)
        shares.push_back({problem.sums, {length, length}, std::move(count)});
    });
    std::ranges::sort(shares, {}, [](const Share& share) { return share.lengths.lo; });
    tabulate_elements(problem, rows, shares, supervisor, sink);
  }
}

void tabulate_lengths(const Problem& problem, Grouping by, Supervisor& supervisor,
                      const GroupSink& sink, Arithmetic arithmetic) {
  const LengthRows rows(problem, by.element, supervisor, arithmetic);
  if (by.sum) return tabulate_windows(problem, rows, by, supervisor, sink);
  if (by.length && by.element) return tabulate_elements_by_length(problem, rows, supervisor, sink);
  std::map<Length, mpz_class> early;  // rows that came before their turn
  Length turn = problem.lengths.lo;
  mpz_class total;
  rows.visit(problem.lengths, [&](Length length, const Row& row) {
    if (!by.length) return row.add_to(total, problem.sums);
    early[length] = row.count(problem.sums);
    for (; !early.empty() && early.begin()->first == turn; early.erase(turn++)) {
      sink({0, turn}, early.begin()->second);
    }
  });
  if (by.element) {
    tabulate_elements(problem, rows, {{problem.sums, problem.lengths, total}}, supervisor, sink);
  } else {
    sink({}, total);
  }
}

}  // namespace

void tabulate(const Problem& problem, Grouping by, Supervisor& supervisor, const GroupSink& sink,
              Arithmetic arithmetic) {
  if (problem.hopeless()) return;
  const Problem simple = simplified(problem, by);
  const auto solver = needs_lengths(simple, by) ? tabulate_lengths : tabulate_sums;
  const auto unless_empty = [&](const Group& group, const mpz_class& count) {
    if (count != 0) sink(group, count);
  };
  solver(simple, by, supervisor, unless_empty, arithmetic);
}

Cost tabulation_cost(const Problem& problem, Grouping by, Arithmetic arithmetic) {
  if (problem.hopeless()) return {};
  const Problem simple = simplified(problem, by);
  return needs_lengths(simple, by) ? LengthRows::cost(simple, by.element, arithmetic)
                                   : SumTable::cost(simple, arithmetic);
}

std::size_t tabulation_limbs(const Problem& problem, Grouping by) {
  const Problem simple = simplified(problem, by);
  return needs_lengths(simple, by) ? LengthRows::limbs(simple, by.element)
                                   : SumTable::limbs(simple);
}

mpz_class count_subsets(const Problem& problem, Supervisor& supervisor) {
  mpz_class total;
  tabulate(problem, {}, supervisor, [&](const Group&, const mpz_class& count) { total = count; });
  return total;
}

}  // namespace sumforge::kernels
