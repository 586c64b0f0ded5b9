#include "engine/writing/match_report.hpp"

#include <fmt/ranges.h>

#include <numeric>

#include "engine/reading/cells/dates.hpp"
#include "engine/reading/text/unicode.hpp"
#include "engine/runtime/decimals.hpp"
#include "engine/runtime/errors.hpp"
#include "engine/writing/formats.hpp"
#include "engine/writing/labels.hpp"
#include "engine/writing/text_table.hpp"

namespace sumforge::engine {
namespace {

/// From 0.
using Indices = std::vector<std::size_t>;

// The items or the targets, as text.
struct Side {
  const ValueList& list;
  int decimals;
  Indices matched = {};
  Indices left_over = {};

  std::string id(std::size_t i) const {
    return list.ids.empty() ? std::to_string(i + 1) : list.ids[i];
  }
  std::string group(std::size_t i) const { return list.groups.empty() ? "" : list.groups[i]; }
  std::string date(std::size_t i) const {
    return list.dates.empty() ? "" : iso_text(list.dates[i]);
  }
  std::string amount(std::size_t i) const { return text_of(total({i})); }

  mpz_class total(const Indices& indices) const {
    mpz_class sum;
    for (const std::size_t i : indices) sum += scaled(list.values[i], decimals);
    return sum;
  }

  // A total may have more digits than a Decimal.
  std::string text_of(const mpz_class& units) const {
    std::string digits = fmt::format("{:0>{}}", mpz_class(abs(units)).get_str(), decimals + 1);
    if (decimals > 0) digits.insert(digits.end() - decimals, '.');
    return units < 0 ? '-' + digits : digits;
  }

  std::vector<TextColumn> columns(const std::string& heading, const Indices& indices) const {
    std::vector<TextColumn> table{{heading}, {"Group"}, {"Date"}, {"Amount", true}};
    for (const std::size_t i : indices) {
      auto column = table.begin();
      for (const std::string& cell : {id(i), group(i), date(i), amount(i)})
        column++->cells.push_back(cell);
    }
    return table;
  }
};

int decimals_of(const MatchQuery& query) {
  int decimals = 0;
  for (const ValueList* side : {&query.items, &query.targets}) {
    for (const Decimal& value : side->values) decimals = std::max(decimals, value.decimals());
  }
  return decimals;
}

class MatchReport {
 public:
  MatchReport(const MatchQuery& query, const std::vector<Match>& matches)
      : matches_(matches),
        items_{query.items, decimals_of(query)},
        targets_{query.targets, items_.decimals} {
    check_columns(query);
    if (matches.size() != query.targets.values.size())
      reject("there are {} matches for {} targets", matches.size(), query.targets.values.size());
    std::vector<bool> used(query.items.values.size());
    for (std::size_t target = 0; target < matches.size(); ++target) {
      (matches[target].items.empty() ? targets_.left_over : targets_.matched).push_back(target);
      for (const std::size_t item : items_of(target)) {
        if (item >= used.size() || used[item])
          reject("the item {} is unknown or used twice", item + 1);
        used[item] = true;
      }
    }
    for (std::size_t item = 0; item < used.size(); ++item)
      (used[item] ? items_.matched : items_.left_over).push_back(item);
  }

  std::string text() const {
    Indices all(matches_.size());
    std::iota(all.begin(), all.end(), 0);
    std::vector<TextColumn> table = targets_.columns("Target", all);
    TextColumn differences{"Difference", true};
    TextColumn statuses{"Status"};
    TextColumn items{"Items"};
    for (const std::size_t target : all) {
      std::vector<std::string> terms;
      for (const std::size_t item : items_of(target))
        terms.push_back(fmt::format("{} ({})", items_.id(item), items_.amount(item)));
      differences.cells.push_back(difference(target));
      statuses.cells.emplace_back(status(target));
      items.cells.push_back(fmt::format("{}", fmt::join(terms, " + ")));
    }
    table.insert(table.end(), {differences, statuses, items});

    std::vector<std::string> parts{
        text_table(table), text_table(targets_.columns("Targets left over", targets_.left_over)),
        text_table(items_.columns("Items left over", items_.left_over)), totals()};
    std::erase(parts, "");
    return fmt::format("{}", fmt::join(parts, "\n"));
  }

