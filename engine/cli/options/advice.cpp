#include "options/advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>

namespace sumforge::cli {
namespace {

using Words = std::vector<std::string>;

// Words that people guess, and what sumforge calls the thing.
constexpr std::array<std::pair<std::string_view, std::string_view>, 10> synonyms{{
    {"v", "--version"},
    {"enumerate", "list"},
    {"find", "list"},
    {"solve", "list"},
    {"reconcile", "match"},
    {"file", "--input"},
    {"target", "--sum"},
    {"total", "--sum"},
    {"size", "--length"},
    {"timeout", "--time-limit"},
}};

std::string bare(const std::string& name) {
  return CLI::detail::to_lower(name.substr(std::min(name.find_first_not_of('-'), name.size())));
}

// How many letters must be added, dropped, changed or swapped with a neighbour to turn a into b.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector edits(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        edits[i][j] = i + j;
        continue;
      }
      edits[i][j] = std::min({edits[i - 1][j] + 1, edits[i][j - 1] + 1,
                              edits[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        edits[i][j] = std::min(edits[i][j], edits[i - 2][j - 2] + 1);
    }
  }
  return edits[a.size()][b.size()];
}

// A slip may spoil a third of the letters. The start of a name is nearer than any slip.
std::optional<std::string> nearest_name(const std::string& typed, const Words& names) {
  const std::string word = bare(typed);
  for (const auto& [guess, name] : synonyms) {
    if (word == guess && std::ranges::count(names, name) > 0) return std::string(name);
  }
  std::optional<std::string> nearest;
  std::size_t least = (word.size() + 1) / 3 + 2;
  for (const std::string& name : names) {
    const bool is_start = word.size() > 1 && bare(name).starts_with(word);
    const std::size_t distance =
        word == bare(name) ? 0 : 1 + (is_start ? 0 : edit_distance(word, bare(name)));
    if (distance >= least) continue;
    nearest = name;
    least = distance;
  }
  return nearest;
}

// Those that the help shows.
Words options_of(const CLI::App& command) {
  Words names;
  for (const CLI::Option* option : command.get_options()) {
    if (option->get_group().empty()) continue;
    for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
    for (const std::string& name : option->get_snames()) names.push_back('-' + name);
  }
  return names;
}

// Or all the commands, for an empty name.
Words commands_taking(const CLI::App& app, const std::string& option) {
  Words names;
  for (const CLI::App* command : app.get_subcommands({})) {
    if (option.empty() || std::ranges::count(options_of(*command), option) > 0)
      names.push_back(command->get_name());
  }
  return names;
}

bool is_numbers(std::string_view word) {
  return word.find_first_not_of("0123456789+-.,; ") == std::string_view::npos &&
         word.find_first_of("0123456789") != std::string_view::npos;
}

bool is_option(std::string_view word) {
  return word.size() > 1 && word.starts_with('-') && !is_numbers(word);
}

std::string for_the_shell(const std::string& word) {
  if (!word.empty() && word.find_first_of(" \t\n'\"\\$&;|<>()*?[]#~!`") == std::string::npos)
    return word;
  return '\'' + CLI::detail::find_and_replace(word, "'", "'\\''") + '\'';
}

std::string line_to_type(Words words) {
  std::ranges::transform(words, words.begin(), for_the_shell);
  return fmt::format("\n  sumforge {}", fmt::join(words, " "));
}

std::string advice_on_command(const CLI::App& app, Words words) {
  const std::string word = words.front();
  Words names = commands_taking(app, "");
  names.insert(names.end(), {"help", "--version"});
  const bool has_slipped = !is_option(word) || commands_taking(app, word).empty();
  if (const auto name = nearest_name(word, names); name && has_slipped)
    return fmt::format("there is no command '{}'; did you mean '{}'?", word, *name);
  std::error_code ignored;
  if (std::filesystem::is_regular_file(word, ignored)) words.insert(words.begin(), "--input");
  if (!is_option(words.front())) {
    return fmt::format("there is no command '{}'; the commands are {}", word,
                       fmt::join(commands_taking(app, ""), ", "));
  }
  Words fitting = commands_taking(app, "");
  for (const std::string& each : words) {
    if (const Words takers = commands_taking(app, each); !takers.empty())
      std::erase_if(fitting, [&](const auto& name) { return !std::ranges::count(takers, name); });
  }
  words.insert(words.begin(), fitting.empty() ? "list" : fitting.front());
  return "a command comes first, as in" + line_to_type(words);
}

std::string advice_on_option(const CLI::App& app, const CLI::App& command,
                             const std::string& word) {
  const std::string typed = word.substr(0, word.find('='));
  const std::string complaint = fmt::format("{} has no option {}", command.get_name(), typed);
  if (const Words others = commands_taking(app, typed); !others.empty())
    return fmt::format("{}; it goes with {}", complaint, fmt::join(others, ", "));
  if (const auto name = nearest_name(typed, options_of(command)))
    return fmt::format("{}; did you mean {}?", complaint, *name);
  return fmt::format("{}; 'sumforge help {}' lists those that it has", complaint,
                     command.get_name());
}

// Without its hyphens, or with the dash that a word processor makes of them.
std::optional<std::string> option_spelled(const CLI::App& command, const std::string& word) {
  const std::string name = "--" + word.substr(std::min(word.find_first_not_of("–—"), word.size()));
  return std::ranges::count(options_of(command), name) > 0 ? std::optional(name) : std::nullopt;
}

// The same word may also be an option's value, as in `--sum 10 10`.
Words::iterator find_strays(const CLI::App& command, const Words& strays, Words& words) {
  for (auto from = words.begin() + 1;; ++from) {
    from = std::search(from, words.end(), strays.begin(), strays.end());
    if (from == words.end() || !is_option(from[-1])) return from;
    const CLI::Option* const before = command.get_option_no_throw(from[-1]);
    if (before == nullptr || before->get_items_expected_max() == 0) return from;
  }
}

// Where the ground set is missing, words that belong to no option are likely meant as that.
std::string advice_on_operands(const CLI::App& command, const Words& strays, Words words) {
  const auto is_given = [&](const char* name) {
    const CLI::Option* const option = command.get_option_no_throw(name);
    return option == nullptr || option->count() > 0;
  };
  const std::string complaint = fmt::format("'{}' belongs to no option", strays.front());
  if (const auto name = option_spelled(command, strays.front()))
    return fmt::format("{}; did you mean {}?", complaint, *name);
  const bool is_match = command.get_name() == "match";
  const bool lacks_sum = !is_given("--sum") && !is_given(is_match ? "--targets" : "--nearest");
  const bool are_numbers = std::ranges::all_of(strays, is_numbers);
  // As in `list invoices.csv 447.86` and `match invoices.csv payments.csv`.
  const bool ends_in_sum = lacks_sum && strays.size() == 2 && !is_numbers(strays.front()) &&
                           (is_match || is_numbers(strays.back()));
  const auto first = find_strays(command, strays, words);
  if (is_given("-n") || is_given("--values") || is_given("--input") || first == words.end() ||
      (!are_numbers && !ends_in_sum && strays.size() > 1)) {
    const bool may_be_output =
        !is_given("-o") && std::filesystem::path(strays.back()).has_extension();
    return complaint + (may_be_output && !are_numbers
                            ? "; a file to write goes after -o"
                            : "; a value with a space in it needs quotes");
  }
  const std::string operand =
      ends_in_sum ? strays.front() : fmt::format("{}", fmt::join(strays, " "));
  const bool is_n = !is_match && operand.find_first_not_of("0123456789") == std::string::npos;
  const char* const option = is_n ? "-n" : are_numbers ? "--values" : "--input";
  words.insert(words.erase(first, first + std::ssize(strays)), {option, operand});
  if (lacks_sum) {
    const std::string sum = ends_in_sum ? strays.back() : is_match ? "FILE" : "AMOUNT";
    words.insert(words.end(), {is_match && !is_numbers(sum) ? "--targets" : "--sum", sum});
  }
  return complaint + "; try" + line_to_type(words);
}

}  // namespace

std::optional<std::string> advice_on(const CLI::App& app, const Words& words) {
  Words strays = app.remaining(true);
  std::erase(strays, "--");
  if (strays.empty()) return std::nullopt;
  if (app.get_subcommands().empty()) return advice_on_command(app, words);
  const CLI::App& command = *app.get_subcommands().front();
  if (words.front() != command.get_name())
    return fmt::format("the command, {}, comes first", command.get_name());
  const auto option = std::ranges::find_if(strays, is_option);
  return option != strays.end() ? advice_on_option(app, command, *option)
                                : advice_on_operands(command, strays, words);
}

}  // namespace sumforge::cli
