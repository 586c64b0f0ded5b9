// What a listing would do, and saving its set-up for the shards of a large run.
#pragma once

#include <sumforge/query.hpp>

#include <filesystem>

namespace sumforge {

/// The numbers are forecasts, and can be far off.
struct PlanReport {
  /// The kernel with the most work.
  std::string algorithm;
  /// The time on one core for the whole search, without writing its output.
  double seconds = 0;
  /// The memory for tables.
  double bytes = 0;
  double matches = 0;
  /// All that and the reasons, as lines for a person.
  std::string text;
};

/// Tells how list() would go about the query. It searches nothing.
SUMFORGE_API PlanReport describe_plan(const Query& query, const Options& options = {});

/// Makes the decisions and the costly set-up of a listing, and saves them for Options::plan. That
/// includes the search for Query::nearest.
SUMFORGE_API PlanReport save_plan(const Query& query, const std::filesystem::path& path,
                                  const Options& options = {});

}  // namespace sumforge
