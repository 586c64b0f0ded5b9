// The process around a command: signals, the thread limit, statistics and the exit status.
#include <fmt/format.h>
#include <oneapi/tbb/global_control.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <fstream>

#include "commands.hpp"
#include "ground_set.hpp"
#include "last_resort.hpp"
#include "time_limit.hpp"

namespace sumforge::cli {
namespace {

enum ExitStatus { done = 0, failed = 1, bad_input = 2, cut_short = 3 };

std::atomic<int> caught_signal = 0;  // NOLINT(*-avoid-non-const-global-variables): a handler's

// Lets an output file be put in order first. A second signal ends the program at once.
void defer_signals() {
  struct sigaction deferred {};
  deferred.sa_handler = [](int signal) { caught_signal = signal; };
  deferred.sa_flags = static_cast<int>(SA_RESETHAND);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction inherited {};
    sigaction(signal, nullptr, &inherited);
    if (inherited.sa_handler != SIG_IGN) sigaction(signal, &deferred, nullptr);
  }
}

// Unlike getrusage's figure, this one does not include the process that started us.
std::uint64_t peak_bytes() {
  std::ifstream status("/proc/self/status");
  std::uint64_t kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kibibytes;
  }
  return kibibytes << 10;
}

std::string stats_line(const Stats& stats, bool complete) {
  std::string line =
      fmt::format(R"({{"algorithm":"{}","threads":{},"simd":"{}","subsets":{},"explored":{},)"
                  R"("seconds":{:.6f},"peak_bytes":{},"complete":{})",
                  stats.algorithm, stats.threads, stats.simd, stats.subsets.to_string(),
                  stats.explored, stats.seconds, peak_bytes(), complete);
  if (stats.layers_stored) line += fmt::format(R"(,"layers_stored":{})", *stats.layers_stored);
  if (stats.resumed_from) line += fmt::format(R"(,"resumed_from":{})", *stats.resumed_from);
  if (!stats.plan.empty()) line += fmt::format(R"(,"plan":"{}")", stats.plan);
  if (stats.proved_subsets) line += fmt::format(R"(,"proved_subsets":{})", *stats.proved_subsets);
  if (stats.score_bound)
    line += fmt::format(R"(,"score_bound":"{}")", stats.score_bound->to_string());
  return line + '}';
}

ExitStatus complain(const char* message, ExitStatus status) {
  static_cast<void>(std::fprintf(stderr, "sumforge: %s\n", message));
  return status;
}

template <class Work>
ExitStatus attempt(Work work) {
  try {
    work();
    return done;
  } catch (const Error& error) {
    if (error.kind() == Error::Kind::invalid) return complain(error.what(), bad_input);
    return complain(error.what(), error.kind() == Error::Kind::time_limit ? cut_short : failed);
  } catch (const std::bad_alloc&) {
    return complain("out of memory; the answer is incomplete", failed);
  } catch (const std::exception& error) {
    return complain(error.what(), failed);
  }
}

// The time limit counts from here, so the library gets what reading leaves of it.
void read_input(Arguments& arguments) {
  const auto start = std::chrono::steady_clock::now();
  std::optional<Seconds>& limit = arguments.options.time_limit;
  if (limit && (arguments.spelled.input || arguments.spelled.targets))
    exit_at_time_limit(*limit, cut_short);
  complete_query(arguments);
  if (!limit) return;
  limit = std::max<Seconds>(Seconds(0), *limit - (std::chrono::steady_clock::now() - start));
  interrupt_writes_after(*limit);
}

std::string nearest_text(const Nearest& nearest, const Decimal& target) {
  const std::string first = nearest.sums.front().to_string();
  const std::string sums =
      nearest.sums.size() == 1 ? first : first + " and " + nearest.sums.back().to_string();
  return fmt::format("the nearest {}{} {} {}, at a distance of {} from {}{}",
                     nearest.sums.size() == 1 ? "sum" : "sums",
                     nearest.proved ? "" : " found so far", nearest.sums.size() == 1 ? "is" : "are",
                     sums, nearest.distance.to_string(), target.to_string(),
                     nearest.proved ? "" : "; this is unproved");
}

