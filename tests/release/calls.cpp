// The C++ interface as released: every call, and the fields in their order, which both positional
// and designated initialisers rely on. Lines may be added here, but never changed.
#include <sumforge/sumforge.hpp>

#include <iostream>

namespace {

using namespace sumforge;
using Positions = std::vector<std::uint32_t>;
using Words = std::vector<std::uint64_t>;

void check(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

void numbers() {
  const Count big = Count::parse("18446744073709551616");
  check(big == Count(Words{0, 1}) && big.words().size() == 2 && !big.to_uint64(), "Count");
  check(Count() < 5 && Count(5).to_string() == "5", "small counts");
  const Decimal price(Decimal::Units{1250}, 2);
  check(price == Decimal::parse("12.5") && price > 12 && Decimal() == 0, "Decimal");
  check(price.units() == 1250 && price.decimals() == 2 && price.to_string() == "12.50", "units");
  check(max_positions >= 65536 && max_input_bytes >= 64 << 20, "limits");
}

void positional_fields() {
  const Query query{0, {5, 4, 9, 4, 1}, {8, 9}, 1, {2, std::nullopt}, {1}, {3}, true};
  check(count(query) == 2 && query.sum.min == 8 && !query.length.max, "Query");

  Stats stats{"", 0, "", 0, 0, 0.0, std::nullopt, std::nullopt};
  const Options options{
      "stream",
      1,
      2,
      Shard{0, 1},
      true,
      false,
      1,
      1 << 24,
      std::chrono::seconds(60),
      std::stop_token(),
      [](const Progress& progress) {
        static_cast<void>(Progress{progress.subsets, progress.fraction, progress.seconds});
      },
      [](std::string_view) {},
      &stats};
  std::string text;
  const Layout layout{Format::jsonl, Show::ids, {"a", "b", "c", "d", "e"}};
  const ByteSink append = [&](std::string_view bytes) { text += bytes; };
  check(write({5, {}, 5}, layout, append, options) == 2, "write");
  check(text == "[\"a\",\"d\"]\n[\"e\"]\n", "Options and Layout");
  check(stats.algorithm == "stream" && stats.threads == 1 && !stats.simd.empty() &&
            stats.subsets == 2 && stats.explored > 0 && stats.seconds > 0 && !stats.layers_stored &&
            !stats.resumed_from,
        "Stats");

  const ValueList list = read_values("id;net;tax\nA;1,5;2\n", Reading{"net", "id", ','});
  check(list.values.at(0) == read_amount("1,5") && list.ids.at(0) == "A" && list.decimal == ',' &&
            list.notices.empty() && read_amount("1,234", '.') == 1234,
        "reading");
}

void designated_fields() {
  const Query query{.n = 5,
                    .values = {},
                    .sum = 5,
                    .tolerance = 0,
                    .length = {},
                    .include = {},
                    .exclude = {},
                    .distinct = false};
  const Options options{.algorithm = "auto",
                        .skip = 0,
                        .limit = {},
                        .shard = {.index = 0, .count = 1},
                        .ordered = true,
                        .resume = true,
                        .threads = 0,
                        .memory = 0,
                        .time_limit = {},
                        .stop = {},
                        .on_progress = {},
                        .on_notice = {},
                        .stats = nullptr};
  const Layout layout{.format = parse_format("bin"), .show = Show::values, .ids = {}};
  check(write_file(query, layout, "calls.bin", options) == 3, "write_file");
  const Verdict verdict = verify(query, layout, {"calls.bin"}, options);
  check(verdict.whole && verdict.subsets == 3 && verdict.difference.empty(), "verify");
  check(read_values("a,b\n1,2\n", {.column = "b", .id_column = "a", .decimal = '.'}).values.at(0) ==
            2,
        "Reading");
}

void subsets() {
  const Query query{.n = 5, .sum = 5};
  Words masks;
  const BlockSink append = [&](const Block& block) {
    check(block.words_per_subset == 1 && block.words.size() == block.size() && block.worker == 0,
          "Block");
    for (std::size_t i = 0; i < block.size(); ++i) masks.push_back(block[i].words()[0]);
  };
  check(list(query, append, {.threads = 1}) == 3 && masks == Words{6, 9, 16}, "list");
  sample({.n = 2, .sum = 3}, 1, 7, append);
  check(masks.back() == 3, "sample");
  std::string text;
  write_sample({.n = 2, .sum = 3}, 2, 7, {}, [&](std::string_view bytes) { text += bytes; });
  check(text == "1 2\n1 2\n", "write_sample");

  Subsets pulled(query);
  check(pulled.words_per_subset() == 1 && pulled.read(masks) == 3, "Subsets");
  for (const Subset subset : Subsets(query, {.limit = 1}))
    check(subset.contains(2) && subset.positions() == Positions{2, 3}, "Subset");
  check(rank(query, {1, 4}) == 1, "rank");
  check(maximal_subset(10, 21, 3) == Positions{6, 7, 8}, "maximal_subset");
  check(minimal_subset(10, 21, 3) == Positions{2, 9, 10}, "minimal_subset");
  count_by({.n = 1, .sum = 1}, parse_keys("sum,length"), [](const Tally& row) {
    check(row.sum == 1 && row.length == 1 && row.element == 0 && row.count == 1, "Tally");
  });
}

template <class Enum>
constexpr bool counts_from_zero(std::initializer_list<Enum> all) {
  int next = 0;
  for (const Enum each : all) {
    if (static_cast<int>(each) != next++) return false;
  }
  return true;
}

void names() {
  using Kind = Error::Kind;
  static_assert(
      counts_from_zero({Kind::invalid, Kind::memory, Kind::io, Kind::time_limit, Kind::cancelled}));
  static_assert(
      counts_from_zero({Format::text, Format::bin, Format::jsonl, Format::csv, Format::digest}));
  static_assert(counts_from_zero({Show::values, Show::positions, Show::ids}));
  static_assert(
      counts_from_zero({By::sum, By::length, By::element, By::sum_length, By::sum_element}));
  static_assert(std::is_base_of_v<std::runtime_error, Error>);
  check(Error(Kind::io, "why").kind() == Kind::io, "Error");
  const Machine found = machine();
  check(found.threads > 0 && found.memory > 0 && found.simd_targets.at(0) == found.simd &&
            found.cores > 0 && found.numa_nodes > 0 && found.caches.size() >= 3,
        "Machine");
  check(algorithms().at(0) == "auto" && std::string(version()) >= "1.0.0", "names");
}

}  // namespace

int main() try {
  for (const auto part : {numbers, positional_fields, designated_fields, subsets, names}) part();
  return 0;
} catch (const std::exception& error) {
  std::cerr << "changed: " << error.what() << '\n';
  return 1;
}
