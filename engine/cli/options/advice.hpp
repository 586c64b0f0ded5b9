// What to type instead, for a command line with a word that sumforge does not know.
#pragma once

#include <CLI/CLI.hpp>
#include <optional>

namespace sumforge::cli {

/// For an `app` that has tried to parse `words`. Nothing if it knew them all.
std::optional<std::string> advice_on(const CLI::App& app, const std::vector<std::string>& words);

}  // namespace sumforge::cli
