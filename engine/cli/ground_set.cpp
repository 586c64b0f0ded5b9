#include "ground_set.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <memory>

#include "options/reading_options.hpp"

namespace sumforge::cli {
namespace {

ValueList read_file(const std::string& path, Reading reading, std::uint64_t memory) {
  const auto close = [](std::FILE* file) {
    static_cast<void>(file == stdin || std::fclose(file) == 0);
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close);
  if (!file) bad_usage(std::generic_category().message(errno));
  reading.memory = memory;
  return read_values_from(fileno(file.get()), reading);
}

// Commas separate the values, unless semicolons do or the comma is the decimal mark.
ValueList listed_values(std::string_view text, std::optional<char> decimal) {
  const bool semicolons = text.find(';') != std::string_view::npos;
  const bool commas = !semicolons && decimal != ',' && text.find(',') != std::string_view::npos;
  const char* const separators = semicolons ? ";" : commas ? ",\n" : " \t\n";
  if (text.find(",,") != std::string_view::npos || text.find(";;") != std::string_view::npos)
    bad_usage("a value is missing");
  // As in "1,250, 2,300" or "12,50, 13,75".
  const bool spaced = commas && text.find(", ") != std::string_view::npos;
  for (std::size_t i = 0; spaced && i + 2 < text.size(); ++i) {
    if (text[i] == ',' &&
        text.substr(i + 1, 2).find_first_not_of("0123456789") == std::string_view::npos) {
      bad_usage("some commas seem to be within numbers; separate such values with ';'");
    }
  }
  ValueList list{.decimal = semicolons ? decimal : decimal.value_or('.')};
  for (const std::string_view piece : split(text, separators)) {
    // Between commas, "1,000" would quietly become a 1 and a 0.
    if (commas && !list.values.empty() && piece.starts_with('0') && piece.size() > 1 &&
        piece[1] != '.') {
      bad_usage("'" + std::string(piece) +
                "' looks like part of a number; separate such values with ';'");
    }
    if (commas && split(piece, " ").size() > 1 &&
        piece.find_first_not_of("0123456789. ") == std::string_view::npos) {
      bad_usage("'" + std::string(piece) +
                "' may be one value or several; separate the values with ';'");
    }
    list.values.push_back(read_amount(piece, list.decimal));
  }
  if (list.values.empty()) bad_usage("the list is empty");
  return list;
}

// Such as "100,250" or "100 250".
bool may_be_several(std::string_view amount) {
  return amount.find_first_not_of("0123456789+-., ") == std::string_view::npos &&
         split(amount, ", ").size() > 1;
}

std::string name_of_file(const std::string& path) { return path == "-" ? "standard input" : path; }

// A file that cannot be read is bad input, unless it is only too large for the memory budget.
[[noreturn]] void blame_file(const std::string& path, Error::Kind kind, const std::string& cause) {
  throw Error(kind == Error::Kind::memory ? kind : Error::Kind::invalid,
              name_of_file(path) + ": " + cause);
}

ValueList list_of(const Spelled& spelled, std::uint64_t memory) {
  ValueList list{.decimal = spelled.reading.decimal.value_or('.')};
  if (spelled.values) {
    blame("--values", [&] { list = listed_values(*spelled.values, spelled.reading.decimal); });
  } else if (spelled.input) {
    try {
      list = read_file(*spelled.input, spelled.reading, memory);
    } catch (const Error& error) {
      blame_file(*spelled.input, error.kind(), error.what());
    }
  }
  return list;
}

// What settles a doubt in the items' file also settles it in this one, unless it has its own.
ValueList targets_in(const std::string& path, const Spelled& spelled, std::uint64_t memory) {
  Reading reading = spelled.target_reading;
  if (!reading.decimal) reading.decimal = spelled.reading.decimal;
  if (reading.encoding.empty()) reading.encoding = spelled.reading.encoding;
  if (reading.date_order.empty()) reading.date_order = spelled.reading.date_order;
  try {
    ValueList list = read_file(path, reading, memory);
    for (std::string& notice : list.notices) notice = about_targets(notice);
    return list;
  } catch (const Error& error) {
    blame_file(path, error.kind(), about_targets(error.what()));
  }
}

// `query` is a Query or a MatchQuery.
void take_tolerance(auto& query, std::optional<char> decimal, Arguments& arguments) {
  const std::optional<std::string>& text = arguments.spelled.tolerance;
  if (!text) return;
  blame("--tolerance", [&] {
    query.deviations = read_deviations(*text, decimal);
    if (!query.deviations) query.tolerance = read_amount(*text, decimal);
  });
  const auto& [least, most] = query.deviations.value_or(Deviations{});
  if (least.amount != 0 && least.amount.decimals() == 0 && most.share != 0) {
    arguments.notices.push_back(
        fmt::format("--tolerance {} starts at the amount {}; for a share, give it a unit too",
                    *text, least.amount.to_string()));
  }
}

void take_scores(std::vector<Decimal> scores, Arguments& arguments) {
  const std::string& column = arguments.spelled.reading.score_column;
  if (column.empty()) return;
  if (!arguments.spelled.input)
    bad_usage(
        fmt::format("without --input there is no column '{}'; --maximize and --minimize then take "
                    "sum or length",
                    column));
  Query& query = arguments.query;
  (query.maximize ? query.maximize : query.minimize) = std::move(scores);
}

void complete_match(Arguments& arguments) {
  const Spelled& spelled = arguments.spelled;
  MatchQuery& query = arguments.match;
  query.items = list_of(spelled, arguments.options.memory);
  if (spelled.targets)
    query.targets = targets_in(*spelled.targets, spelled, arguments.options.memory);
  const std::optional<char> decimal =
      spelled.target_reading.decimal ? spelled.target_reading.decimal : query.items.decimal;
  for (const std::string& sum : spelled.sums) {
    if (sum.find("..") != std::string::npos)
      bad_usage("--sum: a target is one amount; --tolerance widens it");
    blame("--sum", [&] { query.targets.values.push_back(read_amount(sum, decimal)); });
  }
  take_tolerance(query, decimal, arguments);
  for (const auto& [path, list] :
       {std::pair{spelled.input, &query.items}, {spelled.targets, &query.targets}}) {
    for (const std::string& notice : list->notices)
      arguments.notices.push_back(name_of_file(path.value_or("")) + ": " + notice);
  }
}

}  // namespace

void complete_query(Arguments& arguments) {
  if (arguments.command == Command::match) return complete_match(arguments);
  const Spelled& spelled = arguments.spelled;
  ValueList list = list_of(spelled, arguments.options.memory);
  Query& query = arguments.query;
  query.values = std::move(list.values);
  query.repeat_by_position = std::move(list.repeats);
  query.also = std::move(list.also);
  query.each = std::move(list.each);
  take_scores(std::move(list.scores), arguments);
  arguments.layout.ids = std::move(list.ids);

  const auto amount = [&](std::string_view text) { return read_amount(text, list.decimal); };
  if (spelled.sum) blame("--sum", [&] { query.sum = parse_range<Decimal>(*spelled.sum, amount); });
  take_tolerance(query, list.decimal, arguments);
  if (spelled.modulo) blame("--modulo", [&] { query.modulo = amount(*spelled.modulo); });
  if (spelled.around) blame("--around", [&] { query.around = amount(*spelled.around); });
  if (spelled.nearest) blame("--nearest", [&] { query.nearest = amount(*spelled.nearest); });
  arguments.notices.insert(arguments.notices.end(), list.notices.begin(), list.notices.end());
  if (spelled.sum && query.sum.min && query.sum.min == query.sum.max &&
      may_be_several(*spelled.sum)) {
    arguments.notice_if_no_match = fmt::format(
        "nothing matches --sum {}, which was read as the one number {}; a range is A..B",
        *spelled.sum, query.sum.min->to_string());
  }
}

}  // namespace sumforge::cli
