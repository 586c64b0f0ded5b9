#include "engine/search/rank.hpp"

#include "engine/runtime/errors.hpp"
#include "engine/search/driver.hpp"
#include "kernels/counting/ranking.hpp"

namespace sumforge::engine {
namespace {

// Where the whole listing is out of reach, its first matches may not be. At most this many are
// looked through, and fewer if they would take more than a few seconds.
constexpr std::uint64_t most_first_matches = 1 << 20;
constexpr double most_first_steps = 2e9;

std::uint64_t matches_within_reach(kernels::ListSearch& search) {
  if (search.cost().steps <= kernels::astronomic_steps) return kernels::unlimited;
  std::uint64_t most = most_first_matches;
  while (most > 0 && search.cost(static_cast<double>(most)).steps > most_first_steps) most /= 4;
  return most;
}

// Returns nothing if the subset is not among the first `most`.
std::optional<std::uint64_t> rank_by_listing(const CheckedQuery& checked, MaskView subset,
                                             std::uint64_t most, Run& run) {
  std::uint64_t rank = 0;
  bool found = false;
  const auto look = [&](const Block& block) {
    for (std::size_t i = 0; i < block.size() && !found; ++i) {
      found = std::ranges::equal(subset, block[i].words());
      rank += found ? 0 : 1;
    }
    return !found;
  };
  list_for(checked, Purpose::ranking, most, look, run);
  return found ? std::optional(rank) : std::nullopt;
}

}  // namespace

mpz_class rank_in(const CheckedQuery& checked, MaskView subset, Run& run) {
  if (!checked.uses_list_solvers()) {
    run.stats().algorithm = "table";
    return kernels::rank_of(checked.problem, subset, run);
  }
  std::uint64_t most = most_first_matches;
  if (!checked.objective && !checked.problem.congruence) {
    kernels::ListSearch search = search_for(checked, Purpose::ranking, run);
    most = matches_within_reach(search);
  } else if (cost_of_listing(checked, run).steps <= kernels::astronomic_steps) {
    most = kernels::unlimited;
  }
  if (const auto rank = rank_by_listing(checked, subset, most, run)) return *rank;
  reject(
      "in a list of values, a rank is found by listing; this subset is not among the first "
      "matches, and listing all may take {}",
      effort_text(cost_of_listing(checked, run).steps));
}

}  // namespace sumforge::engine
