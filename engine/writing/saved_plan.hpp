// The file that `sumforge plan -o` writes: a query's name, and the journal of its set-up.
//
// docs/long-runs.md gives the format. Users keep these files, so every release reads version 1.
#pragma once

#include <filesystem>

#include "engine/runtime/run.hpp"

namespace sumforge::engine {

/// Throws if a plan could not be saved there, so that a long set-up is not made in vain.
void require_room_for_plan(const std::filesystem::path& path);

/// Saves the run's journal as the plan for this query.
void save_plan_file(const std::filesystem::path& path, const Query& query, const Run& run);

/// If the run's options name a saved plan, has the run follow it. Throws if the file is damaged, or
/// is for another query or algorithm.
void follow_saved_plan(const Query& query, Run& run);

}  // namespace sumforge::engine
