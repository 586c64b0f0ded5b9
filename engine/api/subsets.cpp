#include <sumforge/listing.hpp>

#include "engine/checking/stored_listing.hpp"
#include "engine/execution/listing.hpp"
#include "engine/planning/slice.hpp"
#include "engine/runtime/errors.hpp"
#include "engine/search/nearest.hpp"

namespace sumforge {

using namespace engine;

namespace {

kernels::Reader reader_of_file(const std::filesystem::path& path, const CheckedQuery& checked,
                               Run& run) {
  const auto naming_the_file = [path](auto work) {
    try {
      return work();
    } catch (const DamagedListing& damage) {
      reject("{}: {}", path.string(), damage.what());
    }
  };
  const auto stored = naming_the_file([&] {
    auto opened = std::make_shared<StoredListing>(path, checked, Layout{Format::bin}, run);
    if (!opened->starts_with_a_match())
      throw DamagedListing("it is not a listing of this query in the format bin or npy");
    return opened;
  });
  return [=, each = checked.words() * sizeof(Word)](Word* out, std::size_t room) {
    return naming_the_file([&] {
      const std::size_t size = stored->read({reinterpret_cast<char*>(out), room * each});
      if (size % each != 0) throw DamagedListing("the file ends within a record");
      return size / each;
    });
  };
}

}  // namespace

struct Subsets::State {
  State(const Query& query, const Options& options)
      : run(options),
        checked(query_to_list(query, run)),
        plan(make_plan(checked, Slice(checked, run), run)),
        direct(plan.kernel->reader()) {}

  State(const Query& query, const std::filesystem::path& stored, const Options& options)
      : run(options),
        checked(query),
        plan{.words = checked.words()},
        direct(reader_of_file(stored, checked, run)) {}

  std::size_t read(Word* out, std::size_t room) {
    if (!direct) {
      if (!from_jobs) from_jobs.emplace(plan, run);
      return from_jobs->read(out, room);
    }
    // A poll costs as much as some hundred subsets, so small reads share one.
    if (unpolled >= words_between_polls) {
      run.poll();
      unpolled = 0;
    }
    const std::size_t subsets = direct(out, room);
    unpolled += subsets * plan.words + words_between_polls / most_reads_between_polls;
    run.add_subsets(subsets);
    run.add_explored(subsets);
    return subsets;
  }

  static constexpr std::size_t words_between_polls = 1 << 16;
  static constexpr std::size_t most_reads_between_polls = 64;

  Run run;
  CheckedQuery checked;
  Plan plan;
  kernels::Reader direct;
  std::optional<PlanReader> from_jobs;
  std::size_t unpolled = words_between_polls;
  std::exception_ptr failure;
  Buffer batch;
};

Subsets::Subsets(const Query& query, const Options& options)
    : state_(std::make_unique<State>(query, options)) {}
Subsets::Subsets(const Query& query, const std::filesystem::path& stored, const Options& options)
    : state_(std::make_unique<State>(query, stored, options)) {}
Subsets::Subsets(Subsets&&) noexcept = default;
Subsets& Subsets::operator=(Subsets&&) noexcept = default;
Subsets::~Subsets() = default;

std::size_t Subsets::words_per_subset() const noexcept { return state_->plan.words; }

std::size_t Subsets::read(std::span<std::uint64_t> words) {
  State& state = *state_;
  const std::size_t room = words.size() / state.plan.words;
  if (room == 0) reject("the buffer is smaller than one subset of {} words", state.plan.words);
  // A read that failed may have dropped subsets, so the listing cannot go on.
  if (state.failure) std::rethrow_exception(state.failure);
  state.run.adopt();
  try {
    const std::size_t subsets = state.read(words.data(), room);
    if (subsets == 0) state.run.publish();
    return subsets;
  } catch (...) {
    state.failure = current_failure();
    state.from_jobs.reset();
    state.run.publish();
    throw;
  }
}

std::span<const std::uint64_t> Subsets::next_batch() {
  constexpr std::size_t usual_batch_words = 2048;  // they stay in any level 1 cache
  const std::size_t batch_words = std::max(usual_batch_words, words_per_subset());
  Word* const words = state_->batch.room_for_words(batch_words);
  return {words, read({words, batch_words}) * words_per_subset()};
}

}  // namespace sumforge
