#include "engine/operations/by_listing.hpp"

#include <map>

#include "engine/execution/listing.hpp"
#include "engine/planning/window.hpp"

namespace sumforge::engine {
namespace {

// Lists the first `most` matches, or until `sink` returns false.
void list_while(const CheckedQuery& checked, Purpose purpose, std::optional<mpz_class> most,
                const std::function<bool(const Block&)>& sink, Run& run) {
  struct Enough {};
  const std::function<void(const Block&)> ask = [&](const Block& block) {
    if (!sink(block)) throw Enough{};
  };
  Window window(find_algorithm("auto", checked));
  window.purpose = purpose;
  window.most = std::move(most);
  Plan plan = make_plan(checked, window, run);
  try {
    run_plan(plan, block_route(ask, checked.words()), true, run);
  } catch (const Enough&) {
    run.forget_failure();
  }
  run.restart_progress();
}

class ListingCounter final : public Counter {
 public:
  ListingCounter(const CheckedQuery& checked, kernels::Grouping by, Purpose purpose, Run& run)
      : checked_(checked), by_(by), purpose_(purpose), run_(run) {}

  const mpz_class& total() override {
    if (!total_) pass([](const Block&) {});
    return *total_;
  }

  void tabulate(const kernels::GroupSink& sink) override {
    constexpr double row_bytes = 96;
    std::map<std::tuple<Sum, Length, std::uint32_t>, std::uint64_t> rows;
    pass([&](const Block& block) {
      for (std::size_t i = 0; i < block.size(); ++i) {
        const MaskView subset = block[i].words();
        const Sum sum = by_.sum ? checked_.sum_of(subset) - checked_.base_sum : 0;
        if (by_.element) {
          checked_.fields.for_each(subset, [&](std::size_t position, std::uint32_t /*uses*/) {
            ++rows[{sum, 0, checked_.fields[position].first_bit}];
          });
        } else {
          ++rows[{sum, by_.length ? checked_.length_of(subset) - checked_.base_length : 0, 0}];
        }
      }
      run_.require(2 * row_bytes * static_cast<double>(rows.size()), "the rows found so far");
    });
    for (const auto& [keys, count] : rows)
      sink({std::get<0>(keys), std::get<1>(keys), std::get<2>(keys)}, count);
  }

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
    const bool has_their_order = purpose_ == Purpose::seeded_draws || total() == 1;
    if (has_their_order && kept_.size() / checked_.words() == total()) {
      pick({kept_, checked_.words()});
    } else {
      list_while(checked_, Purpose::seeded_draws, {}, pick, run_);
    }
    return drawn;
  }

 private:
  // A short listing is kept, since the search may have been long.
  void pass(const std::function<void(const Block&)>& sink) {
    constexpr double most_kept_bytes = 8e6;
    constexpr double kept_share_of_memory = 1.0 / 16;
    const double most_words =
        std::min(most_kept_bytes, run_.memory() * kept_share_of_memory) / sizeof(Word);
    std::uint64_t count = 0;
    list_while(
        checked_, purpose_, {},
        [&](const Block& block) {
          count += block.size();
          if (static_cast<double>(count * checked_.words()) <= most_words)
            kept_.insert(kept_.end(), block.words.begin(), block.words.end());
          sink(block);
          return true;
        },
        run_);
    total_ = count;
  }

  const CheckedQuery& checked_;
  kernels::Grouping by_;
  Purpose purpose_;
  Run& run_;
  std::optional<mpz_class> total_;
  Mask kept_;
};

}  // namespace

void list_all(const CheckedQuery& checked, const std::function<void(const Block&)>& sink,
              Run& run) {
  list_while(
      checked, Purpose::internal, {},
      [&](const Block& block) {
        sink(block);
        return true;
      },
      run);
}

std::optional<Mask> first_match(const CheckedQuery& checked, Run& run) {
  std::optional<Mask> match;
  list_while(
      checked, Purpose::internal, 1,
      [&](const Block& block) {
        match.emplace(block[0].words().begin(), block[0].words().end());
        return false;
      },
      run);
  return match;
}

std::unique_ptr<Counter> make_listing_counter(const CheckedQuery& checked, kernels::Grouping by,
                                              Purpose purpose, Run& run) {
  return std::make_unique<ListingCounter>(checked, by, purpose, run);
}

std::optional<std::uint64_t> rank_by_listing(const CheckedQuery& checked, MaskView subset,
                                             std::uint64_t most, Run& run) {
  std::uint64_t rank = 0;
  bool found = false;
  list_while(
      checked, Purpose::internal, most,
      [&](const Block& block) {
        for (std::size_t i = 0; i < block.size() && !found; ++i) {
          found = std::equal(subset.begin(), subset.end(), block[i].words().begin());
          rank += found ? 0 : 1;
        }
        return !found;
      },
      run);
  return found ? std::optional(rank) : std::nullopt;
}

}  // namespace sumforge::engine
