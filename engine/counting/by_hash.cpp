#include "engine/counting/by_hash.hpp"

#include <map>
#include <numeric>

#include "engine/search/driver.hpp"

namespace sumforge::engine {
namespace {

// More ranges take more memory to count, and less to collect. The draws stay the same.
constexpr int hash_range_bits = 18;
// A listing this short is kept, since the search may have been long.
constexpr std::size_t most_kept_words = 1 << 17;

// This hash is part of what a seed means. Each step is the finaliser of Steele, Lea and Flood's
// SplitMix.
std::uint64_t hash_of(MaskView subset) {
  std::uint64_t hash = 0;
  for (const Word word : subset) {
    hash ^= word;
    hash = (hash ^ hash >> 30) * 0xbf58476d1ce4e5b9U;
    hash = (hash ^ hash >> 27) * 0x94d049bb133111ebU;
    hash ^= hash >> 31;
  }
  return hash;
}

std::size_t hash_range_of(MaskView subset) { return hash_of(subset) >> (64 - hash_range_bits); }

class HashSampler final : public Sampler {
 public:
  HashSampler(const CheckedQuery& checked, Run& run)
      : checked_(checked), run_(run), starts_((1U << hash_range_bits) + 1) {
    list_all(
        checked,
        [&](const Block& block) {
          for (std::size_t i = 0; i < block.size(); ++i)
            ++starts_[hash_range_of(block[i].words()) + 1];
          if (kept_.size() < most_kept_words)
            kept_.insert(kept_.end(), block.words.begin(), block.words.end());
        },
        run);
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    total_ = starts_.back();
  }

  const mpz_class& total() override { return total_; }

  std::vector<Mask> draw(std::size_t count, kernels::RandomRanks& random) override {
    std::multimap<std::uint64_t, std::size_t> waiting;  // from rank to draw
    for (std::size_t i = 0; i < count; ++i) waiting.emplace(random.below(starts_.back()), i);
    std::vector<Mask> drawn(count);
    while (!waiting.empty()) {
      const Ranges ranges = collect(next_ranges(waiting));
      for (auto next = waiting.begin();
           next != waiting.end() && ranges.contains(range_at(next->first));
           next = waiting.erase(next)) {
        const std::size_t range = range_at(next->first);
        drawn[next->second] = ranges.at(range)[next->first - starts_[range]].second;
      }
    }
    return drawn;
  }

 private:
  using Ranges = std::map<std::size_t, std::vector<std::pair<std::uint64_t, Mask>>>;

  std::size_t range_at(std::uint64_t rank) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(starts_, rank) - starts_.begin() - 1);
  }

  // Returns the first ranges that are waited for, as many as the memory holds, and still empty.
  Ranges next_ranges(const std::multimap<std::uint64_t, std::size_t>& waiting) const {
    constexpr double share_of_memory = 0.25;
    constexpr std::size_t entry_bytes = 64;  // the hash, the vector and the heap's own share
    const auto subset_bytes = static_cast<double>(entry_bytes + checked_.words() * sizeof(Word));
    Ranges ranges;
    double bytes = 0;
    for (const auto& [rank, draw] : waiting) {
      const std::size_t range = range_at(rank);
      if (ranges.contains(range)) continue;
      if (bytes > run_.memory() * share_of_memory) break;
      bytes += static_cast<double>(starts_[range + 1] - starts_[range]) * subset_bytes;
      run_.require(bytes, "the subsets to draw from");
      ranges[range].reserve(starts_[range + 1] - starts_[range]);
    }
    return ranges;
  }

  Ranges collect(Ranges ranges) const {
    const auto take = [&](const Block& block) {
      for (std::size_t i = 0; i < block.size(); ++i) {
        const MaskView subset = block[i].words();
        if (const auto range = ranges.find(hash_range_of(subset)); range != ranges.end())
          range->second.emplace_back(hash_of(subset), Mask(subset.begin(), subset.end()));
      }
    };
    if (kept_.size() / checked_.words() == starts_.back()) {
      take({kept_, checked_.words()});
    } else {
      list_all(checked_, take, run_);
    }
    for (auto& [range, subsets] : ranges) std::sort(subsets.begin(), subsets.end());
    return ranges;
  }

  const CheckedQuery& checked_;
  Run& run_;
  /// For each range of hashes, and for their end, how many subsets come before.
  std::vector<std::uint64_t> starts_;
  mpz_class total_;
  Mask kept_;
};

}  // namespace

std::unique_ptr<Sampler> make_hash_sampler(const CheckedQuery& checked, Run& run) {
  return std::make_unique<HashSampler>(checked, run);
}

}  // namespace sumforge::engine
