// The command line, turned into what the library takes.
#pragma once

#include <sumforge/sumforge.hpp>

#include <optional>
#include <string>
#include <vector>

namespace sumforge::cli {

enum class Command { list, count, sample, rank, verify, match, plan, bench, info };

/// Options as they were typed, which complete_query() reads.
struct Spelled {
  std::optional<std::string> values;
  std::optional<std::string> input;
  Reading reading;
  std::optional<std::string> sum;
  std::optional<std::string> tolerance;
  std::optional<std::string> nearest;
  std::optional<std::string> modulo;
  std::optional<std::string> around;
  std::optional<std::string> shard;
  /// The targets to match: a file, or else amounts.
  std::optional<std::string> targets;
  Reading target_reading;
  std::vector<std::string> sums;
};

struct Arguments {
  Command command = Command::info;
  Spelled spelled;
  Query query;
  MatchQuery match;
  Options options;
  Layout layout;
  bool stats = false;
  bool quiet = false;
  /// The seconds between two lines of progress.
  std::optional<double> progress;
  /// For the user, about how the options were taken: at once, and if nothing matches.
  std::vector<std::string> notices;
  std::optional<std::string> notice_if_no_match;

  std::optional<std::string> output;
  std::optional<By> by;
  bool plot = false;
  std::uint64_t draws = 1;
  std::optional<std::uint64_t> seed;
  /// These two are for `bench`.
  bool json = false;
  std::optional<std::string> compare;
  /// The elements to rank, or the files to verify.
  std::vector<std::string> operands;
};

/// Nothing if the call was for help or the version, which have then been printed.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv);

}  // namespace sumforge::cli
