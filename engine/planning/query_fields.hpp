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

}  // namespace sumforge::engine
