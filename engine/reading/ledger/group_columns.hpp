// The columns that --each names, and the limits on the members of their groups.
#pragma once

#include <map>

#include "engine/reading/ledger/ledger.hpp"

namespace sumforge::engine {

/// Texts are compared as `match --same` compares them. A group is named by its first spelling.
class GroupColumns {
 public:
  /// Each rule is COLUMN=RANGE or COLUMN:TEXT=RANGE.
  GroupColumns(const std::vector<std::string>& rules, const Ledger& ledger);

  std::vector<std::size_t> columns() const;
  std::size_t bytes_to_keep(const Record& row) const;
  void keep(const Record& row);
  /// Tells of two groups whose texts differ only in spaces or punctuation, if there are any.
  std::optional<std::string> notice() const;
  /// Throws if a rule names a text that none of the rows has.
  std::vector<GroupLimit> limits() &&;

 private:
  struct Grouped {
    std::size_t column;
    bool has_rule_for_all = false;
    GroupLimit limit = {};
    /// This has the first spelling of each text, by the form in which texts are compared.
    std::map<std::string, std::string> spellings = {};
  };

  void add_rule(const std::string& rule);

  const Ledger& ledger_;
  std::vector<Grouped> grouped_;
};

}  // namespace sumforge::engine
