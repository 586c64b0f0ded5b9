#include "engine/benchmark/workloads.hpp"

#include <sumforge/sumforge.hpp>

#include <numeric>
#include <random>
#include <sstream>

#include "engine/benchmark/limit.hpp"
#include "engine/checking/decompressor.hpp"
#include "engine/execution/tuning.hpp"
#include "engine/runtime/resources.hpp"

namespace sumforge::engine {
namespace {

using Deferred = std::function<Answer()>;

Deferred known(Answer answer) {
  return [answer] { return answer; };
}

Answer digest_by(const Query& query, const std::string& algorithm, Options options) {
  options.algorithm = algorithm;
  options.ordered = algorithm != "product";
  std::string line;
  write(
      query, {Format::digest}, [&](std::string_view bytes) { line += bytes; }, options);
  Answer answer;
  std::istringstream(line) >> answer.subsets >> std::hex >> answer.check;
  return answer;
}

// Returns the count, and the total of what `worth` gives for each member of each subset.
Answer by_counting(const Query& query, std::uint64_t (*worth)(std::uint32_t element),
                   const Options& options) {
  Answer answer{count(query, options).to_uint64().value()};
  const auto add = [&](const Tally& row) {
    answer.check += worth(row.element) * row.count.to_uint64().value();
  };
  count_by(query, By::element, add, options);
  return answer;
}

std::uint64_t bit_of_element(std::uint32_t element) { return std::uint64_t{1} << (element - 1); }
std::uint64_t bytes_of_element(std::uint32_t element) { return std::to_string(element).size() + 1; }

Workload limit_by(std::string name, std::string description, Fill fill) {
  constexpr std::uint64_t block = tuning::block_bytes / sizeof(kernels::Word);
  constexpr std::uint64_t rounds = 1 << 20;
  const auto expect = [fill](const Options&) {
    constexpr std::uint64_t every_byte = 0x0101010101010101;
    const std::uint64_t total =
        fill == Fill::by_vectors ? rounds * (rounds - 1) / 2 : rounds / 2 * 255 * every_byte;
    return Answer{rounds * block, block * total};
  };
  const auto run = [fill](const Options&) {
    return known({rounds * block, fill_and_read(rounds * block, fill, chosen_simd())});
  };
  return {std::move(name), std::move(description), run, expect, false};
}

Workload masks_by(const std::string& algorithm, std::string description) {
  const Query query{.n = 40, .sum = 370};
  return {algorithm, std::move(description),
          [=](const Options& options) { return known(digest_by(query, algorithm, options)); },
          [=](const Options& options) { return by_counting(query, bit_of_element, options); }};
}

Workload as_text() {
  const Query query{.n = 34, .sum = 297};
  const auto run = [=](const Options& options) {
    std::uint64_t bytes = 0;
    const std::uint64_t subsets = write(
        query, {}, [&](std::string_view more) { bytes += more.size(); }, options);
    return known({subsets, bytes});
  };
  return {"text", "-n 34 --sum 297 as text", run,
          [=](const Options& options) { return by_counting(query, bytes_of_element, options); }};
}

Answer digest_of_frames(std::string_view frames) {
  Decompressor decompressor([&](std::span<char> room) {
    const std::size_t size = frames.copy(room.data(), room.size());
    frames.remove_prefix(size);
    return size;
  });
  Answer answer;
  std::vector<kernels::Word> words(1 << 15);
  while (const std::size_t size = decompressor.read(
             {reinterpret_cast<char*>(words.data()), words.size() * sizeof(kernels::Word)})) {
    const std::span read = std::span(words).first(size / sizeof(kernels::Word));
    answer = {answer.subsets + read.size(), std::reduce(read.begin(), read.end(), answer.check)};
  }
  return answer;
}

Workload compressed() {
  const Query query{.n = 31, .sum = 248};
  const auto run = [=](const Options& options) -> Deferred {
    std::string frames;
    write(
        query, {.format = Format::bin, .compress = true},
        [&](std::string_view more) { frames += more; }, options);
    return [frames = std::move(frames)] { return digest_of_frames(frames); };
  };
  return {"compress", "-n 31 --sum 248 as compressed bin", run,
          [=](const Options& options) { return by_counting(query, bit_of_element, options); }};
}

// The check is the textbook recurrence, modulo 2^64.
Workload counting() {
  constexpr std::uint32_t n = 1000;
  constexpr std::size_t sum = 250'250;
  const auto run = [](const Options& options) {
    return known({0, count({.n = n, .sum = std::int64_t{sum}}, options).words().front()});
  };
  const auto expect = [](const Options&) {
    std::vector<std::uint64_t> ways(sum + 1);
    ways[0] = 1;
    for (std::size_t element = 1; element <= n; ++element) {
      for (std::size_t total = sum; total >= element; --total) ways[total] += ways[total - element];
    }
    return Answer{0, ways[sum]};
  };
  return {"count", "the count of -n 1000 --sum 250250", run, expect};
}

// The sum is that of the first `members` values. The C++ standard fixes the generator's output.
Query random_list(std::size_t size, std::uint64_t bound, std::size_t members) {
  std::mt19937_64 random(size);
  Query query;
  std::int64_t sum = 0;
  while (query.values.size() < size) {
    const auto value = static_cast<std::int64_t>(1 + random() % bound);
    sum += query.values.size() < members ? value : 0;
    query.values.emplace_back(value);
  }
  query.sum = sum;
  return query;
}

Workload list_by(const std::string& algorithm, std::string description, const Query& query,
                 const std::string& other) {
  return {algorithm, std::move(description),
          [=](const Options& options) { return known(digest_by(query, algorithm, options)); },
          [=](const Options& options) { return digest_by(query, other, options); }};
}

}  // namespace

std::vector<Workload> workloads() {
  Query short_subsets = random_list(700, 500'000, 5);
  short_subsets.length = 5;
  Query small_sum = random_list(300, 500'000, 0);
  small_sum.sum = 380'000;
  std::vector all{
      limit_by("limit-memset", "memset a block and add it up", Fill::by_memset),
      limit_by("limit-vectors", "store vectors and add them up", Fill::by_vectors),
      masks_by("stream", "-n 40 --sum 370 in order"),
      masks_by("product", "-n 40 --sum 370 in any order"),
      as_text(),
      compressed(),
      counting(),
      list_by("mitm", "50 values below 1e13", random_list(50, 10'000'000'000'000, 25), "core"),
      list_by("dfs", "40 values below 1e9", random_list(40, 1'000'000'000, 20), "mitm"),
      list_by("k-sum", "5 of 700 amounts", short_subsets, "table"),
      list_by("table", "300 amounts with a small sum", small_sum, "dfs")};
#ifdef SUMFORGE_LATTICE
  all.push_back(list_by("lattice", "54 values below 1e15",
                        random_list(54, 1'000'000'000'000'000, 27), "mitm"));
#endif
  return all;
}

}  // namespace sumforge::engine
