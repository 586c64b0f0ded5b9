// A host program's ways into the library.
#include <sumforge/sumforge.h>

#include <sumforge/sumforge.hpp>

#include <array>

#include "engine/runtime/resources.hpp"
#include "reference.hpp"

namespace sumforge::reference {
namespace {

Query query_of(Numbers numbers) {
  return {.n = static_cast<std::uint32_t>(numbers[0]), .sum = numbers[1]};
}

}  // namespace

void by_callback(benchmark::State& state, Numbers numbers) {
  const kernels::Simd simd = engine::chosen_simd();
  Digest digest;
  while (state.KeepRunning()) {
    list(query_of(numbers),
         [&](const Block& block) {
           digest.add(simd.add_up(block.words.data(), block.words.size()), block.size());
         },
         {.threads = 1});
  }
  state.SetLabel(digest.text());
}

void by_pull(benchmark::State& state, Numbers numbers) {
  const kernels::Simd simd = engine::chosen_simd();
  const std::string sum = std::to_string(numbers[1]);
  Digest digest;
  while (state.KeepRunning()) {
    sumforge_query* query = sumforge_query_new();
    sumforge_subsets* subsets = nullptr;
    sumforge_set_n(query, query_of(numbers).n);
    sumforge_set_sum(query, sum.c_str(), sum.c_str());
    sumforge_subsets_open(query, &subsets);
    alignas(64) std::array<std::uint64_t, 2048> words{};
    for (std::size_t count = 0;
         sumforge_subsets_read(subsets, words.data(), words.size(), &count) == SUMFORGE_OK &&
         count > 0;) {
      digest.add(simd.add_up(words.data(), count * sumforge_subsets_words(subsets)), count);
    }
    sumforge_subsets_free(subsets);
    sumforge_query_free(query);
  }
  state.SetLabel(digest.text());
}

void by_iterator(benchmark::State& state, Numbers numbers) {
  while (state.KeepRunning()) {
    Digest digest;
    for (const Subset subset : Subsets(query_of(numbers))) digest.add(subset.words()[0]);
    state.SetLabel(digest.text());
  }
}

}  // namespace sumforge::reference
