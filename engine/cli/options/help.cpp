#include "options/help.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sumforge/machine.hpp>

namespace sumforge::cli {
namespace {

// Formats one line of a section. A term that is too wide for its column gets a line of its own.
std::string help_entry(const std::string& term, const std::string& description) {
  constexpr std::size_t term_width = 24;
  if (term.size() + 2 <= term_width)
    return fmt::format("  {:{}}{}\n", term, term_width, description);
  return fmt::format("  {}\n  {:{}}{}\n", term, "", term_width, description);
}

// Returns an option as it is typed, such as "-o,--output FILE".
std::string help_term(const CLI::Option& option) {
  if (option.get_positional()) return option.get_name(true);
  std::vector<std::string> names;
  for (const std::string& letter : option.get_snames()) names.push_back('-' + letter);
  for (const std::string& word : option.get_lnames()) names.push_back("--" + word);
  const bool takes_value = option.get_expected_max() > 0 && !option.get_type_name().empty();
  return fmt::format("{}{}", fmt::join(names, ","),
                     takes_value ? ' ' + option.get_type_name() : "");
}

// Collects entries under their headings, which keep the order in which they first come.
class HelpSections {
 public:
  void add(const std::string& heading, const std::string& entry) {
    auto section = std::ranges::find(sections_, heading, &Section::heading);
    if (section == sections_.end()) section = sections_.insert(section, {heading, ""});
    section->entries += entry;
  }

  std::string text() const {
    std::string all;
    for (const auto& [heading, entries] : sections_)
      all += fmt::format("\n{}:\n{}", heading, entries);
    return all;
  }

 private:
  struct Section {
    std::string heading;
    std::string entries;
  };

  std::vector<Section> sections_;
};

}  // namespace

std::string HelpLayout::make_help(const CLI::App* command, std::string name,
                                  CLI::AppFormatMode /*mode*/) const {
  std::string usage = name + " [OPTIONS]";
  HelpSections sections;
  for (const CLI::Option* option : command->get_options()) {
    if (!option->get_positional()) continue;
    usage += fmt::format(" [{}...]", help_term(*option));
    sections.add("Positionals", help_entry(help_term(*option), option->get_description()));
  }
  for (const CLI::Option* option : command->get_options()) {
    if (option->get_positional() || option->get_group().empty()) continue;
    const bool is_built_in =
        option == command->get_help_ptr() || option == command->get_version_ptr();
    sections.add(is_built_in ? "Options" : option->get_group(),
                 help_entry(help_term(*option), option->get_description()));
  }
  const std::vector<const CLI::App*> children = command->get_subcommands({});
  if (!children.empty()) usage += " [SUBCOMMAND]";
  for (const CLI::App* each : children)
    sections.add("Subcommands", help_entry(each->get_name(), each->get_description()));
  return fmt::format("{}\nUsage: {}\n{}\n{}\n", command->get_description(), usage, sections.text(),
                     command->get_footer());
}

std::string version_line() {
  return *commit() == '\0' ? fmt::format("sumforge {}", version())
                           : fmt::format("sumforge {} (commit {})", version(), commit());
}

}  // namespace sumforge::cli
