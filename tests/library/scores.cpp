#include "scores.hpp"

#include <algorithm>
#include <set>

namespace sumforge::testing {
namespace {

Units total_of(const Uses& uses, const std::vector<Units>& column) {
  Units total = 0;
  for (std::size_t i = 0; i < uses.size(); ++i) total += uses[i] * column[i];
  return total;
}

Range<std::int64_t> some_members(Random& random) {
  const std::int64_t least = random.between(0, 1);
  const std::int64_t kind = random.between(0, 3);
  if (kind == 0) return least + random.between(0, 1);
  if (kind == 1) return {least, std::nullopt};
  return {kind == 2 ? std::optional(least) : std::nullopt, least + random.between(0, 2)};
}

void add_column_of_group(Query& plain, const GroupLimit& limit, const std::string& name) {
  Range<std::int64_t> members = limit.members;
  for (const auto& [other, own] : limit.exceptions) members = other == name ? own : members;
  if (!members.min && !members.max) return;
  FurtherSum& column = plain.also.emplace_back(FurtherSum{.sum = {members.min, members.max}});
  for (const std::string& group : limit.groups) column.values.emplace_back(group == name ? 1 : 0);
}

}  // namespace

void add_groups(Query& query, Random& random) {
  const std::int64_t groups = random.between(1, 5);
  GroupLimit& limit = query.each.emplace_back();
  for (std::size_t i = 0; i < values_of(query).size(); ++i)
    limit.groups.push_back(std::to_string(random.between(1, groups)));
  if (!random.one_in(6)) limit.members = some_members(random);
  if (!limit.groups.empty() && random.one_in(3))
    limit.exceptions.emplace_back(limit.groups.back(), some_members(random));
}

void add_modulus(Query& query, Random& random) {
  const std::array<std::int64_t, 4> sizes{3, 12, 500, 900'000'000'000'000'000};
  const std::int64_t modulus = random.between(1, sizes[random.between(0, 3)]);
  Units planted = 0;
  for (const Units value : values_of(query)) planted += random.one_in(3) ? value : 0;
  const auto first = static_cast<std::int64_t>((planted % modulus + modulus) % modulus);
  query.modulo = modulus;
  query.sum = {first, random.one_in(2) ? first : random.between(first, modulus - 1)};
  query.tolerance = random.one_in(4) ? random.between(0, modulus / 3) : 0;
  if (query.tolerance == 0 && random.one_in(6)) query.sum = {};
}

void add_objective(Query& query, Random& random) {
  const std::vector<Units> values = values_of(query);
  if (random.one_in(4)) {
    Units near = random.between(-3, 3);
    for (const Units value : values) near += random.one_in(2) ? value : 0;
    query.around = Decimal(4 * 25 * near + 25 * Units{random.between(0, 3)}, 2);
    return;
  }
  const std::array<std::int64_t, 4> sizes{1, 4, 1000, 900'000'000'000'000'000};
  const std::int64_t size = sizes[random.between(0, 3)];
  const std::int64_t correlation = random.one_in(3) ? random.between(-2, 2) : 0;
  const Units factor = size > 1000 && random.one_in(2) ? 999'999'999'989 : 1;
  std::vector<Decimal> scores;
  scores.reserve(values.size());
  for (const Units value : values)
    scores.emplace_back(
        correlation * value + factor * random.between(-size, size) + random.between(0, 1), 0);
  const std::array<Score, 4> kinds{Total::sum, Total::length, scores, scores};
  (random.one_in(2) ? query.maximize : query.minimize) = kinds[random.between(0, 3)];
}

std::vector<Uses> brute_force_family(const Query& query, std::uint32_t most) {
  Query plain = query;
  for (const GroupLimit& limit : query.each) {
    for (const std::string& name : std::set(limit.groups.begin(), limit.groups.end()))
      add_column_of_group(plain, limit, name);
  }
  // A column with no limit still tells equal values apart.
  for (const std::optional<Score>& score : {query.maximize, query.minimize}) {
    if (score && score->index() == 1) plain.also.push_back({std::get<1>(*score)});
  }
  if (!query.modulo) return brute_force_uses(plain, most);

  plain.sum = {};
  plain.tolerance = 0;
  const Units modulus = query.modulo->units();
  const Units least = query.sum.min.value_or(0).units() - query.tolerance.units();
  const Units greatest =
      query.sum.max ? query.sum.max->units() + query.tolerance.units() : modulus - 1;
  std::vector<Uses> family = brute_force_uses(plain, most);
  std::erase_if(family, [&, values = values_of(query)](const Uses& uses) {
    return ((total_of(uses, values) - least) % modulus + modulus) % modulus > greatest - least;
  });
  return family;
}

std::vector<Units> costs_of(const std::vector<Uses>& family, const Query& query) {
  std::vector<Units> column = values_of(query);
  const Score score = query.maximize.value_or(query.minimize.value_or(Total::sum));
  if (score == Score(Total::length)) std::ranges::fill(column, 1);
  if (score.index() == 1)
    std::ranges::transform(std::get<1>(score), column.begin(), &Decimal::units);
  std::vector<Units> costs;
  for (const Uses& uses : family) {
    const Units total = total_of(uses, column);
    const Units gap = query.around ? 100 * total - query.around->units() : 0;
    costs.push_back(query.around ? std::max(gap, -gap) : query.maximize ? -total : total);
  }
  return costs;
}

}  // namespace sumforge::testing
