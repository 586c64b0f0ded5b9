// How options are declared to CLI11.
#pragma once

#include <CLI/CLI.hpp>

#include "options/arguments.hpp"
#include "options/syntax.hpp"

namespace sumforge::cli {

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

// One subcommand's options, under headings.
class OptionSheet {
 public:
  OptionSheet(CLI::App& command, Arguments& arguments) : command_(command), arguments_(arguments) {}

  OptionSheet& heading(std::string name) {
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

  /// One that may be given several times.
  CLI::Option* options(const std::string& names, const std::string& value, const std::string& help,
                       std::vector<std::string>& all) {
    return command_.add_option(names, all, help)
        ->type_name(value)
        ->allow_extra_args(false)
        ->group(heading_);
  }

  /// An option of other commands, with or without a value. The help does not show it.
  void refuse(const std::string& names, const std::string& why) {
    option(names, "", "", [why](const std::string&) { bad_usage(why); })->expected(0, 1)->group("");
  }

  CLI::Option* flag(const std::string& names, const std::string& help,
                    const std::function<void()>& set) {
    return command_.add_flag_callback(names, set, help)->group(heading_);
  }

  void operands(const std::string& name, const std::string& help) {
    command_.add_option(name, arguments_.operands, help)->type_name("");
  }

  void output() {
    option("-o,--output", "FILE", "Write to FILE, which appears only when whole",
           [&output = arguments_.output](const std::string& text) {
             if (text != "-") output = text;
           });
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

}  // namespace sumforge::cli
