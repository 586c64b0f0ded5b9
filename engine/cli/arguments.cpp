#include "arguments.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "launchers.hpp"
#include "shards.hpp"
#include "syntax.hpp"

namespace sumforge::cli {
namespace {

template <class T>
using Names = std::vector<std::pair<std::string, T>>;

template <class T>
T named(const Names<T>& names, const std::string& text) {
  std::string choices;
  for (const auto& [name, value] : names) {
    if (name == text) return value;
    choices += ' ' + name;
  }
  bad_usage("'" + text + "' is not one of" + choices);
}

// Leaves out CLI11's notes on which options need or exclude each other.
struct PlainHelp final : CLI::Formatter {
  PlainHelp() { column_width(26); }
  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_type_name().empty() || option->get_expected_max() == 0
               ? ""
               : ' ' + option->get_type_name();
  }
};

// One subcommand's options, under headings.
class Sheet {
 public:
  Sheet(CLI::App& command, Arguments& arguments) : command_(command), arguments_(arguments) {}

  Sheet& heading(std::string name) {
    heading_ = std::move(name);
    return *this;
  }

  CLI::Option* option(const std::string& names, const std::string& value, const std::string& help,
                      const std::function<void(const std::string&)>& take) {
    const auto checked = [take, name = names.substr(names.rfind(',') + 1)](
                             const std::string& text) { blame(name, [&] { take(text); }); };
    return command_.add_option_function<std::string>(names, checked, help)
        ->type_name(value)
        ->group(heading_);
  }

  CLI::Option* flag(const std::string& names, const std::string& help,
                    const std::function<void()>& set) {
    return command_.add_flag_callback(names, set, help)->group(heading_);
  }

  void operands(const std::string& name, const std::string& help) {
    command_.add_option(name, arguments_.operands, help)->type_name("");
  }

  void formats(const std::vector<std::string>& offered) {
    Names<Format> names;
    std::string help;
    for (const std::string& name : offered) {
      names.emplace_back(name, parse_format(name));
      help += help.empty() ? name + " (the default)" : ", " + name;
    }
    option("--format", "F", help, [names, &layout = arguments_.layout](const std::string& text) {
      layout.format = named(names, text);
    });
  }

