#include <sumforge/counting.hpp>

#include "engine/counting/counter.hpp"
#include "engine/search/nearest.hpp"
#include "kernels/big.hpp"

namespace sumforge {

using namespace engine;

Count count(const Query& query, const Options& options) {
  Run run(options);
  run.stats().subsets = Count(kernels::words_of(count_all(query, run)));
  return run.stats().subsets;
}

bool is_quick_to_count(const Query& query) {
  Run run({.threads = 1});
  const CheckedQuery checked(query);
  return !checked.target && counts_quickly(checked, run);
}

void count_by(const Query& query, By keys, const std::function<void(const Tally&)>& sink,
              const Options& options) {
  Run run(options);
  const CheckedQuery checked = settled_query(query, run);
  const kernels::Grouping by{
      .sum = keys == By::sum || keys == By::sum_length || keys == By::sum_element,
      .length = keys == By::length || keys == By::sum_length || keys == By::length_element,
      .element = keys == By::element || keys == By::sum_element || keys == By::length_element};
  const std::unique_ptr<Counter> counter = counter_for(checked, by, run);
  mpz_class total;
  Tally tally;
  counter->tabulate([&](const kernels::Group& group, const mpz_class& count) {
    if (by.sum) {
      tally.sum = checked.remainders ? Decimal(group.sum, checked.remainders->decimals)
                                     : checked.decimal(group.sum + checked.base_sum);
    }
    if (by.length) tally.length = static_cast<std::uint32_t>(group.length + checked.base_length);
    if (by.element) tally.element = checked.fields.position_at(group.bit) + 1;
    if (!by.element) total += count;
    tally.count = Count(kernels::words_of(count));
    sink(tally);
    run.require_reserve();  // a sink that keeps the rows takes memory beyond the budget
  });
  // A subset is in a row for each of its elements, so those rows do not add up to the total. A
  // listing has found it on the way; tables have to count again.
  if (by.element && options.stats != nullptr) total = counter->total();
  run.stats().subsets = Count(kernels::words_of(total));
}

}  // namespace sumforge