void connect(Arguments& arguments, Messages& messages, Stats& stats) {
  Options& options = arguments.options;
  if (arguments.stats || arguments.command == Command::list || arguments.notice_if_no_match ||
      messages.watched()) {
    options.stats = &stats;
  }
  options.on_nearest = [&](const Nearest& nearest) {
    messages.notice(nearest_text(nearest, arguments.query.nearest.value_or(0)));
  };
  // The shards of {1..n} are ranges of ranks, which no plan changes.
  if (options.shard.count > 1 && !arguments.query.values.empty()) {
    options.on_plan = [&](std::string_view plan) {
      messages.notice(
          fmt::format("shard {}/{} follows the plan {}; all the shards must name this one",
                      options.shard.index, options.shard.count, plan));
    };
  }
  options.on_notice = [&](std::string_view message) { messages.notice(message); };
  if (arguments.progress) messages.log_progress_every(*arguments.progress);
  if (!messages.watched() && !arguments.output && !arguments.progress) return;
  options.on_progress = [&](const Progress& progress) {
    if (caught_signal != 0) {
      const std::string done = progress.fraction
                                   ? fmt::format("; about {:.2g}% of the work is done",
                                                 std::min(100 * *progress.fraction, 99.0))
                                   : "";
      throw Error(Error::Kind::cancelled,
                  "interrupted before " + arguments.output.value_or("") + " was whole" + done);
    }
    messages.progress(progress);
  };
}

bool would_show_any_match(const Arguments& arguments) {
  const Options& options = arguments.options;
  const Command command = arguments.command;
  return (command == Command::list || command == Command::count || command == Command::sample) &&
         options.skip == 0 && options.limit != 0 && options.shard.count == 1 && arguments.draws > 0;
}

void tell_of_no_match(const Arguments& arguments, Messages& messages) {
  if (arguments.notice_if_no_match) messages.notice(*arguments.notice_if_no_match);
  if (!messages.watched()) return;
  const Query& query = arguments.query;
  const std::optional<Decimal> end = query.sum.min ? query.sum.min : query.sum.max;
  if (!end) return messages.notice("nothing matches, whatever the sum");
  if (query.modulo) return messages.notice("nothing matches");
  if (query.nearest)
    return messages.notice("nothing matches; without --sum, --nearest looks further");
  messages.notice(
      fmt::format("nothing matches; --nearest {} in place of --sum finds what comes closest",
                  end->to_string()));
}

void execute(Arguments& arguments, Stats& stats) {
  // The limit is the program's to raise, not the library's.
  std::optional<tbb::global_control> thread_limit;
  if (arguments.options.threads > 1) {
    thread_limit.emplace(tbb::global_control::max_allowed_parallelism, arguments.options.threads);
  }
  const std::optional<Seconds> time_limit = arguments.options.time_limit;
  read_input(arguments);
  Messages messages(arguments.quiet, !arguments.output);
  for (const std::string& notice : arguments.notices) messages.notice(notice);
  connect(arguments, messages, stats);
  if (arguments.output) defer_signals();
  try {
    run_command(arguments, messages);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::time_limit || !time_limit) throw;
    // With the limit as it was given, and whatever the library had to add.
    const std::string message = error.what();
    const std::string addition = message.substr(std::min(message.find(';'), message.size()));
    throw Error(error.kind(), time_limit_message(*time_limit) + addition);
  }
  if (arguments.options.stats != nullptr && would_show_any_match(arguments) && stats.subsets == 0 &&
      stats.resumed_from.value_or(0) == 0) {
    tell_of_no_match(arguments, messages);
  }
}

int run(int argc, const char* const* argv) {
  // Whatever was inherited: a closed pipe ends us in silence, and a file size limit is an error.
  static_cast<void>(std::signal(SIGPIPE, SIG_DFL));
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));

  exit_instead_of_aborting();

  std::optional<Arguments> arguments;
  Stats stats;
  const ExitStatus status = attempt([&] {
    arguments = parse_arguments(argc, argv);
    if (!arguments) return;
    execute(*arguments, stats);
  });
  if (!stats.simd.empty() && arguments->stats && status != bad_input) {
    static_cast<void>(std::fprintf(stderr, "%s\n", stats_line(stats, status == done).c_str()));
  }
  if (caught_signal != 0) static_cast<void>(std::raise(caught_signal));
  return status;
}

}  // namespace
}  // namespace sumforge::cli

int main(int argc, char** argv) { return sumforge::cli::run(argc, argv); }
