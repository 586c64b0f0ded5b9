// The table of a Query's fields. Whatever must not overlook a field goes through it: the text by
// which a checkpoint knows its query, and the refusals of a command that takes only some fields.
#pragma once

#include <sumforge/query.hpp>

namespace sumforge::engine {

struct QueryField {
  /// The name that the field has in C++ and in Python.
  std::string_view name;
  bool is_set;
  /// The field as a checkpoint spells it, with a space in front, or nothing if it has no place
  /// there. These texts and their order are part of the checkpoint's format.
  std::string text;
};

std::vector<QueryField> fields_in(const Query& query);

/// Returns what the texts of the fields leave out: a hash of the values, and `distinct`. Labels of
/// shards were released without those. It is empty for {1..n}, where no two values are equal.
std::string list_text(const Query& query);

}  // namespace sumforge::engine
