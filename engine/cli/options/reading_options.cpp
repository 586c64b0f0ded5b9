#include "options/reading_options.hpp"

#include <variant>

namespace sumforge::cli {
namespace {

struct ReadingOption {
  std::string_view name;
  const char* value;
  const char* help;
  std::variant<std::string Reading::*, std::vector<std::string> Reading::*,
               std::optional<char> Reading::*>
      field;
};

constexpr std::array<ReadingOption, 9> reading_options{{
    {"column", "C", "The column of numbers, by name or from 1", &Reading::column},
    {"id-column", "C", "The column of ids; line numbers if left out", &Reading::id_column},
    {"minus-column", "C", "Subtract this column; an empty cell is 0", &Reading::minus_column},
    {"where", "CONDITION", "Keep only these rows; several must all hold", &Reading::where},
    {"negate", "CONDITION", "Change the sign of these rows", &Reading::negate},
    {"sheet", "NAME|NUMBER", "The workbook's sheet, where several hold numbers", &Reading::sheet},
    {"encoding", "NAME", "The code page, such as windows-1251, where it is in doubt",
     &Reading::encoding},
    {"date-order", "ORDER", "dmy, mdy or ymd, where the dates leave it open", &Reading::date_order},
    {"decimal", ".|,", "The decimal mark, where the numbers leave it open", &Reading::decimal},
}};

// The decimal mark also applies to numbers that are typed, so it needs no file.
void add_reading(OptionSheet& sheet, const std::string& prefix, Reading& reading,
                 CLI::Option* file) {
  for (const auto& [name, value, help, field] : reading_options) {
    const std::string option = prefix + std::string(name);
    if (const auto* const one = std::get_if<0>(&field)) {
      sheet.option(option, value, help, [&to = reading.**one](Text text) { to = text; })
          ->needs(file);
    } else if (const auto* const several = std::get_if<1>(&field)) {
      sheet.options(option, value, help, reading.**several)->needs(file);
    } else {
      sheet.option(option, value, help, [&to = reading.*std::get<2>(field)](Text text) {
        to = named<char>({{".", '.'}, {",", ','}}, text);
      });
    }
  }
}

}  // namespace

CLI::Option* add_list_sources(OptionSheet& sheet, Spelled& spelled, CLI::Option* other) {
  auto* values = sheet.option("--values", "LIST", "These numbers, such as 5,4,9,11",
                              [&](Text text) { spelled.values = text; });
  auto* input =
      sheet.option("--input", "FILE", "The numbers in a text, CSV, .xlsx or .ods file; - is stdin",
                   [&](Text text) { spelled.input = text; });
  if (other != nullptr) other->excludes(values)->excludes(input);
  values->excludes(input);
  sheet.heading(
      "The file (a CONDITION is C=X or C!=X, where X is text or a range of amounts or dates)");
  add_reading(sheet, "--", spelled.reading, input);
  return input;
}

void add_target_reading(OptionSheet& sheet, Reading& reading, CLI::Option* file) {
  add_reading(sheet, "--target-", reading, file);
}

std::string about_targets(std::string message) {
  for (const ReadingOption& option : reading_options) {
    const std::string name = "--" + std::string(option.name);
    for (std::size_t at = 0; (at = message.find(name, at)) != std::string::npos;)
      message.insert(at += 2, "target-");
  }
  return message;
}

}  // namespace sumforge::cli
