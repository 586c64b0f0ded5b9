#include "multisets.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace sumforge::testing {
namespace {

struct Multiset {
  Units sum;
  std::int64_t length;
  Uses uses;
};

Multiset multiset_of(const Uses& uses, const std::vector<Units>& values) {
  return {std::inner_product(uses.begin(), uses.end(), values.begin(), Units{0}),
          std::accumulate(uses.begin(), uses.end(), std::int64_t{0}), uses};
}

bool matches(const Multiset& each, const Query& query) {
  for (const auto& [values, range] : query.also) {
    Units sum = 0;
    for (std::size_t i = 0; i < values.size(); ++i) sum += values[i].units() * each.uses[i];
    if ((range.min && sum < range.min->units()) || (range.max && sum > range.max->units()))
      return false;
  }
  const Units tolerance = query.tolerance.units();
  return each.length >= query.length.min.value_or(0) &&
         each.length <= query.length.max.value_or(INT64_MAX) &&
         (!query.sum.min || each.sum >= query.sum.min->units() - tolerance) &&
         (!query.sum.max || each.sum <= query.sum.max->units() + tolerance);
}

// The target has at most one decimal.
void keep_nearest(std::vector<Multiset>& found, const Decimal& target) {
  const auto distance = [&](const Multiset& each) {
    const Units difference = each.sum * (target.decimals() == 0 ? 1 : 10) - target.units();
    return difference < 0 ? -difference : difference;
  };
  if (found.empty()) return;
  const Units least = distance(*std::ranges::min_element(found, {}, distance));
  std::erase_if(found, [&](const Multiset& each) { return distance(each) != least; });
}

// Counts up with the first position fastest. False after the last.
bool advance(Uses& uses, const Uses& least, const Uses& most) {
  for (std::size_t i = 0; i < uses.size(); ++i) {
    if (uses[i]++ < most[i]) return true;
    uses[i] = least[i];
  }
  return false;
}

}  // namespace

std::vector<Uses> brute_force_uses(const Query& query, std::uint32_t most) {
  const std::vector<Units> values = values_of(query);
  Uses fewest(values.size());
  Uses greatest;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::uint64_t allowed =
        query.repeat_by_position.empty() ? query.repeat : query.repeat_by_position[i];
    greatest.push_back(allowed == any_number ? most : static_cast<std::uint32_t>(allowed));
  }
  for (const std::uint32_t position : query.include) fewest[position - 1] = 1;
  for (const std::uint32_t position : query.exclude) greatest[position - 1] = 0;

  std::vector<Multiset> found;
  std::set<std::map<std::vector<Units>, std::uint32_t>> seen;
  Uses uses = fewest;
  do {
    Multiset each = multiset_of(uses, values);
    if (!matches(each, query)) continue;
    std::map<std::vector<Units>, std::uint32_t> by_value;
    for (std::size_t i = 0; query.distinct && i < uses.size(); ++i) {
      std::vector row{values[i]};
      for (const FurtherSum& further : query.also) row.push_back(further.values[i].units());
      by_value[row] += uses[i];
    }
    if (!query.distinct || seen.insert(by_value).second) found.push_back(std::move(each));
  } while (advance(uses, fewest, greatest));
  if (query.nearest) keep_nearest(found, *query.nearest);

  const bool by_length = query.length.min || query.length.max;
  std::ranges::stable_sort(found, {}, [&](const Multiset& each) {
    return std::pair(each.sum, by_length ? each.length : 0);
  });
  std::vector<Uses> family;
  family.reserve(found.size());
  for (Multiset& each : found) family.push_back(std::move(each.uses));
  return family;
}

Rows rows_from(const std::vector<Uses>& family, const Query& query, By keys) {
  const std::vector<Units> values = values_of(query);
  std::map<std::tuple<Units, std::int64_t, std::size_t>, std::uint64_t> counts;
  for (const Uses& uses : family) {
    const Multiset each = multiset_of(uses, values);
    Units sum = has_sum(keys) ? each.sum : 0;
    if (query.modulo)
      sum = (sum % query.modulo->units() + query.modulo->units()) % query.modulo->units();
    const std::int64_t length = has_length(keys) ? each.length : 0;
    if (!has_element(keys)) ++counts[{sum, length, 0}];
    for (std::size_t i = 0; i < uses.size(); ++i) {
      if (has_element(keys) && uses[i] > 0) ++counts[{sum, length, i + 1}];
    }
  }
  Rows rows;
  for (const auto& [key, count] : counts)
    rows.push_back(row_text({std::get<0>(key), 0}, std::get<1>(key),
                            static_cast<std::int64_t>(std::get<2>(key)), count));
  return rows;
}

