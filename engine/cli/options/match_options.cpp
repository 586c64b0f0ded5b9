#include "options/match_options.hpp"

#include "options/reading_options.hpp"

namespace sumforge::cli {
namespace {

// "C" for both files, or "C=C".
std::pair<std::string, std::string> columns_of_both(const std::string& text) {
  const std::size_t sign = text.find('=');
  std::pair both(text.substr(0, sign), text.substr(sign + 1));
  if (both.first.empty() || both.second.empty()) bad_usage("'" + text + "' is neither C nor C=C");
  return both;
}

std::int64_t parse_days(std::string_view text) {
  const bool before = text.starts_with('-');
  const auto days =
      static_cast<std::int64_t>(parse_whole(text.substr(before ? 1 : 0), 0, INT32_MAX));
  return before ? -days : days;
}

void refuse_other_options(OptionSheet& sheet) {
  sheet.refuse("-n", "match takes its items from --values or --input");
  for (const char* name : {"--include", "--exclude"})
    sheet.refuse(name, "match takes no positions; --where picks rows");
  for (const char* name : {"--also", "--each", "--modulo"})
    sheet.refuse(name, "match takes one amount for each target");
  sheet.refuse("--nearest", "match takes --tolerance for sums that are near");
  for (const char* name : {"--repeat", "--repeat-column", "--distinct"})
    sheet.refuse(name, "match tells all the items apart, and uses each once");
  for (const char* name : {"--algorithm", "--show", "--skip", "--limit", "--shard", "--unordered",
                           "--resume", "--maximize", "--minimize", "--around"})
    sheet.refuse(name, "it is for listings, and match makes none");
}

}  // namespace

void add_match(OptionSheet sheet, Arguments& arguments) {
  Spelled& spelled = arguments.spelled;
  MatchQuery& query = arguments.match;
  sheet.formats({"text", "csv", "jsonl"});
  sheet.output();
  auto* input =
      add_list_sources(sheet.heading("The items, such as invoices (one of the two)"), spelled);

  sheet.heading("The targets, such as payments (one of the first two)");
  auto* sums =
      sheet.options("--sum", "A", "This amount; give it once for each target", spelled.sums);
  auto* targets =
      sheet.option("--targets", "FILE", "The amounts in this file, which the rest are for",
                   [&](Text text) { spelled.targets = text; });
  targets->excludes(sums);
  add_target_reading(sheet, spelled.target_reading, targets);

  sheet.heading("What a target may take (C=C is the items' column, then the targets')");
  const auto add_columns = [&](const std::string& name, const std::string& help,
                               std::string Reading::*field) {
    const auto take = [&spelled, field](Text text) {
      std::tie(spelled.reading.*field, spelled.target_reading.*field) = columns_of_both(text);
    };
    return sheet.option(name, "C[=C]", help, take)->needs(input)->needs(targets);
  };
  add_columns("--same", "Only items with the same text in this column", &Reading::same_column);
  auto* days =
      sheet.option("--days", "RANGE", "Only items that are so many days older, such as 0..90",
                   [&](Text text) { query.days = parse_range<std::int64_t>(text, parse_days); });
  days->needs(add_columns("--date-column", "The column of dates", &Reading::date_column));
  sheet.option("--length", "RANGE", "So many items, such as ..6",
               [&](Text text) { query.length = parse_lengths(text); });
  sheet.option("--tolerance", "T",
               "Items that are off by up to T in all: 0.05, 2%, or A..B as in 0..3%",
               [&](Text text) { spelled.tolerance = text; });
  refuse_other_options(sheet);
}

void check_match_options(const Arguments& arguments) {
  const Spelled& spelled = arguments.spelled;
  if (!spelled.values && !spelled.input) bad_usage("the items are needed: --values or --input");
  if (!spelled.targets && spelled.sums.empty())
    bad_usage("the targets are needed: --targets or --sum");
  if (spelled.input == "-" && spelled.targets == "-")
    bad_usage("--input and --targets cannot both be stdin");
}

}  // namespace sumforge::cli