 private:
  CLI::App& command_;
  Arguments& arguments_;
  std::string heading_ = "Options";
};

using Text = const std::string&;

void add_query(Sheet sheet, Arguments& arguments) {
  Query& query = arguments.query;
  Spelled& spelled = arguments.spelled;
  sheet.heading("Of what (one of the first three)");
  auto* n = sheet.option("-n", "N", "The set {1..N}", [&](Text text) {
    query.n = static_cast<std::uint32_t>(parse_whole(text, 0, max_positions));
  });
  auto* values = sheet.option("--values", "LIST", "These numbers, such as 5,4,9,11",
                              [&](Text text) { spelled.values = text; });
  auto* input = sheet.option("--input", "FILE", "The numbers in a text or CSV file; - is stdin",
                             [&](Text text) { spelled.input = text; });
  n->excludes(values)->excludes(input);
  values->excludes(input);
  sheet
      .option("--column", "C", "The file's column of numbers, by name or from 1",
              [&](Text text) { spelled.reading.column = text; })
      ->needs(input);
  sheet
      .option("--id-column", "C", "Its column of ids; line numbers if left out",
              [&](Text text) { spelled.reading.id_column = text; })
      ->needs(input);
  sheet.option("--decimal", ".|,", "The decimal mark, where the numbers leave it open",
               [&](Text text) {
                 spelled.reading.decimal = named<char>({{".", '.'}, {",", ','}}, text);
               });

  sheet.heading("Which subsets (a RANGE is A, A..B, A.. or ..B)");
  sheet.option("--sum", "RANGE", "With this sum; any if left out",
               [&](Text text) { spelled.sum = text; });
  sheet.option("--tolerance", "T", "Give or take T", [&](Text text) { spelled.tolerance = text; });
  sheet.option("--length", "RANGE", "With this many members; any if left out", [&](Text text) {
    query.length = parse_range<std::int64_t>(text, [](std::string_view end) {
      return static_cast<std::int64_t>(parse_whole(end, 0, INT64_MAX));
    });
  });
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

void add_resources(Sheet sheet, Arguments& arguments) {
  Options& options = arguments.options;
  sheet.heading("Resources and reports");
  sheet.option(
      "--threads", "T", "At most T threads; all that are allowed if left out",
      [&](Text text) { options.threads = static_cast<unsigned>(parse_whole(text, 1, 4096)); });
  sheet.option("--memory", "SIZE", "Memory budget, such as 512M or 2G",
               [&](Text text) { options.memory = parse_size(text); });
  sheet.option("--time-limit", "SECONDS", "Stop after this long, with exit status 3",
               [&](Text text) { options.time_limit = parse_seconds(text); });
  sheet.flag("--stats", "End stderr with a JSON line of statistics",
             [&] { arguments.stats = true; });
  sheet.flag("--quiet", "No progress and no notices", [&] { arguments.quiet = true; });
}

void add_subset_formats(Sheet& sheet, Arguments& arguments) {
  sheet.formats({"text", "bin", "jsonl", "csv", "digest"});
  sheet.option("--show", "WHAT", "values (the default), positions or ids", [&](Text text) {
    arguments.layout.show = named<Show>(
        {{"values", Show::values}, {"positions", Show::positions}, {"ids", Show::ids}}, text);
  });
}

void take_launchers_shard(Arguments& arguments) {
  const auto [shard, source] = shard_from_launcher();
  arguments.options.shard = shard;
  arguments.notices.push_back(
      fmt::format("this is shard {}/{}, going by {}", shard.index, shard.count, source));
}

void add_list(Sheet sheet, Arguments& arguments) {
  Options& options = arguments.options;
  sheet.option("--algorithm", "A", "auto (the default), or one that 'info' lists",
               [&](Text text) { options.algorithm = text; });
  add_subset_formats(sheet, arguments);
  sheet.option("-o,--output", "FILE", "Write to FILE, which appears only when whole",
               [&](Text text) {
                 if (text != "-") arguments.output = text;
               });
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

void add_count(Sheet sheet, Arguments& arguments) {
  sheet.option("--by", "KEYS", "sum, length, element, sum,length or sum,element",
               [&](Text text) { arguments.by = parse_keys(text); });
  sheet.formats({"text", "jsonl", "csv"});
  sheet
      .flag("--plot", "Draw the distribution, by sum unless --by says otherwise",
            [&] { arguments.plot = true; })
      ->excludes("--format");
}

void add_sample(Sheet sheet, Arguments& arguments) {
  sheet.option("-k", "K", "How many draws, with replacement; 1 if left out",
               [&](Text text) { arguments.draws = parse_whole(text); });
  sheet.option("--seed", "X", "The same seed gives the same draws; random if left out",
               [&](Text text) { arguments.seed = parse_whole(text); });
  add_subset_formats(sheet, arguments);
}

void add_rank(Sheet sheet, Arguments& /*arguments*/) {
  sheet.operands("ELEMENT",
                 "The subset's elements, or its positions in a list, each as often as it is used");
}

void add_verify(Sheet sheet, Arguments& arguments) {
  sheet.formats({"text", "bin"});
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
  if (arguments.spelled.input) protect_input(*arguments.spelled.input, *output);
}

struct Subcommand {
  Command command;
  const char* name;
  const char* summary;
  void (*add)(Sheet, Arguments&);
  const char* examples;
};

constexpr std::array subcommands{
    Subcommand{
        Command::list, "list", "List the subsets", add_list,
        "  sumforge list -n 10 --sum 15\n"
        "  sumforge list --values 5,4,9,11 --sum 9\n"
        "  sumforge list --input invoices.csv --id-column Invoice --sum 1,173.76 --show ids\n"
        "  sumforge list --values 700,420,310,150 --nearest 1000 --sum ..1000\n"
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
    Subcommand{Command::info, "info", "Show the threads, memory and instruction sets found here",
               nullptr, "  sumforge info\n"},
};

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  CLI::App app("Lists, counts, ranks and samples every subset with a given sum.", "sumforge");
  app.set_version_flag("--version", std::string("sumforge ") + version());
  app.require_subcommand(0, 1);
  app.formatter(std::make_shared<PlainHelp>());
  std::string examples = "Examples:\n";
  for (const Subcommand& entry : subcommands) {
    CLI::App& command = *app.add_subcommand(entry.name, entry.summary);
    command.footer(std::string("Examples:\n") + entry.examples);
    command.callback([&] { arguments.command = entry.command; });
    if (entry.add != nullptr) {
      add_query({command, arguments}, arguments);
      entry.add({command, arguments}, arguments);
      examples += entry.examples;
    }
    add_resources({command, arguments}, arguments);
  }
  app.footer(examples +
             "\nExit status: 0 done, 1 failed or not whole, 2 bad usage or input, 3 time limit.");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& success) {
    app.exit(success);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    bad_usage(std::string(error.what()) + "\nSee 'sumforge --help'.");
  }
  if (app.get_subcommands().empty()) bad_usage("a command is needed\n\n" + app.help());
  const CLI::App& command = *app.get_subcommands().front();
  if (arguments.command != Command::info &&
      command.count("-n") + command.count("--values") + command.count("--input") == 0) {
    bad_usage("one of -n, --values and --input is needed");
  }
  settle_output(arguments);
  return arguments;
}

}  // namespace sumforge::cli
