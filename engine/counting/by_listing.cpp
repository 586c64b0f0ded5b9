#include "engine/counting/by_listing.hpp"

#include <map>

#include "engine/search/driver.hpp"

namespace sumforge::engine {
namespace {

class ListingCounter final : public Counter {
 public:
  ListingCounter(const CheckedQuery& checked, kernels::Grouping by, Run& run)
      : checked_(checked), by_(by), run_(run) {}

  mpz_class total() override {
    if (!total_) pass([](const Block&) {});
    return total_.value_or(0);
  }

  void tabulate(const kernels::GroupSink& sink) override {
    constexpr double row_bytes = 96;
    std::map<std::tuple<Sum, Length, std::uint32_t>, std::uint64_t> rows;
    pass([&](const Block& block) {
      for (std::size_t i = 0; i < block.size(); ++i) {
        const MaskView subset = block[i].words();
        const Sum sum = by_.sum ? key_of_sum(subset) : 0;
        const Length length = by_.length ? checked_.length_of(subset) - checked_.base_length : 0;
        if (by_.element) {
          checked_.fields.for_each(subset, [&](std::size_t position, std::uint32_t /*uses*/) {
            ++rows[{sum, length, checked_.fields[position].first_bit}];
          });
        } else {
          ++rows[{sum, length, 0}];
        }
      }
      run_.require(2 * row_bytes * static_cast<double>(rows.size()), "the rows found so far");
    });
    for (const auto& [keys, count] : rows)
      sink({std::get<0>(keys), std::get<1>(keys), std::get<2>(keys)}, count);
  }

 private:
  Sum key_of_sum(MaskView subset) const {
    if (const auto& congruence = checked_.problem.congruence)
      return congruence->column.sum_of(subset) % congruence->modulus;
    return checked_.sum_of(subset) - checked_.base_sum;
  }

  void pass(const std::function<void(const Block&)>& sink) {
    std::uint64_t count = 0;
    const auto take = [&](const Block& block) {
      count += block.size();
      sink(block);
    };
    list_all(checked_, take, run_);
    total_ = count;
  }

  const CheckedQuery& checked_;
  kernels::Grouping by_;
  Run& run_;
  std::optional<std::uint64_t> total_;
};

class ListingSampler final : public Sampler {
 public:
  // A short listing is kept, since the search may have been long.
  ListingSampler(const CheckedQuery& checked, Purpose counting, Purpose drawing, Run& run)
      : checked_(checked), counting_(counting), drawing_(drawing), run_(run) {
    constexpr double most_kept_bytes = 8e6;
    constexpr double kept_share_of_memory = 1.0 / 16;
    const double most_words =
        std::min(most_kept_bytes, run.memory() * kept_share_of_memory) / sizeof(Word);
    std::uint64_t count = 0;
    const auto take = [&](const Block& block) {
      count += block.size();
      if (static_cast<double>(count * checked.words()) <= most_words)
        kept_.insert(kept_.end(), block.words.begin(), block.words.end());
      return true;
    };
    list_for(checked, counting, kernels::unlimited, take, run);
    total_ = count;
  }

  const mpz_class& total() override { return total_; }

  std::vector<Mask> draw(std::size_t count, kernels::RandomRanks& random) override {
    std::multimap<std::uint64_t, std::size_t> waiting;  // from rank to draw
    for (std::size_t i = 0; i < count; ++i) waiting.emplace(random.below(total().get_ui()), i);
    std::vector<Mask> drawn(count);
    std::uint64_t passed = 0;
    const auto pick = [&](const Block& block) {
      for (auto next = waiting.begin();
           next != waiting.end() && next->first - passed < block.size();
           next = waiting.erase(next)) {
        const MaskView subset = block[next->first - passed].words();
        drawn[next->second].assign(subset.begin(), subset.end());
      }
      passed += block.size();
      return !waiting.empty();
    };
    const bool has_their_order = counting_ == drawing_ || total_ == 1;
    if (has_their_order && kept_.size() / checked_.words() == total_) {
      pick({kept_, checked_.words()});
    } else {
      list_for(checked_, drawing_, kernels::unlimited, pick, run_);
    }
    return drawn;
  }

 private:
  const CheckedQuery& checked_;
  Purpose counting_;
  Purpose drawing_;
  Run& run_;
  mpz_class total_;
  Mask kept_;
};

}  // namespace

std::unique_ptr<Counter> make_listing_counter(const CheckedQuery& checked, kernels::Grouping by,
                                              Run& run) {
  return std::make_unique<ListingCounter>(checked, by, run);
}

std::unique_ptr<Sampler> make_listing_sampler(const CheckedQuery& checked, Purpose counting,
                                              Purpose drawing, Run& run) {
  return std::make_unique<ListingSampler>(checked, counting, drawing, run);
}

}  // namespace sumforge::engine
