#include "commands.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>

#include "bench.hpp"
#include "options/syntax.hpp"
#include "plot.hpp"

namespace sumforge::cli {
namespace {

// Rows of numbers as tab-separated text, CSV or JSON arrays.
class Table {
 public:
  Table(Format format, const std::vector<std::string>& header, Messages& messages)
      : format_(format), messages_(messages) {
    if (format == Format::csv) add(header);
  }

  void add(const std::vector<std::string>& cells) {
    const bool json = format_ == Format::jsonl;
    if (json) text_ += '[';
    for (const std::string& cell : cells)
      text_.append(cell).push_back(format_ == Format::text ? '\t' : ',');
    text_.pop_back();
    text_ += json ? "]\n" : "\n";
    constexpr std::size_t pipe_bytes = 1 << 16;
    if (text_.size() >= pipe_bytes) flush();
  }

  void flush() {
    messages_.results(text_);
    text_.clear();
  }

 private:
  Format format_;
  Messages& messages_;
  std::string text_;
};

std::vector<std::string> header_of(By by) {
  switch (by) {
    case By::sum:
      return {"sum", "count"};
    case By::length:
      return {"length", "count"};
    case By::element:
      return {"element", "count"};
    case By::sum_length:
      return {"sum", "length", "count"};
    case By::length_element:
      return {"length", "element", "count"};
    default:
      return {"sum", "element", "count"};
  }
}

// Replaces the cells with those of the tally's keys that the header names.
void keys_of(const Tally& tally, const std::vector<std::string>& header,
             std::vector<std::string>& cells) {
  cells.clear();
  for (const std::string_view name : header) {
    if (name == "sum") cells.push_back(tally.sum.to_string());
    if (name == "length") cells.push_back(std::to_string(tally.length));
    if (name == "element") cells.push_back(std::to_string(tally.element));
  }
}

void plot(const Arguments& arguments, Messages& messages) {
  const By by = arguments.by.value_or(By::sum);
  const std::vector<std::string> header = header_of(by);
  if (header.size() > 2) bad_usage("--plot draws one key: sum, length or element");
  Plot plot;
  std::vector<std::string> keys;
  count_by(
      arguments.query, by,
      [&](const Tally& tally) {
        keys_of(tally, header, keys);
        plot.add(keys.front(), tally.count);
      },
      arguments.options);
  messages.results(plot.draw(terminal_width(STDOUT_FILENO)));
}

void count(const Arguments& arguments, Messages& messages) {
  if (arguments.plot) return plot(arguments, messages);
  const auto& by = arguments.by;
  const std::vector<std::string> header = by ? header_of(*by) : std::vector<std::string>{"count"};
  Table table(arguments.layout.format, header, messages);
  if (by) {
    std::vector<std::string> cells;
    count_by(
        arguments.query, *by,
        [&](const Tally& tally) {
          keys_of(tally, header, cells);
          cells.push_back(tally.count.to_string());
          table.add(cells);
        },
        arguments.options);
  } else {
    table.add({sumforge::count(arguments.query, arguments.options).to_string()});
  }
  table.flush();
}

ByteSink stdout_sink(const Arguments& arguments, Messages& messages) {
  const Format format = arguments.layout.format;
  if ((format == Format::bin || format == Format::npy || arguments.layout.compress) &&
      isatty(STDOUT_FILENO) != 0) {
    bad_usage(fmt::format("{} is not for a terminal; send it to a file or a pipe",
                          format == Format::bin   ? "the bin format"
                          : format == Format::npy ? "the npy format"
                                                  : "compressed output"));
  }
  enlarge_stdout_pipe();
  return [&messages](std::string_view bytes) { messages.results(bytes); };
}

// For a person looking at matches in a list: how many there are, and whether that is all of them.
void sum_up(const Arguments& arguments, bool ran_to_its_end, Messages& messages) {
  if (!messages.watched() || arguments.query.values.empty()) return;
  const Options& options = arguments.options;
  const Count& matches = options.stats->subsets;
  std::string verdict = "the search is complete";
  if (options.skip != 0) verdict += ", apart from those skipped";
  if (options.shard.count > 1) verdict = "this shard is complete";
  if (matches == options.limit) verdict = "stopped at --limit, so there may be more";
  if (!ran_to_its_end) verdict = "the search is not complete";
  messages.notice(fmt::format("{} {}; {}", with_commas(matches.to_string()),
                              matches == 1 ? "match" : "matches", verdict));
}

void list(const Arguments& arguments, Messages& messages) {
  try {
    if (arguments.output) {
      write_file(arguments.query, arguments.layout, *arguments.output, arguments.options);
    } else {
      write(arguments.query, arguments.layout, stdout_sink(arguments, messages), arguments.options);
    }
  } catch (const Error& error) {
    if (error.kind() == Error::Kind::time_limit) sum_up(arguments, false, messages);
    throw;
  }
  sum_up(arguments, true, messages);
}

void sample(const Arguments& arguments, Messages& messages) {
  const ByteSink sink = stdout_sink(arguments, messages);
  if (arguments.seed) {
    write_sample(arguments.query, arguments.draws, *arguments.seed, arguments.layout, sink,
                 arguments.options);
  } else {
    write_sample_unseeded(arguments.query, arguments.draws, arguments.layout, sink,
                          arguments.options);
  }
}

void rank(const Arguments& arguments, Messages& messages) {
  const auto positions = parse_positions(fmt::format("{}", fmt::join(arguments.operands, " ")));
  messages.results(sumforge::rank(arguments.query, positions, arguments.options).to_string() +
                   '\n');
}

void verify(const Arguments& arguments, Messages& messages) {
  std::vector<std::filesystem::path> files;
  files.reserve(arguments.operands.size());
  for (const std::string& name : arguments.operands)
    files.emplace_back(name == "-" ? "/dev/stdin" : name);
  const Verdict verdict =
      sumforge::verify(arguments.query, arguments.layout, files, arguments.options);
  if (!verdict.whole) throw std::runtime_error("not whole: " + verdict.difference);
  messages.results(fmt::format("whole: {} {}, each exactly once\n", verdict.subsets,
                               verdict.subsets == 1 ? "subset" : "subsets"));
}

void match(const Arguments& arguments, Messages& messages) {
  const std::vector<Match> matches = sumforge::match(arguments.match, arguments.options);
  const Format format = arguments.layout.format;
  if (arguments.output) {
    write_match_report(arguments.match, matches, format, *arguments.output, arguments.options);
  } else {
    messages.results(match_report(arguments.match, matches, format));
  }
  if (const auto open = std::ranges::count(matches, Match::Status::unproven, &Match::status);
      open > 0) {
    throw Error(Error::Kind::time_limit,
                fmt::format("stopped; {} of the {} targets {} unproven", open, matches.size(),
                            open == 1 ? "is" : "are"));
  }
}

void plan(const Arguments& arguments, Messages& messages) {
  if (!arguments.output)
    return messages.results(describe_plan(arguments.query, arguments.options).text);
  messages.results(save_plan(arguments.query, *arguments.output, arguments.options).text);
  messages.notice(fmt::format("the plan is saved; give each shard --plan {}", *arguments.output));
}

void info(Messages& messages) {
  const Machine found = machine();
  std::string text;
  const auto line = [&](std::string_view name, const auto& value) {
    text += fmt::format("{:<14}{}\n", name, value);
  };
  line("version", version());
  line("threads", found.threads);
  line("cores", found.cores);
  line("numa nodes", found.numa_nodes);
  for (std::size_t level = 0; level < found.caches.size(); ++level) {
    line(fmt::format("L{} cache", level + 1), fmt::format("{} KiB", found.caches[level] >> 10));
  }
  line("memory", fmt::format("{} MiB", found.memory >> 20));
  line("simd", found.simd);
  line("simd targets", fmt::format("{}", fmt::join(found.simd_targets, " ")));
  line("algorithms", fmt::format("{}", fmt::join(algorithms(), " ")));
  line("largest n", max_positions);
  messages.results(text);
}

}  // namespace

void run_command(const Arguments& arguments, Messages& messages) {
  switch (arguments.command) {
    case Command::list:
      return list(arguments, messages);
    case Command::count:
      return count(arguments, messages);
    case Command::sample:
      return sample(arguments, messages);
    case Command::rank:
      return rank(arguments, messages);
    case Command::verify:
      return verify(arguments, messages);
    case Command::match:
      return match(arguments, messages);
    case Command::plan:
      return plan(arguments, messages);
    case Command::bench:
      return bench(arguments, messages);
    case Command::info:
      return info(messages);
  }
}

}  // namespace sumforge::cli
