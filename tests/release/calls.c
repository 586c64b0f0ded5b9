/* The C interface as released. It stops compiling if a type or a number changes, and linking if a
 * function is no longer exported. Lines may be added here, but never changed. */
#include <sumforge/sumforge.h>

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define RELEASED(result, name, parameters) result(*const released_##name) parameters = name
/* NOLINTEND(bugprone-macro-parentheses) */

typedef int (*on_progress)(void*, uint64_t, double, double);
typedef void (*on_notice)(void*, const char*);
typedef int (*on_tally)(void*, const char*, uint32_t, uint32_t, const char*);
typedef int (*on_block)(void*, const uint64_t*, size_t, size_t);

RELEASED(const char*, sumforge_version, (void));
RELEASED(sumforge_query*, sumforge_query_new, (void));
RELEASED(void, sumforge_query_free, (sumforge_query*));
RELEASED(const char*, sumforge_message, (const sumforge_query*));
RELEASED(sumforge_status, sumforge_set_n, (sumforge_query*, uint32_t));
RELEASED(sumforge_status, sumforge_set_integers, (sumforge_query*, const int64_t*, size_t));
RELEASED(sumforge_status, sumforge_set_values, (sumforge_query*, const char* const*, size_t));
RELEASED(sumforge_status, sumforge_read_values,
         (sumforge_query*, const char*, size_t, const char*, char));
RELEASED(sumforge_status, sumforge_set_sum, (sumforge_query*, const char*, const char*));
RELEASED(sumforge_status, sumforge_set_tolerance, (sumforge_query*, const char*));
RELEASED(sumforge_status, sumforge_set_length, (sumforge_query*, int64_t, int64_t));
RELEASED(sumforge_status, sumforge_set_include, (sumforge_query*, const uint32_t*, size_t));
RELEASED(sumforge_status, sumforge_set_exclude, (sumforge_query*, const uint32_t*, size_t));
RELEASED(sumforge_status, sumforge_set_distinct, (sumforge_query*, int));
RELEASED(sumforge_status, sumforge_set_algorithm, (sumforge_query*, const char*));
RELEASED(sumforge_status, sumforge_set_window, (sumforge_query*, const char*, const char*));
RELEASED(sumforge_status, sumforge_set_shard, (sumforge_query*, uint64_t, uint64_t));
RELEASED(sumforge_status, sumforge_set_unordered, (sumforge_query*, int));
RELEASED(sumforge_status, sumforge_set_threads, (sumforge_query*, unsigned));
RELEASED(sumforge_status, sumforge_set_memory, (sumforge_query*, uint64_t));
RELEASED(sumforge_status, sumforge_set_time_limit, (sumforge_query*, double));
RELEASED(sumforge_status, sumforge_on_progress, (sumforge_query*, on_progress, void*));
RELEASED(sumforge_status, sumforge_on_notice, (sumforge_query*, on_notice, void*));
RELEASED(void, sumforge_cancel, (sumforge_query*));
RELEASED(sumforge_status, sumforge_statistic, (sumforge_query*, const char*, const char**));
RELEASED(sumforge_status, sumforge_count, (sumforge_query*, const char**));
RELEASED(sumforge_status, sumforge_count_by, (sumforge_query*, const char*, on_tally, void*));
RELEASED(sumforge_status, sumforge_rank, (sumforge_query*, const uint32_t*, size_t, const char**));
RELEASED(sumforge_status, sumforge_list, (sumforge_query*, on_block, void*));
RELEASED(sumforge_status, sumforge_sample, (sumforge_query*, uint64_t, uint64_t, on_block, void*));
RELEASED(sumforge_status, sumforge_write_file, (sumforge_query*, const char*, const char*, int));
RELEASED(sumforge_status, sumforge_verify,
         (sumforge_query*, const char*, const char* const*, size_t));
RELEASED(sumforge_status, sumforge_maximal_subset, (uint32_t, int64_t, int64_t, uint32_t*));
RELEASED(sumforge_status, sumforge_minimal_subset, (uint32_t, int64_t, int64_t, uint32_t*));
RELEASED(sumforge_status, sumforge_subsets_open, (sumforge_query*, sumforge_subsets**));
RELEASED(void, sumforge_subsets_free, (sumforge_subsets*));
RELEASED(const char*, sumforge_subsets_message, (const sumforge_subsets*));
RELEASED(size_t, sumforge_subsets_words, (const sumforge_subsets*));
RELEASED(sumforge_status, sumforge_subsets_read, (sumforge_subsets*, uint64_t*, size_t, size_t*));

/* These came with the release at commit 6670085. */
typedef const char* const* texts;
RELEASED(sumforge_status, sumforge_set_reading, (sumforge_query*, const char*, const char*));
RELEASED(sumforge_status, sumforge_set_ids, (sumforge_query*, texts, size_t));
RELEASED(sumforge_status, sumforge_id, (sumforge_query*, uint32_t, const char**));
RELEASED(sumforge_status, sumforge_set_nearest, (sumforge_query*, const char*));
RELEASED(sumforge_status, sumforge_add_also,
         (sumforge_query*, texts, size_t, const char*, const char*));
RELEASED(sumforge_status, sumforge_clear_also, (sumforge_query*));
RELEASED(sumforge_status, sumforge_set_repeat, (sumforge_query*, uint64_t));
RELEASED(sumforge_status, sumforge_set_repeat_by_position,
         (sumforge_query*, const uint64_t*, size_t));
RELEASED(sumforge_status, sumforge_set_repeat_column, (sumforge_query*, const char*));
RELEASED(sumforge_status, sumforge_fields, (sumforge_query*, const sumforge_field**, size_t*));
RELEASED(sumforge_status, sumforge_is_quick_to_count, (sumforge_query*, int*));
RELEASED(sumforge_status, sumforge_contains, (sumforge_query*, const uint32_t*, size_t, int*));
RELEASED(sumforge_status, sumforge_set_show, (sumforge_query*, const char*));
RELEASED(sumforge_status, sumforge_set_groups, (sumforge_query*, texts, size_t));
RELEASED(sumforge_status, sumforge_set_dates, (sumforge_query*, const int32_t*, size_t));
RELEASED(sumforge_status, sumforge_set_days, (sumforge_query*, const int32_t*, const int32_t*));
RELEASED(sumforge_status, sumforge_match, (sumforge_query*, const sumforge_query*));
RELEASED(sumforge_status, sumforge_match_of,
         (sumforge_query*, uint32_t, const char**, const uint32_t**, size_t*));
RELEASED(sumforge_status, sumforge_match_report, (sumforge_query*, const char*, const char**));

int main(void) {
  if (SUMFORGE_ANY_NUMBER != UINT64_MAX || sizeof(sumforge_field) != 8 ||
      offsetof(sumforge_field, first_bit) != 0 || offsetof(sumforge_field, bits) != 4)
    return 1;
  const int statuses[] = {SUMFORGE_OK,        SUMFORGE_INVALID,    SUMFORGE_MEMORY,
                          SUMFORGE_IO,        SUMFORGE_TIME_LIMIT, SUMFORGE_CANCELLED,
                          SUMFORGE_NOT_WHOLE, SUMFORGE_FAILED};
  for (int i = 0; i < 8; ++i) {
    if (statuses[i] != i) return 1;
  }
  return 0;
}
