#include "oracle.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <mutex>
#include <numeric>
#include <set>
#include <sstream>

namespace sumforge {

std::ostream& operator<<(std::ostream& out, const Query& query) {
  const auto range = [&](const char* name, const auto& ends) {
    if (!ends.min && !ends.max) return;
    out << name;
    if (ends.min) out << *ends.min;
    out << "..";
    if (ends.max) out << *ends.max;
  };
  const auto items = [&](const char* name, const auto& all) {
    for (const auto& item : all) out << (&item == all.data() ? name : ",") << item;
  };
  if (query.values.empty()) out << "-n " << query.n;
  items("--values=", query.values);
  range(" --sum=", query.sum);
  range(" --length=", query.length);
  items(" --include=", query.include);
  items(" --exclude=", query.exclude);
  if (query.tolerance != 0) out << " --tolerance=" << query.tolerance;
  if (query.nearest) out << " --nearest=" << *query.nearest;
  if (query.repeat != 1) out << " --repeat=" << query.repeat;
  items(" repeats ", query.repeat_by_position);
  for (const FurtherSum& further : query.also) {
    items(" also ", further.values);
    range("=", further.sum);
  }
  return out << (query.distinct ? " --distinct" : "");
}

}  // namespace sumforge

namespace sumforge::testing {
namespace {

Units sum_of(std::uint64_t mask, const std::vector<Units>& values) {
  Units sum = 0;
  for (; mask != 0; mask &= mask - 1) sum += values[std::countr_zero(mask)];
  return sum;
}

std::uint64_t mask_of(const Positions& positions) {
  std::uint64_t mask = 0;
  for (const std::uint32_t position : positions) mask |= std::uint64_t{1} << (position - 1);
  return mask;
}

}  // namespace

std::vector<Units> values_of(const Query& query) {
  std::vector<Units> values(query.n);
  std::iota(values.begin(), values.end(), 1);
  for (const Decimal& value : query.values) values.push_back(value.units());
  return values;
}

Query as_list(Query query) {
  for (std::uint32_t value = 1; value <= query.n; ++value) query.values.emplace_back(value);
  query.n = 0;
  return query;
}

Query planted_list(std::uint64_t seed, std::size_t size, std::int64_t most, std::size_t planted) {
  Random random(seed);
  Query query;
  Units sum = 0;
  for (std::size_t i = 0; i < size; ++i) {
    query.values.emplace_back(random.between(1, most));
    if (i < planted) sum += query.values.back().units();
  }
  query.sum = Decimal(sum, 0);
  return query;
}

std::string row_text(const Decimal& sum, std::int64_t length, std::int64_t element,
                     const Count& count) {
  std::ostringstream text;
  text << sum << ' ' << length << ' ' << element << ' ' << count;
  return text.str();
}

Words brute_force(const Query& query) {
  const std::vector<Units> values = values_of(query);
  const std::uint64_t in = mask_of(query.include);
  const std::uint64_t out = mask_of(query.exclude);
  const bool by_length = query.length.min || query.length.max;
  std::vector<std::tuple<Units, int, std::uint64_t>> found;
  std::set<std::multiset<Units>> seen;
  for (std::uint64_t mask = 0; mask >> values.size() == 0; ++mask) {
    const Units sum = sum_of(mask, values);
    const int length = std::popcount(mask);
    if ((mask & in) != in || (mask & out) != 0) continue;
    if (length < query.length.min.value_or(0) || length > query.length.max.value_or(99)) continue;
    if (query.sum.min && sum < query.sum.min->units() - query.tolerance.units()) continue;
    if (query.sum.max && sum > query.sum.max->units() + query.tolerance.units()) continue;
    if (query.distinct) {
      std::multiset<Units> members;
      for (std::uint64_t rest = mask; rest != 0; rest &= rest - 1)
        members.insert(values[std::countr_zero(rest)]);
      if (!seen.insert(members).second) continue;
    }
    found.emplace_back(sum, by_length ? length : 0, mask);
  }
  std::sort(found.begin(), found.end());
  Words masks;
  for (const auto& subset : found) masks.push_back(std::get<2>(subset));
  return masks;
}

std::vector<Positions> partitions(std::uint32_t n, std::int64_t sum, std::int64_t length) {
  if (sum == 0 && length <= 0) return {{}};
  std::vector<Positions> found;
  for (std::int64_t top = 1; length != 0 && top <= std::min<std::int64_t>(n, sum); ++top) {
    const std::int64_t most = length < 0 ? top : std::min(length, top);
    if (most * top - most * (most - 1) / 2 < sum) continue;
    for (Positions& rest : partitions(static_cast<std::uint32_t>(top - 1), sum - top, length - 1)) {
      rest.push_back(static_cast<std::uint32_t>(top));
      found.push_back(std::move(rest));
    }
  }
  return found;
}

Rows brute_force_rows(const Query& query, By keys) {
  const std::vector<Units> values = values_of(query);
  std::map<std::tuple<Units, int, int>, std::uint64_t> counts;
  for (const std::uint64_t mask : brute_force(query)) {
    const Units sum = has_sum(keys) ? sum_of(mask, values) : 0;
    const int length = has_length(keys) ? std::popcount(mask) : 0;
    if (!has_element(keys)) ++counts[{sum, length, 0}];
    for (std::uint64_t rest = has_element(keys) ? mask : 0; rest != 0; rest &= rest - 1)
      ++counts[{sum, length, std::countr_zero(rest) + 1}];
  }
  Rows rows;
  for (const auto& [key, count] : counts) {
    rows.push_back(row_text({std::get<0>(key), 0}, std::get<1>(key), std::get<2>(key), count));
  }
  return rows;
}

Rows rows_of(const Query& query, By keys, const Options& options) {
  Rows rows;
  count_by(
      query, keys,
      [&](const Tally& tally) {
        rows.push_back(row_text(tally.sum, tally.length, tally.element, tally.count));
      },
      options);
  return rows;
}

BlockSink appender(Words& words) {
  return [&words](const Block& block) {
    words.insert(words.end(), block.words.begin(), block.words.end());
  };
}

Words listed(const Query& query, const Options& options) {
  Words words;
  list(query, appender(words), options);
  return words;
}

std::optional<Words> listed_if_it_fits(const Query& query, const Options& options) {
  try {
    return listed(query, options);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::memory || options.algorithm != "table") throw;
    return std::nullopt;
  }
}

