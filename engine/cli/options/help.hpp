// The texts of --help and --version.
#pragma once

#include <CLI/CLI.hpp>

namespace sumforge::cli {

/// Lays out the help of the program or of one command. The man page and the bash completion are
/// made from this layout, so it is written here in full: CLI11's own changes between its releases.
class HelpLayout final : public CLI::FormatterBase {
 public:
  std::string make_help(const CLI::App* command, std::string name,
                        CLI::AppFormatMode mode) const override;
};

/// Returns a line such as "sumforge 1.1.0 (commit 6670085)".
std::string version_line();

}  // namespace sumforge::cli
