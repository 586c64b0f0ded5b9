// What the release at commit 6670085 added to the C++ interface: every call, and the fields in
// their order. Lines may be added here, but never changed.
#include <sumforge/sumforge.hpp>

#include <iostream>

namespace {

using namespace sumforge;

void check(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

void queries() {
  const FurtherSum further{{1, 1, 2}, {std::nullopt, 3}};
  const Query query{0, {6, 10, 4}, {}, 0, {}, {}, {}, false, 21, 1, {3, 1, any_number}, {further}};
  Nearest nearest{{}, 0, false};
  const auto keep = [&](const Nearest& found) { nearest = found; };
  const Options options{"auto", 0, {}, {}, true, false, 1, 0, {}, {}, {}, {}, nullptr, keep};
  check(count(query, options) == 1, "Query");
  check(nearest.sums.at(0) == 22 && nearest.distance == 1 && nearest.proved, "Nearest");
  check(contains(query, {1, 1, 2}) && !contains(query, {1}, {.on_nearest = keep}), "contains");

  const Query named{.n = 4, .nearest = 4, .repeat = 2, .repeat_by_position = {}, .also = {}};
  const std::vector<Field> fields = fields_of(named);
  check(fields.at(1).first_bit == 2 && fields.at(1).bits == 2, "fields_of");
  Subsets subsets(named);
  check((*subsets.begin()).uses(Field{0, 2}) == 2, "Subset::uses");
  check(is_quick_to_count({.n = 40, .sum = 370}) && max_uses >= 1 << 30, "is_quick_to_count");
  check(parse_show("ids") == Show::ids, "parse_show");
}

void files() {
  const std::string_view file =
      "Id,In,Out,Uses,Who,Day,Tax\na,5,1,2,x,02/01/1970,1\nb,7,,1,y,03/01/1970,2\nc,1,,1,z,,0\n";
  const Reading reading{"In", "Id",     '.',   "Uses", {"Id!=c"}, {"Id=b"}, "Out",
                        "",   "latin1", "dmy", "Who",  "Day",     {"Tax=1"}};
  const ValueList list = read_values(file, reading);
  check(list.values == std::vector<Decimal>{4, -7} && list.repeats.at(0) == 2, "Reading");
  check(list.groups.at(1) == "y" && list.dates.at(0).time_since_epoch().count() == 1 &&
            list.also.at(0).values.at(1) == -2 && list.also.at(0).sum.min == 1,
        "ValueList");
  static_cast<void>(Reading{.repeat_column = "",
                            .where = {},
                            .negate = {},
                            .minus_column = "",
                            .sheet = "",
                            .encoding = "",
                            .date_order = "",
                            .same_column = "",
                            .date_column = "",
                            .also = {}});
  check(max_input_bytes >= 256 << 20, "max_input_bytes");
}

void matching() {
  const std::chrono::sys_days day{};
  const ValueList items{{5, 7}, {"a", "b"}, '.', {}, {}, {"x", "x"}, {day, day}, {}};
  const ValueList targets{.values = {13}, .groups = {"X"}, .dates = {day}};
  const MatchQuery query{items, targets, {1, 2}, 1, {0, 5}};
  static_cast<void>(
      MatchQuery{.items = {}, .targets = {}, .length = {}, .tolerance = 0, .days = {}});
  const std::vector<Match> matches = match(query, {.threads = 1});
  const Match expected{Match::Status::only, {1, 2}};
  check(matches.at(0).status == expected.status && matches.at(0).items == expected.items, "match");
  check(match_report(query, matches, Format::jsonl).starts_with(R"({"target":"1")") &&
            match_report(query, matches).starts_with("Target"),
        "match_report");
  write_match_report(query, matches, Format::csv, "report.csv", {});
  check(std::filesystem::file_size("report.csv") > 0, "write_match_report");
  int number = 0;
  for (const std::string_view name : {"only", "ambiguous", "unmatched", "unproven"})
    check(name_of(static_cast<Match::Status>(number++)) == name, "Match::Status");
  static_assert(Match::Status::ambiguous < Match::Status::unmatched &&
                Match::Status::unmatched < Match::Status::unproven);
}

}  // namespace

int main() try {
  for (const auto part : {queries, files, matching}) part();
  return 0;
} catch (const std::exception& error) {
  std::cerr << "changed: " << error.what() << '\n';
  return 1;
}
