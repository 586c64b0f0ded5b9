#include <sumforge/counting.hpp>

#include "engine/planning/census.hpp"
#include "kernels/big.hpp"

namespace sumforge {

using namespace engine;

Count count(const Query& query, const Options& options) {
  Run run(options);
  const Family family = checked_family(query, run);
  run.stats().subsets = Count(kernels::words_of(census_to_count(family, {}, run)->total()));
  return run.stats().subsets;
}

void count_by(const Query& query, By keys, const std::function<void(const Tally&)>& sink,
              const Options& options) {
  Run run(options);
  const Family family = checked_family(query, run);
  const kernels::Grouping by{
      .sum = keys == By::sum || keys == By::sum_length || keys == By::sum_element,
      .length = keys == By::length || keys == By::sum_length,
      .element = keys == By::element || keys == By::sum_element};
  const std::unique_ptr<Census> census = census_to_count(family, by, run);
  mpz_class total;
  Tally tally;
  census->tabulate([&](const kernels::Group& group, const mpz_class& count) {
    if (by.sum) tally.sum = family.decimal(group.sum + family.base_sum);
    if (by.length) tally.length = static_cast<std::uint32_t>(group.length + family.base_length);
    if (by.element) tally.element = group.bit + 1;
    if (!by.element) total += count;
    tally.count = Count(kernels::words_of(count));
    sink(tally);
    run.require_reserve();  // a sink that keeps the rows takes memory beyond the budget
  });
  if (by.element && options.stats != nullptr) total = census->total();
  run.stats().subsets = Count(kernels::words_of(total));
}

}  // namespace sumforge
