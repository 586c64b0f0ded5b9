#include "bench.hpp"

#include <fmt/format.h>

#define BOOST_BIND_GLOBAL_PLACEHOLDERS  // or else Boost 1.74 prints a note about its own parser
#include <boost/property_tree/json_parser.hpp>
#include <map>

#include "options/syntax.hpp"

namespace sumforge::cli {
namespace {

struct SavedRun {
  std::string title;
  /// The seconds by workload and threads.
  std::map<std::pair<std::string, unsigned>, double> seconds;
};

std::string title_of(std::string_view version, std::string_view processor, std::string_view simd) {
  return fmt::format("sumforge {} on {}, with {}", version, processor, simd);
}

SavedRun load_saved_run(const std::string& path) {
  try {
    boost::property_tree::ptree json;
    read_json(path, json);
    SavedRun saved{title_of(json.get<std::string>("version"), json.get<std::string>("processor"),
                            json.get<std::string>("simd"))};
    for (const auto& [key, each] : json.get_child("measurements"))
      saved.seconds[{each.get<std::string>("workload"), each.get<unsigned>("threads")}] =
          each.get<double>("seconds");
    return saved;
  } catch (const boost::property_tree::ptree_error& error) {
    bad_usage(fmt::format("--compare takes a file from 'sumforge bench --json': {}", error.what()));
  }
}

double rate_of(const Measurement& each) { return static_cast<double>(each.subsets) / each.seconds; }

// A row for one thread has the rate. The others have their gain over that row.
std::string remark_on(const Measurement& each, const Measurement& on_one, double limit) {
  if (each.threads > 1)
    return fmt::format("{:.2f} times one thread", on_one.seconds / each.seconds);
  constexpr std::uint64_t least_for_a_rate = 100'000;
  if (each.subsets < least_for_a_rate) return "";
  const bool is_limit = each.workload.starts_with("limit");
  const std::string rate =
      fmt::format("{} {}/s", abbreviated(rate_of(each)), is_limit ? "words" : "subsets");
  const bool is_near_limit = each.workload == "stream" || each.workload == "product";
  return is_near_limit ? fmt::format("{}, {:.2f} of the limit", rate, rate_of(each) / limit) : rate;
}

std::string table_of(const std::vector<Measurement>& all, const std::optional<SavedRun>& saved) {
  const Machine found = machine();
  std::string text = title_of(version(), found.processor, found.simd) + '\n';
  if (saved) text += "saved: " + saved->title + '\n';
  const auto add_row = [&](std::string_view name, std::string_view work, const auto& threads,
                           std::string_view seconds, std::string_view comparison,
                           std::string_view remark) {
    text += fmt::format("\n{:<14}{:<34}{:>7}{:>9}{}  {}", name, work, threads, seconds,
                        saved ? comparison : "", remark);
    text.erase(text.find_last_not_of(' ') + 1);
  };
  constexpr std::string_view two_cells = "{:>9}{:>10}";
  add_row("workload", "", "threads", "seconds", fmt::format(two_cells, "saved", "speed-up"), "");
  double limit = 0;
  for (const Measurement* on_one = all.data(); const Measurement& each : all) {
    if (each.threads == 1) on_one = &each;
    if (each.workload.starts_with("limit")) limit = std::max(limit, rate_of(each));
    std::string comparison = fmt::format(two_cells, "", "");
    if (saved && saved->seconds.contains({each.workload, each.threads})) {
      const double before = saved->seconds.at({each.workload, each.threads});
      comparison = fmt::format("{:9.3f}{:10.2f}", before, before / each.seconds);
    }
    add_row(each.workload, each.threads == 1 ? each.description : "", each.threads,
            fmt::format("{:.3f}", each.seconds), comparison, remark_on(each, *on_one, limit));
  }
  return text + "\n\nEvery answer was checked.\n";
}

}  // namespace

void bench(const Arguments& arguments, Messages& messages) {
  const auto saved =
      arguments.compare ? std::optional(load_saved_run(*arguments.compare)) : std::nullopt;
  const std::vector<Measurement> measurements = run_benchmark(arguments.options);
  messages.clear_bar();
  messages.results(arguments.json ? benchmark_json(measurements) : table_of(measurements, saved));
}

}  // namespace sumforge::cli