Words listed_in_shards(const Query& query, std::uint64_t shards) {
  Words words;
  for (std::uint64_t index = 0; index < shards; ++index)
    list(query, appender(words), {.shard = {index, shards}});
  return words;
}

Words sampled(const Query& query, std::uint64_t draws, std::uint64_t seed, const Options& options) {
  Words words;
  sample(query, draws, seed, appender(words), options);
  return words;
}

std::string written(const Query& query, const Layout& layout, const Options& options) {
  std::string bytes;
  write(
      query, layout, [&](std::string_view more) { bytes += more; }, options);
  return bytes;
}

std::vector<Positions> positions_of(const Words& words, std::uint32_t n) {
  const Block block{words, (n + 63) / 64};
  std::vector<Positions> subsets;
  for (std::size_t i = 0; i < block.size(); ++i) subsets.push_back(block[i].positions());
  return subsets;
}

Words sorted(Words words) {
  std::sort(words.begin(), words.end());
  return words;
}

Words window_of(const Words& all, std::int64_t skip, std::int64_t limit) {
  return {all.begin() + std::min(skip, std::ssize(all)),
          all.begin() + std::min(skip + limit, std::ssize(all))};
}

std::string bytes_of(const Words& words) {
  return {reinterpret_cast<const char*>(words.data()), words.size() * sizeof(std::uint64_t)};
}

