// Exact counts and distributions.
#pragma once

#include <sumforge/query.hpp>

namespace sumforge {

SUMFORGE_API Count count(const Query& query, const Options& options = {});

/// Whether count() is forecast to take no more than some hundredths of a second.
SUMFORGE_API bool is_quick_to_count(const Query& query);

/// In the paper's terms, `sum` is SD, `sum_length` LD and `sum_element` ED.
enum class By { sum, length, element, sum_length, sum_element, length_element };

/// From "sum", "length", "element", "sum,length", "sum,element" or "length,element".
SUMFORGE_API By parse_keys(std::string_view name);

/// One row of a distribution. The keys that it is not grouped by are zero.
struct Tally {
  /// With Query::modulo, this is the remainder.
  Decimal sum;
  std::uint32_t length = 0;
  /// The position that the counted subsets hold, once or more.
  std::uint32_t element = 0;
  Count count;
};

/// Gives `sink`, on the calling thread, the rows whose count is not zero, keys ascending.
SUMFORGE_API void count_by(const Query& query, By keys,
                           const std::function<void(const Tally&)>& sink,
                           const Options& options = {});

}  // namespace sumforge