  // A target's amount is only in its first row, so that the columns can be added up.
  std::string csv() const {
    std::string text =
        "target,status,target_amount,item,item_amount,difference,group,target_date,item_date\n";
    const auto add_row = [&](std::optional<std::size_t> target, bool first,
                             std::optional<std::size_t> item) {
      text +=
          fmt::format("{},{},{},{},{},{},{},{},{}\n", target ? csv_cell(targets_.id(*target)) : "",
                      target ? status(*target) : "left over", first ? targets_.amount(*target) : "",
                      item ? csv_cell(items_.id(*item)) : "", item ? items_.amount(*item) : "",
                      first ? difference(*target) : "",
                      csv_cell(target ? targets_.group(*target) : items_.group(*item)),
                      target ? targets_.date(*target) : "", item ? items_.date(*item) : "");
    };
    for (std::size_t target = 0; target < matches_.size(); ++target) {
      const Indices items = items_of(target);
      if (items.empty()) add_row(target, true, std::nullopt);
      for (const std::size_t item : items) add_row(target, item == items.front(), item);
    }
    for (const std::size_t item : items_.left_over) add_row(std::nullopt, false, item);
    // Without the mark, Excel takes UTF-8 for the system's code page.
    return std::ranges::all_of(text, is_ascii) ? text : "\ufeff" + text;
  }

  std::string jsonl() const {
    std::string text;
    for (std::size_t target = 0; target < matches_.size(); ++target) {
      std::vector<std::string> ids;
      for (const std::size_t item : items_of(target)) ids.push_back(json_string(items_.id(item)));
      text += fmt::format(R"({{"target":{},"items":[{}],"status":"{}"}})",
                          json_string(targets_.id(target)), fmt::join(ids, ","), status(target)) +
              '\n';
    }
    return text;
  }

 private:
  Indices items_of(std::size_t target) const {
    Indices items;
    for (const std::uint32_t position : matches_[target].items)
      items.push_back(position - std::size_t{1});
    return items;
  }

  const char* status(std::size_t target) const {
    return status_names.at(static_cast<std::size_t>(matches_[target].status));
  }

  // The target less its items. It is empty unless a tolerance has made it something.
  std::string difference(std::size_t target) const {
    const mpz_class units = targets_.total({target}) - items_.total(items_of(target));
    return units == 0 || matches_[target].items.empty() ? "" : targets_.text_of(units);
  }

  std::string totals() const {
    std::vector<TextColumn> table{
        {"Totals"}, {"Targets", true}, {"Amount", true}, {"Items", true}, {"Amount", true}};
    const auto add_row = [&](const std::string& name, const Indices& targets,
                             const Indices& items) {
      auto column = table.begin();
      for (const std::string& cell :
           {name, std::to_string(targets.size()), targets_.text_of(targets_.total(targets)),
            std::to_string(items.size()), items_.text_of(items_.total(items))})
        column++->cells.push_back(cell);
    };
    for (const std::string_view name : status_names) {
      Indices targets;
      Indices items;
      for (const std::size_t target : targets_.matched) {
        if (status(target) != name) continue;
        targets.push_back(target);
        std::ranges::copy(items_of(target), std::back_inserter(items));
      }
      if (!targets.empty()) add_row(fmt::format("matched, {}", name), targets, items);
    }
    add_row("left over", targets_.left_over, items_.left_over);
    Indices targets = targets_.matched;
    Indices items = items_.matched;
    std::ranges::copy(targets_.left_over, std::back_inserter(targets));
    std::ranges::copy(items_.left_over, std::back_inserter(items));
    add_row("all", targets, items);
    return text_table(table);
  }

  const std::vector<Match>& matches_;
  Side items_;
  Side targets_;
};

}  // namespace

void check_columns(const MatchQuery& query) {
  for (const auto& [name, side] : {std::pair{"items", &query.items}, {"targets", &query.targets}}) {
    for (const auto& [what, size] : {std::pair{"ids", side->ids.size()},
                                     {"groups", side->groups.size()},
                                     {"dates", side->dates.size()}}) {
      if (size != 0 && size != side->values.size())
        reject("there are {} {} for {} {}", size, what, side->values.size(), name);
    }
    if (!side->repeats.empty()) reject("match uses each item once, and takes no repeats");
    if (!side->also.empty()) reject("match takes one amount for each target, and no further sums");
    if (!side->each.empty() || !side->scores.empty())
      reject("match takes no scores and no limits for groups");
  }
  if (query.items.groups.empty() != query.targets.groups.empty() && !query.items.values.empty() &&
      !query.targets.values.empty())
    reject("groups are needed for both the items and the targets, or for neither");
}

std::string report_of(const MatchQuery& query, const std::vector<Match>& matches, Format format) {
  const MatchReport report(query, matches);
  if (format == Format::text) return report.text();
  if (format == Format::csv) return report.csv();
  if (format == Format::jsonl) return report.jsonl();
  reject("matches have no format '{}'; choose text, csv or jsonl",
         format_names.at(static_cast<std::size_t>(format)));
}

}  // namespace sumforge::engine