void Fingerprint::add(const Block& block) {
  const std::uint64_t* word = block.words.data();
  for (std::size_t left = block.size(); left > 0; --left, ++subsets) {
    std::uint64_t hash = 1;
    for (std::size_t i = 0; i < block.words_per_subset; ++i) {
      hash = (hash ^ *word++) * 0x9e3779b97f4a7c15U;
      hash = (hash ^ hash >> 31) * 0xbf58476d1ce4e5b9U;
      hash ^= hash >> 29;
    }
    hashes += hash;
  }
}

Fingerprint fingerprint_of(const Query& query, const Options& options) {
  std::mutex mutex;
  Fingerprint print;
  const auto add = [&](const Block& block) {
    const std::lock_guard lock(mutex);
    print.add(block);
  };
  list(query, add, options);
  return print;
}

std::optional<Error::Kind> failure_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.kind();
  }
  return std::nullopt;
}

bool is_refused(const Query& query, const Options& options) {
  return failure_of([&] { listed(query, options); }) == Error::Kind::invalid;
}

int soak_rounds(int usual) {
  const char* const asked = std::getenv("SUMFORGE_SOAK");
  return asked != nullptr ? std::stoi(asked) : usual;
}

std::vector<std::string> list_kernels() {
  std::vector<std::string> names = algorithms();
  names.erase(names.begin() + 1, std::ranges::find(names, "table"));
  return names;
}

std::vector<Query> every_class(std::uint32_t n) {
  std::vector<Query> queries;
  for (std::uint32_t sum = 0; sum <= n * (n + 1) / 2 + 1; ++sum) {
    queries.push_back({.n = n, .sum = sum});
    for (std::uint32_t length = 0; length <= n; ++length)
      queries.push_back({.n = n, .sum = sum, .length = length});
  }
  return queries;
}

Query Random::query(std::uint32_t largest_n) {
  Query query{.n = static_cast<std::uint32_t>(between(0, largest_n))};
  std::vector<std::int64_t> values(query.n);
  std::iota(values.begin(), values.end(), 1);
  constrain(query, values);
  return query;
}

Query Random::list_query(std::uint32_t longest) {
  const std::array<std::int64_t, 4> sizes{3, 12, 400, 900'000'000'000'000'000};
  const std::int64_t size = sizes[between(0, 3)];
  const std::int64_t factor = size < 1000 && one_in(4) ? between(2, 1000) : 1;
  const std::int64_t offset = one_in(6) ? between(-5000, 5000) : 0;
  const std::int64_t least = one_in(2) ? -size : 0;
  std::vector<std::int64_t> values(between(1, longest));
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = i > 0 && one_in(6) ? values[i - 1] : offset + factor * between(least, size);
  }
  std::shuffle(values.begin(), values.end(), engine_);
  Query query{.values = {values.begin(), values.end()}, .distinct = one_in(3)};
  constrain(query, values);
  return query;
}

void Random::constrain(Query& query, const std::vector<std::int64_t>& values) {
  const auto some_sum = [&] {
    const std::int64_t share = between(1, 9);
    Units sum = one_in(8) ? between(-2, 2) : 0;
    for (const std::int64_t value : values) sum += between(1, 10) <= share ? value : 0;
    return Decimal(sum, 0);
  };
  const auto some_range = [&](auto draw) {
    const auto [lo, hi] = std::minmax({draw(), draw()});
    const std::array<Range<decltype(draw())>, 6> ranges{
        {lo, hi, {lo, hi}, {lo, std::nullopt}, {std::nullopt, hi}, {}}};
    return ranges[between(0, 5)];
  };
  query.sum = some_range(some_sum);
  if (query.sum.min && one_in(6)) query.tolerance = between(0, 9);
  if (one_in(2)) query.length = some_range([&] { return between(0, std::ssize(values) + 1); });
  if (!one_in(3)) return;
  for (std::uint32_t position = 1; position <= values.size(); ++position) {
    if (one_in(5)) (one_in(2) ? query.include : query.exclude).push_back(position);
  }
}

}  // namespace sumforge::testing
