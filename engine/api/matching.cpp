#include <sumforge/matching.hpp>

#include <algorithm>

#include "engine/matching/match.hpp"
#include "engine/writing/match_report.hpp"

namespace sumforge {

using namespace engine;

const char* name_of(Match::Status status) noexcept {
  return status_names[static_cast<std::size_t>(status)];
}

std::vector<Match> match(const MatchQuery& query, const Options& options) {
  Run run(options);
  run.stats().algorithm = "match";
  std::vector<Match> matches = find_matches(query, run);
  run.stats().subsets =
      std::ranges::count_if(matches, [](const Match& each) { return !each.items.empty(); });
  return matches;
}

std::string match_report(const MatchQuery& query, const std::vector<Match>& matches,
                         Format format) {
  return report_of(query, matches, format);
}

}  // namespace sumforge
