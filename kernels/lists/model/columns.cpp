#include "kernels/lists/model/columns.hpp"

#include <cassert>
#include <numeric>

namespace sumforge::kernels {
namespace {

// Packed weights add up to no more than a plain list may (interval.hpp), so every kernel takes
// them.
constexpr double greatest_packed_total = 0x1p110;

ItemColumn with_reach(const Problem& problem, std::vector<Sum> weights, Sums sums) {
  std::vector<Item> items = problem.items;
  for (std::size_t i = 0; i < items.size(); ++i) items[i].weight = weights[i];
  std::ranges::sort(items, {}, &Item::weight);
  const Sums reach =
      Totals(items).reach(problem.by_length ? problem.lengths : Lengths{0, problem.uses()});
  return {std::move(weights), sums & reach, reach};
}

// Returns a number above the difference of any two sums, whatever their lengths.
Sum span_of(const Problem& problem, const ItemColumn& column) {
  Sum span = 1;
  for (std::size_t i = 0; i < problem.items.size(); ++i)
    span += magnitude(column.weights[i]) * problem.items[i].copies;
  return span;
}

// Returns the columns to pack, as indices, from the highest digit to the lowest.
std::vector<std::size_t> digits_for(const Problem& problem, std::span<const ItemColumn> columns) {
  std::vector<std::size_t> narrowest(columns.size());
  std::iota(narrowest.begin(), narrowest.end(), 0);
  std::ranges::stable_sort(narrowest, {},
                           [&](std::size_t i) { return columns[i].share_of_reach(); });
  std::vector<std::size_t> digits;
  std::optional<std::size_t> range;
  double total = 1;
  for (const std::size_t i : narrowest) {
    const double more = total * static_cast<double>(span_of(problem, columns[i]));
    const bool is_exact = columns[i].sums.single();
    if ((total > 1 && more > greatest_packed_total) || (range && !is_exact)) continue;
    total = more;
    if (is_exact) {
      digits.push_back(i);
    } else {
      range = i;
    }
  }
  if (range) digits.push_back(*range);
  return digits;
}

// Makes the column the lowest digit of the problem's own sum, which has been exact so far.
void append_digit(Problem& problem, const ItemColumn& column) {
  const Sum base = span_of(problem, column);
  for (std::size_t i = 0; i < problem.items.size(); ++i)
    problem.items[i].weight = problem.items[i].weight * base + column.weights[i];
  problem.sums = column.sums + problem.sums.lo * base;
}

}  // namespace

ItemColumn own_column(const Problem& problem) {
  std::vector<Sum> weights(problem.items.size());
  std::ranges::transform(problem.items, weights.begin(), &Item::weight);
  return with_reach(problem, std::move(weights), problem.sums);
}

ItemColumn item_column(const Problem& problem, const Column& column) {
  std::vector<Sum> weights(problem.items.size());
  std::ranges::transform(problem.items, weights.begin(),
                         [&](const Item& item) { return column.weight_of(item); });
  return with_reach(problem, std::move(weights), column.sums - column.sum_of(problem.base));
}

ItemColumn length_column(const Problem& problem) {
  return {std::vector<Sum>(problem.items.size(), 1),
          {problem.lengths.lo, problem.lengths.hi},
          {0, problem.uses()}};
}

Column as_further_sum(const Problem& problem) {
  std::vector<Sum> by_bit(problem.words() * word_bits);
  for (const Item& item : problem.items) {
    assert(!item.inverted);
    for (std::size_t bit = item.bit, uses = 1; uses <= item.held + item.copies; ++bit, uses *= 2)
      by_bit[bit] = item.weight * uses;
  }
  Column column{std::make_shared<const std::vector<Sum>>(std::move(by_bit))};
  column.sums = problem.sums + column.sum_of(problem.base);
  return column;
}

Column length_as_further_sum(Problem problem) {
  for (Item& item : problem.items) item.weight = 1;
  problem.sums = {problem.lengths.lo, problem.lengths.hi};
  return as_further_sum(problem);
}

std::vector<ItemColumn> columns_of(const Problem& problem) {
  std::vector<ItemColumn> columns;
  if (std::ranges::none_of(problem.also, &Column::is_packed))
    columns.push_back(own_column(problem));
  for (const Column& column : problem.also) columns.push_back(item_column(problem, column));
  std::erase_if(columns, [](const ItemColumn& column) { return column.sums == column.reach; });
  return columns;
}

std::vector<ItemColumn> packed_columns(const Problem& problem) {
  std::vector<ItemColumn> columns;
  for (const Column& column : problem.also) {
    if (column.is_packed) columns.push_back(item_column(problem, column));
  }
  return columns;
}

Problem packed(const Problem& problem) {
  if (problem.also.empty() || problem.hopeless()) return problem;
  std::vector<Column> all = problem.also;
  all.insert(all.begin(), as_further_sum(problem));
  Problem result = problem;
  result.also.clear();
  result.forget_sums();
  if (!problem.by_length) result.lengths = {0, problem.uses()};
  std::vector<ItemColumn> columns;
  for (const Column& column : all) {
    ItemColumn weighed = item_column(problem, column);
    if (weighed.sums.empty()) result.sums = {};
    if (weighed.sums == weighed.reach) continue;
    columns.push_back(std::move(weighed));
    result.also.push_back(column);
  }
  if (result.hopeless()) return result;

  for (const std::size_t digit : digits_for(problem, columns)) {
    append_digit(result, columns[digit]);
    result.also[digit].is_packed = true;
  }
  std::ranges::stable_sort(result.items, {}, &Item::weight);
  result.tighten();
  return result;
}

std::optional<PackedBySum> packed_by_sum(const Problem& problem) {
  const ItemColumn own = own_column(problem);
  Problem result = problem;
  result.also.clear();
  result.forget_sums();
  if (!problem.by_length) result.lengths = {0, problem.uses()};
  auto total = static_cast<double>(span_of(problem, own));
  for (const Column& further : problem.also) {
    const ItemColumn column = item_column(problem, further);
    if (column.sums == column.reach) continue;
    total *= static_cast<double>(span_of(problem, column));
    if (!column.sums.single() || total > greatest_packed_total) return std::nullopt;
    append_digit(result, column);
  }
  append_digit(result, own);
  const Sum offset = result.sums.lo - own.sums.lo;
  std::ranges::stable_sort(result.items, {}, &Item::weight);
  result.tighten();
  return PackedBySum{std::move(result), offset};
}

}  // namespace sumforge::kernels
