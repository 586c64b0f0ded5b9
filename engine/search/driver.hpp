// Runs a search of a list for a goal: all matches, the first few, or those nearest a target.
//
// Every command but `list` comes through here. `list` has the same search made into a Plan, since
// it also skips, shards and encodes.
#pragma once

#include <sumforge/subset.hpp>

#include "engine/planning/lists.hpp"
#include "engine/search/effort.hpp"

namespace sumforge::engine {

enum class Ending {
  /// The sink has had every match.
  complete,
  /// The sink has had enough.
  stopped,
  /// The allowance of steps ran out. The run's own time limit is an Error, as everywhere.
  timed_out,
};

/// Takes some matches, and returns whether it wants more.
using MatchSink = std::function<bool(const Block&)>;

/// Returns a search in any order that is planned for the first `wanted` matches. With `nearest`, it
/// offers its matches to that window, and gives a sink none. With `journal`,
/// search_on_threads() goes on from the bookmark there, and keeps it up to date.
kernels::ListSearch search_for_first(const kernels::Presolved& presolved, double wanted, Run& run,
                                     const kernels::ListSolver* solver = nullptr,
                                     kernels::NearestWindow* nearest = nullptr,
                                     kernels::JournalPage journal = {});

/// Searches on all of the run's threads. The sink gets at most `most` matches, in the search's
/// order.
Ending search_on_threads(kernels::ListSearch search, std::uint64_t most, const MatchSink& sink,
                         Run& run);

/// Searches on this thread, and spends `effort`. The sink gets one match at a time.
Ending search_within(kernels::ListSearch search, const MatchSink& sink, Effort& effort);

/// Lists the query's subsets for a purpose, whatever the options say of a slice. A search that is
/// astronomic is announced.
Ending list_for(const CheckedQuery& checked, Purpose purpose, std::uint64_t most,
                const MatchSink& sink, Run& run);

/// Gives `sink` all of the query's subsets, in some order that is the same each time.
void list_all(const CheckedQuery& checked, const std::function<void(const Block&)>& sink, Run& run);

/// Returns true if a search of at most so many steps shows that the query has no match.
bool is_proved_empty(const CheckedQuery& checked, double steps, Run& run);

}  // namespace sumforge::engine
