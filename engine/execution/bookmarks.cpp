#include "engine/execution/bookmarks.hpp"

#include <bit>

#include "engine/runtime/fnv_hash.hpp"

namespace sumforge::engine {
namespace {

// Only the leading bits of each number count, since another system's logarithms may differ in the
// last ones.
std::uint64_t hash_of_job(const kernels::Job& job, std::uint64_t hash) {
  constexpr int ignored_bits = 44;
  for (const double number : {job.share, job.fixed_cost, job.bytes}) {
    const std::uint64_t leading = std::bit_cast<std::uint64_t>(number) >> ignored_bits;
    hash = fnv_hash({reinterpret_cast<const char*>(&leading), sizeof leading}, hash);
  }
  return hash;
}

}  // namespace

Bookmarks::Bookmarks(kernels::JournalPage page, Run& run) : page_(std::move(page)), run_(run) {
  page_.find("bookmark", start_);
  delivered_ = start_.subsets;
}

bool Bookmarks::passes_over(kernels::Job& job) {
  cut_.hash = hash_of_job(job, cut_.hash);
  if (++cut_.jobs == start_.jobs && cut_.hash != start_.hash) refuse_other_plan();
  if (cut_.jobs <= start_.jobs) return true;
  job.on_delivered = [this, place = cut_, own = std::move(job.on_delivered)] {
    if (own) own();
    page_.record("bookmark", Bookmark{place.jobs, delivered_, place.hash});
    run_.reach_safe_point();
  };
  return false;
}

void Bookmarks::require_start_reached() const {
  if (cut_.jobs < start_.jobs) refuse_other_plan();
}

void refuse_other_plan() {
  reject(
      "the checkpoint is for another plan than this run's, so it cannot go on from there; use the "
      "sumforge that wrote it, with as much free memory, or remove the checkpoint to start again");
}

}  // namespace sumforge::engine
