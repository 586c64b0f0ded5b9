#include "options/arguments.hpp"

#include <fmt/format.h>

#include "cluster/launchers.hpp"
#include "cluster/shards.hpp"
#include "options/advice.hpp"
#include "options/help.hpp"
#include "options/match_options.hpp"
#include "options/reading_options.hpp"

namespace sumforge::cli {
namespace {

void add_query(OptionSheet sheet, Arguments& arguments) {
  Query& query = arguments.query;
  Spelled& spelled = arguments.spelled;
  sheet.heading("Of what (one of the first three)");
  auto* n = sheet.option("-n", "N", "The set {1..N}", [&](Text text) {
    query.n = static_cast<std::uint32_t>(parse_whole(text, 0, max_positions));
  });
  CLI::Option* const input = add_list_sources(sheet, spelled, n);

  sheet.heading("Which subsets (a RANGE is A, A..B, A.. or ..B)");
  sheet.option("--sum", "RANGE", "With this sum; any if left out",
               [&](Text text) { spelled.sum = text; });
  sheet.option("--tolerance", "T",
               "Give or take T, such as 0.05, 2% or 5ppm; or A..B, such as 0..3%",
               [&](Text text) { spelled.tolerance = text; });
  sheet
      .options("--also", "C=RANGE", "And with this sum in another column; may be given often",
               spelled.reading.also)
      ->needs(input);
  sheet.option("--modulo", "M", "The sum is a remainder, from 0 to below M",
               [&](Text text) { spelled.modulo = text; });
  sheet
      .options("--each", "C[:TEXT]=RANGE",
               "With so many members from each group in column C, or from one",
               spelled.reading.each)
      ->needs(input);
  sheet.option("--length", "RANGE", "With this many members; any if left out",
               [&](Text text) { query.length = parse_lengths(text); });
  sheet.option("--nearest", "T", "Of all those, the ones whose sum is closest to T",
               [&](Text text) { spelled.nearest = text; });
  sheet.option("--include", "1,4..6", "Holding these positions, from 1",
               [&](Text text) { query.include = parse_positions(text); });
  sheet.option("--exclude", "3", "Without these",
               [&](Text text) { query.exclude = parse_positions(text); });
  sheet.flag("--distinct", "Do not tell equal values apart", [&] { query.distinct = true; });
  auto* repeat = sheet.option("--repeat", "K|any", "Each value may be used up to K times",
                              [&](Text text) { query.repeat = parse_repeat(text); });
  sheet
      .option("--repeat-column", "C", "Or as often as this column of the file says",
              [&](Text text) { spelled.reading.repeat_column = text; })
      ->needs(input)
      ->excludes(repeat);
}

// `list` takes these, and so do the commands that have to know a listing's query.
void add_best_first(OptionSheet sheet, Arguments& arguments) {
  sheet.heading("Best first (a KEY is a column of the file, sum or length)");
  const auto add = [&](const std::string& name, const std::string& help,
                       std::optional<Score>& score) {
    sheet.option(name, "KEY", help,
                 [&score, &column = arguments.spelled.reading.score_column](Text key) {
                   if (key.empty()) bad_usage("the key is empty");
                   score = key == "sum"      ? Score(Total::sum)
                           : key == "length" ? Score(Total::length)
                                             : Score(std::vector<Decimal>());
                   if (!std::holds_alternative<Total>(*score)) column = key;
                 });
  };
  add("--maximize", "The greatest total of KEY first", arguments.query.maximize);
  add("--minimize", "The least total of KEY first", arguments.query.minimize);
  sheet.option("--around", "T", "The sums closest to T first",
               [&](Text text) { arguments.spelled.around = text; });
}

void refuse_best_first(OptionSheet& sheet) {
  for (const char* name : {"--maximize", "--minimize", "--around"})
    sheet.refuse(name, "it orders a listing, which 'list' makes");
}

void add_resources(OptionSheet sheet, Arguments& arguments) {
  Options& options = arguments.options;
  sheet.heading("Resources and reports");
  sheet.option(
      "--threads", "T", "At most T threads; all that are allowed if left out",
      [&](Text text) { options.threads = static_cast<unsigned>(parse_whole(text, 1, 4096)); });
  sheet.option("--memory", "SIZE", "Memory budget, such as 512M or 2G",
               [&](Text text) { options.memory = parse_size(text); });
  sheet.option("--time-limit", "SECONDS", "Stop after this long, with exit status 3",
               [&](Text text) { options.time_limit = parse_seconds(text); });
  sheet.option("--progress", "SECONDS", "Write a line of progress to stderr at this interval",
               [&](Text text) { arguments.progress = parse_seconds(text).count(); });
  sheet.flag("--stats", "End stderr with a JSON line of statistics",
             [&] { arguments.stats = true; });
  sheet.flag("--quiet", "No progress bar and no notices", [&] { arguments.quiet = true; });
}

void add_subset_formats(OptionSheet& sheet, Arguments& arguments) {
  sheet.formats({"text", "bin", "jsonl", "csv", "digest", "npy"});
  sheet.flag("--compress", "Write zstd frames, which 'zstd -d' turns into the format",
             [&] { arguments.layout.compress = true; });
  sheet.option("--show", "WHAT", "values (the default), positions or ids",
               [&](Text text) { arguments.layout.show = parse_show(text); });
}

void take_launchers_shard(Arguments& arguments) {
  const auto [shard, source] = shard_from_launcher();
  arguments.options.shard = shard;
  arguments.notices.push_back(
      fmt::format("this is shard {}/{}, going by {}", shard.index, shard.count, source));
}

void add_choice_of_plan(OptionSheet& sheet, Options& options) {
  sheet.option("--algorithm", "A", "auto (the default), or one that 'info' lists",
               [&](Text text) { options.algorithm = text; });
  sheet.option("--plan", "FILE", "Follow the plan that 'sumforge plan -o FILE' has saved",
               [&](Text text) {
                 if (text.empty()) bad_usage("the file's name is empty");
                 options.plan = text;
               });
}

void add_list(OptionSheet sheet, Arguments& arguments) {
  Options& options = arguments.options;
  add_best_first(sheet, arguments);
  add_choice_of_plan(sheet, options);
  add_subset_formats(sheet, arguments);
  sheet.output();
  sheet.option("--skip", "K", "Leave out the first K subsets",
               [&](Text text) { options.skip = Count::parse(text); });
  sheet.option("--limit", "K", "List at most K",
               [&](Text text) { options.limit = Count::parse(text); });
  sheet.flag("--unordered", "Let subsets come in any order, which can be faster",
             [&] { options.ordered = false; });
  sheet.option("--shard", "I/N|auto", "Only part I, from 0, of N; {shard} in FILE becomes I",
               [&](Text text) {
                 arguments.spelled.shard = text;
                 if (text == "auto") return take_launchers_shard(arguments);
                 options.shard = parse_shard(text);
               });
  sheet.flag("--resume", "Keep checkpoints beside FILE, and go on from the last",
             [&] { options.resume = true; });
}

void add_plan(OptionSheet sheet, Arguments& arguments) {
  add_best_first(sheet, arguments);
  add_choice_of_plan(sheet, arguments.options);
  sheet.option("-o,--output", "FILE", "Make the costly set-up, and save it for 'list --plan FILE'",
               [&](Text text) {
                 if (text == "-")
                   bad_usage("a plan is saved to a file, since stdout has the report");
                 arguments.output = text;
               });
}

void add_bench(OptionSheet sheet, Arguments& arguments) {
  sheet.flag("--json", "Write the figures as JSON, for --compare", [&] { arguments.json = true; });
  sheet
      .option("--compare", "FILE", "Set a saved run beside this one",
              [&](Text text) { arguments.compare = text; })
      ->excludes("--json");
}

void add_count(OptionSheet sheet, Arguments& arguments) {
  refuse_best_first(sheet);
  sheet.option("--by", "KEYS", "sum, length or element, or two of them in that order: sum,length",
               [&](Text text) { arguments.by = parse_keys(text); });
  sheet.formats({"text", "jsonl", "csv"});
  sheet
      .flag("--plot", "Draw the distribution, by sum unless --by says otherwise",
            [&] { arguments.plot = true; })
      ->excludes("--format");
}

void add_sample(OptionSheet sheet, Arguments& arguments) {
  refuse_best_first(sheet);
  sheet.option("-k", "K", "How many draws, with replacement; 1 if left out",
               [&](Text text) { arguments.draws = parse_whole(text); });
  sheet.option("--seed", "X", "The same seed gives the same draws; random if left out",
               [&](Text text) { arguments.seed = parse_whole(text); });
  add_subset_formats(sheet, arguments);
}

void add_rank(OptionSheet sheet, Arguments& arguments) {
  add_best_first(sheet, arguments);
  sheet.operands("ELEMENT",
                 "The subset's elements, or its positions in a list, each as often as it is used");
}

void add_verify(OptionSheet sheet, Arguments& arguments) {
  add_best_first(sheet, arguments);
  sheet.formats({"text", "bin", "npy"});
  sheet.flag("--compress",
             "The files are compressed; this is found out unless a mask looks like zstd",
             [&] { arguments.layout.compress = true; });
  sheet.option("--show", "WHAT", "What the text shows: values (the default) or positions",
               [&](Text text) {
                 arguments.layout.show =
                     named<Show>({{"values", Show::values}, {"positions", Show::positions}}, text);
               });
  sheet.operands("FILE", "The listing, in any number of files and any order; - is stdin");
}

void protect_input(const std::string& input, const std::string& output) {
  const std::string source = input == "-" ? "/dev/stdin" : input;
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(source, ignored)) return;
  for (const std::string& written : {output, output + ".partial"}) {
    if (std::filesystem::equivalent(source, written, ignored))
      bad_usage("the output would replace the input, " + written);
  }
}

void settle_output(Arguments& arguments) {
  std::optional<std::string>& output = arguments.output;
  const Options& options = arguments.options;
  if (options.resume && !output) bad_usage("--resume needs -o FILE");
  if (!output) return;
  const bool numbered = output->find(shard_placeholder) != std::string::npos;
  if (numbered && !arguments.spelled.shard) bad_usage("{shard} in the output's name needs --shard");
  std::error_code ignored;
  if (!numbered && arguments.spelled.shard == "auto" && options.shard.count > 1 &&
      !std::filesystem::is_other(*output, ignored)) {
    bad_usage("every shard would write " + *output + "; put {shard} in the name");
  }
  output = name_for_shard(*output, options.shard);
  for (const std::optional<std::string>& input :
       {arguments.spelled.input, arguments.spelled.targets, std::optional(options.plan)}) {
    if (input) protect_input(*input, *output);
  }
}

struct Subcommand {
  Command command;
  const char* name;
  const char* summary;
  void (*add)(OptionSheet, Arguments&);
  const char* examples;
  bool takes_query = true;
};

constexpr std::array subcommands{
    Subcommand{
        Command::list, "list", "List the subsets", add_list,
        "  sumforge list -n 10 --sum 15\n"
        "  sumforge list --values 5,4,9,11 --sum 9\n"
        "  sumforge list --input invoices.csv --id-column Invoice --sum 1,173.76 --show ids\n"
        "  sumforge list --values 700,420,310,150 --nearest 1000 --sum ..1000\n"
        "  sumforge list --values 25,10,5,1 --sum 68 --repeat any --minimize length --limit 3\n"
        "  sumforge list -n 40 --sum 370 --format digest\n"
        "  sumforge list -n 49 --sum 140..160 --length 6 --format csv -o tickets.csv\n"
        "  sumforge list -n 49 --sum 150 --length 6 --format bin --shard 0/2 -o part-{shard} "
        "--resume\n"},
    Subcommand{Command::count, "count", "Count them, in all or by sum, length or element",
               add_count,
               "  sumforge count -n 1000 --sum 250250\n"
               "  sumforge count --values 1,5,10,25,50 --sum 100 --repeat any\n"
               "  sumforge count -n 49 --length 6 --by sum --plot\n"},
    Subcommand{Command::sample, "sample", "Draw some, exactly uniformly", add_sample,
               "  sumforge sample -n 200 --sum 10000 -k 5 --seed 1\n"},
    Subcommand{Command::rank, "rank", "Tell a subset's place in the listing, from 0", add_rank,
               "  sumforge rank -n 10 --sum 15 2 4 9\n"},
    Subcommand{Command::verify, "verify", "Check that files hold each subset exactly once",
               add_verify,
               "  sumforge verify -n 49 --sum 150 --length 6 --format bin part-0 part-1\n"},
    Subcommand{Command::match, "match",
               "Match many targets, such as payments, using each item once", add_match,
               "  sumforge match --values 100,250,350,75 --sum 350 --sum 175\n"
               "  sumforge match --input open-items.csv --id-column Invoice --targets payments.csv "
               "--target-id-column Payment --same Customer --length ..6\n",
               false},
    Subcommand{Command::plan, "plan", "Tell how they would be listed, and save that for shards",
               add_plan, "  sumforge plan --values 700,420,310,150 --sum 1120\n"},
    Subcommand{Command::bench, "bench", "Measure this machine, in under 40 seconds", add_bench,
               "  sumforge bench --json\n", false},
    Subcommand{Command::info, "info", "Show the threads, memory and instruction sets found here",
               nullptr, "  sumforge info\n", false},
};

// "help" and "help COMMAND" mean --help. False if the help or the version has been printed.
bool parse(CLI::App& app, std::vector<std::string> words) {
  const bool asks_for_help = !words.empty() && words.front() == "help";
  if (asks_for_help) {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  // A word that is not known is likely the cause of whatever else went wrong.
  const auto advise = [&] {
    if (const auto advice = advice_on(app, words)) bad_usage(*advice);
  };
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::Success& success) {
    if (asks_for_help && app.get_subcommands().empty() && words.front() != "help") advise();
    app.exit(success);
    return false;
  } catch (const CLI::ParseError& error) {
    advise();
    std::string message = error.what();
    if (message.ends_with(" missing") && message.find(": 1 required ") != std::string::npos)
      message = message.substr(0, message.find(':')) + " needs a value";
    bad_usage(message + "\nSee 'sumforge help'.");
  }
  return true;
}

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  CLI::App app("Lists, counts, ranks and samples every subset with a given sum.", "sumforge");
  app.set_version_flag("--version", version_line());
  app.require_subcommand(0, 1);
  app.formatter(std::make_shared<HelpLayout>());
  std::string examples = "Examples:\n";
  for (const Subcommand& entry : subcommands) {
    CLI::App& command = *app.add_subcommand(entry.name, entry.summary);
    command.footer(std::string("Examples:\n") + entry.examples);
    command.callback([&] { arguments.command = entry.command; });
    if (entry.add != nullptr) {
      if (entry.takes_query) add_query({command, arguments}, arguments);
      entry.add({command, arguments}, arguments);
      examples += entry.examples;
    }
    add_resources({command, arguments}, arguments);
  }
  app.footer(examples +
             "\nHelp: 'sumforge help COMMAND' lists a command's options.\n"
             "\nExit status: 0 done, 1 failed or not whole, 2 bad usage or input, 3 time limit.");
  if (!parse(app, {argv + std::min(argc, 1), argv + argc})) return std::nullopt;
  if (app.get_subcommands().empty()) bad_usage("a command is needed\n\n" + app.help());
  const CLI::App& command = *app.get_subcommands().front();
  if (arguments.command == Command::match) {
    check_match_options(arguments);
  } else if (command.get_option_no_throw("-n") != nullptr &&
             command.count("-n") + command.count("--values") + command.count("--input") == 0) {
    bad_usage(fmt::format("one of -n, --values and --input is needed; see 'sumforge help {}'",
                          command.get_name()));
  }
  settle_output(arguments);
  return arguments;
}

}  // namespace sumforge::cli
