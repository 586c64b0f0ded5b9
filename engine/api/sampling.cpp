#include <sumforge/listing.hpp>
#include <sumforge/writing.hpp>

#include <random>

#include "engine/checking/objection.hpp"
#include "engine/counting/sampler.hpp"
#include "engine/runtime/errors.hpp"
#include "engine/search/nearest.hpp"
#include "engine/search/rank.hpp"
#include "engine/writing/formats.hpp"
#include "kernels/big.hpp"

namespace sumforge {

using namespace engine;

namespace {

std::uint64_t fresh_seed() {
  std::random_device entropy;
  return std::uniform_int_distribution<std::uint64_t>()(entropy);
}

void draw(const CheckedQuery& checked, std::uint64_t draws, std::optional<std::uint64_t> seed,
          const BlockSink& sink, Run& run) {
  if (draws == 0) return;
  const std::unique_ptr<Sampler> sampler = (seed ? seeded_sampler : unseeded_sampler)(checked, run);
  if (!sampler) run.stats().algorithm = "table";
  if (!sampler || sampler->total() == 0)
    return run.notice("no subset matches, so there is nothing to sample");
  run.expect([draws] { return static_cast<double>(draws); });
  // A batch shares one pass over the tables. Its size is fixed, or a seed's draws would vary.
  constexpr std::uint64_t batch_words = 1 << 16;
  constexpr std::uint64_t least_batch = 1024;
  const std::uint64_t batch = batch_words / checked.words() + least_batch;
  kernels::RandomRanks random(seed ? *seed : fresh_seed());
  for (std::uint64_t left = draws; left > 0; left -= std::min(left, batch)) {
    Mask words;
    for (const Mask& subset : sampler->draw(std::min(left, batch), random)) {
      words.insert(words.end(), subset.begin(), subset.end());
    }
    sink({words, checked.words()});
    run.require_reserve();  // a sink that keeps the draws takes memory beyond the budget
    // A sampler that lists restarts the run's own count with each batch.
    run.restart_progress();
    run.add_subsets(draws - left + std::min(left, batch));
  }
}

void write_draws(const Query& query, std::uint64_t draws, std::optional<std::uint64_t> seed,
                 const Layout& layout, const ByteSink& sink, const Options& options) {
  Run run(options);
  const CheckedQuery checked = settled_query(query, run);
  const Writer writer(checked, layout, run);
  Written written;
  Route route = writer.route(sink, written);
  // The header is held back until the draws are sure to come, or sure not to.
  auto begin = [&, has_begun = false](std::uint64_t subsets) mutable {
    const std::string header = std::exchange(has_begun, true) ? "" : writer.header(subsets);
    if (!header.empty()) sink(header);
  };
  Chunk chunk;
  draw(
      checked, draws, seed,
      [&](const Block& block) {
        begin(draws);
        route.pass(block, chunk);
      },
      run);
  begin(0);
  if (const std::string footer = writer.footer(written); !footer.empty()) sink(footer);
}

}  // namespace

void sample(const Query& query, std::uint64_t draws, std::uint64_t seed, const BlockSink& sink,
            const Options& options) {
  Run run(options);
  draw(settled_query(query, run), draws, seed, sink, run);
}

void sample_unseeded(const Query& query, std::uint64_t draws, const BlockSink& sink,
                     const Options& options) {
  Run run(options);
  draw(settled_query(query, run), draws, std::nullopt, sink, run);
}

void write_sample(const Query& query, std::uint64_t draws, std::uint64_t seed, const Layout& layout,
                  const ByteSink& sink, const Options& options) {
  write_draws(query, draws, seed, layout, sink, options);
}

void write_sample_unseeded(const Query& query, std::uint64_t draws, const Layout& layout,
                           const ByteSink& sink, const Options& options) {
  write_draws(query, draws, std::nullopt, layout, sink, options);
}

Count rank(const Query& query, const std::vector<std::uint32_t>& positions,
           const Options& options) {
  Run run(options);
  const CheckedQuery checked = settled_query(query, run);
  const Mask subset = checked.mask_of(positions);
  if (const auto objection = objection_to(subset, checked)) {
    reject("that subset does not match the query: {}", *objection);
  }
  return Count(kernels::words_of(rank_in(checked, subset, run)));
}

bool contains(const Query& query, const std::vector<std::uint32_t>& positions,
              const Options& options) {
  Run run(options);
  const CheckedQuery checked = settled_query(query, run);
  return !checked.overused(positions) && !objection_to(checked.mask_of(positions), checked);
}

}  // namespace sumforge