std::vector<Uses> uses_in(const Words& words, const Query& query) {
  const std::vector<Field> fields = fields_of(query);
  const Block block{words, fields.empty() ? 1 : fields.back().first_bit / 64 + 1};
  std::vector<Uses> family(block.size());
  for (std::size_t i = 0; i < block.size(); ++i) {
    for (const Field field : fields) family[i].push_back(block[i].uses(field));
  }
  return family;
}

Positions members_of(const Uses& uses) {
  Positions members;
  for (std::uint32_t i = 0; i < uses.size(); ++i) members.insert(members.end(), uses[i], i + 1);
  return members;
}

std::vector<Uses> sorted(std::vector<Uses> family) {
  std::sort(family.begin(), family.end());
  return family;
}

std::uint32_t add_repeats(Query& query, Random& random) {
  const std::vector<Units> values = values_of(query);
  const auto affordable = static_cast<std::int64_t>(
      std::pow(2e4, 1 / std::max(2.0, static_cast<double>(values.size()))));
  const auto most =
      static_cast<std::uint32_t>(random.between(2, std::max<std::int64_t>(2, affordable)));
  const bool by_position = random.one_in(2);
  const bool any = random.one_in(2);
  if (!by_position) query.repeat = any ? any_number : most;
  for (std::uint32_t position = 1; by_position && position <= values.size(); ++position) {
    const std::int64_t least = std::ranges::count(query.include, position);
    query.repeat_by_position.push_back(any && random.one_in(3) ? any_number
                                                               : random.between(least, most));
  }
  if (random.one_in(2)) {  // a sum that needs repeats
    Units sum = 0;
    for (const Units value : values) sum += value * random.between(0, most) * random.between(0, 1);
    query.sum = {Decimal(sum, 0), Decimal(sum + (random.one_in(2) ? 0 : random.between(0, 20)), 0)};
  }
  if (!any) return most;

  // The sum bounds the uses if the values have one sign and are large enough. Otherwise a length
  // must.
  const auto [lightest, heaviest] =
      std::ranges::minmax(values.empty() ? std::vector<Units>{1} : values);
  const Units tolerance = query.tolerance.units();
  const bool bounded =
      (lightest > 0 && query.sum.max && query.sum.max->units() + tolerance <= lightest * most) ||
      (heaviest < 0 && query.sum.min && query.sum.min->units() - tolerance >= heaviest * most);
  if (!bounded) query.length = {random.between(0, 1) * random.between(0, most), most};
  return most;
}

void add_further_sums(Query& query, Random& random, std::uint32_t most) {
  const std::vector<Uses> family = brute_force_uses(query, most);
  const std::vector<Units> values = values_of(query);
  const Uses planted =
      family.empty() ? Uses(values.size()) : family[random.between(0, std::ssize(family) - 1)];
  for (std::int64_t left = random.one_in(8) ? 8 : random.between(1, 3); left > 0; --left) {
    const std::array<std::int64_t, 4> sizes{1, 5, 300, 900'000'000'000'000'000};
    const std::int64_t size = sizes.at(random.between(0, 3));
    const std::int64_t least = random.one_in(2) ? -size : 0;
    FurtherSum& further = query.also.emplace_back();
    std::map<Units, std::int64_t> by_value;  // so that whole rows are often equal
    Units sum = random.one_in(10) ? 1 : 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!by_value.contains(values[i]) || random.one_in(6))
        by_value[values[i]] = random.between(least, size);
      further.values.emplace_back(by_value[values[i]]);
      sum += further.values.back().units() * planted[i];
    }
    const Decimal lo(sum - random.between(0, size), 0);
    const Decimal hi(sum + random.between(0, size), 0);
    const std::array<Range<Decimal>, 6> ranges{
        {Decimal(sum, 0), {lo, hi}, {lo, hi}, {lo, std::nullopt}, {std::nullopt, hi}, {}}};
    further.sum = ranges.at(random.one_in(4) ? 0 : random.between(0, 5));
  }
}

void add_target(Query& query, Random& random) {
  Units target = random.between(-20, 20);
  const std::int64_t share = random.between(0, 10);
  for (const Units value : values_of(query))
    target += random.between(1, 10) <= share ? value * random.between(5, 20) : 0;
  query.nearest = random.one_in(2) ? Decimal(target / 10, 0)
                                   : Decimal(random.one_in(2) ? target : target / 5 * 5, 1);
  if (!random.one_in(2) || query.repeat != 1 || !query.repeat_by_position.empty()) return;
  query.sum = {};
  query.tolerance = 0;
}

}  // namespace sumforge::testing
