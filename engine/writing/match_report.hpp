// What match() has found, for people, spreadsheets and programs.
#pragma once

#include <sumforge/matching.hpp>

#include <array>

namespace sumforge::engine {

/// In the order of Match::Status.
inline constexpr std::array status_names{"only", "ambiguous", "unmatched", "unproven"};

inline constexpr std::array<std::string_view, 3> report_format_names{"text", "csv", "jsonl"};

/// Throws unless each side's ids, groups and dates go with its values, and it has nothing else.
void check_columns(const MatchQuery& query);

std::string report_of(const MatchQuery& query, const std::vector<Match>& matches, Format format);

}  // namespace sumforge::engine
