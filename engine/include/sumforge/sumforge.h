/* The C interface, which mirrors the C++ one. docs/library.md has examples.
 *
 * A query holds a family of subsets and the options to go about it. Use each handle from one thread
 * at a time; different handles are independent. Numbers that may be large or fractional are decimal
 * strings. A string that comes out belongs to the handle and lasts until the next call on it. New
 * options come as new functions, so a program that is built today goes on working.
 *
 * A subset is a mask of 64-bit words, low word first: bit p-1 stands for position p. With
 * repeats, a position has a field of bits instead, which sumforge_fields tells. */
#ifndef SUMFORGE_SUMFORGE_H
#define SUMFORGE_SUMFORGE_H

#include <stddef.h>
#include <stdint.h>
#include <sumforge/export.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum sumforge_status {
  SUMFORGE_OK = 0,
  SUMFORGE_INVALID = 1,    /* the query, an option or an input */
  SUMFORGE_MEMORY = 2,     /* over the budget, or out of memory */
  SUMFORGE_IO = 3,         /* a file could not be read or written */
  SUMFORGE_TIME_LIMIT = 4, /* the answer is incomplete */
  SUMFORGE_CANCELLED = 5,  /* by sumforge_cancel, or by a callback that did not return 0 */
  SUMFORGE_NOT_WHOLE = 6,  /* sumforge_verify found a difference */
  SUMFORGE_FAILED = 7      /* anything else */
} sumforge_status;

typedef struct sumforge_query sumforge_query;
typedef struct sumforge_subsets sumforge_subsets;

SUMFORGE_API const char* sumforge_version(void);

/* Starts as the subsets of the empty set. NULL if there is no memory. */
SUMFORGE_API sumforge_query* sumforge_query_new(void);
SUMFORGE_API void sumforge_query_free(sumforge_query* query);
/* Why the last call on it failed; empty if it did not. */
SUMFORGE_API const char* sumforge_message(const sumforge_query* query);

/* The ground set. Each of these replaces it. */
SUMFORGE_API sumforge_status sumforge_set_n(sumforge_query* query, uint32_t n);
SUMFORGE_API sumforge_status sumforge_set_integers(sumforge_query* query, const int64_t* values,
                                                   size_t count);
SUMFORGE_API sumforge_status sumforge_set_values(sumforge_query* query, const char* const* values,
                                                 size_t count);
/* From a text file's or a workbook's bytes. NULL and 0 leave the column and the decimal mark to be
 * found. */
SUMFORGE_API sumforge_status sumforge_read_values(sumforge_query* query, const char* bytes,
                                                  size_t size, const char* column, char decimal);
/* How sumforge_read_values reads from now on. `option` is "id-column", "minus-column", "sheet",
 * "encoding", "date-order", "same-column", "date-column" or "score-column"; or "where", "negate",
 * "also" or "each", for which each call adds one. A NULL value clears it. */
SUMFORGE_API sumforge_status sumforge_set_reading(sumforge_query* query, const char* option,
                                                  const char* value);
/* An id in UTF-8 for each position. They go when the ground set is replaced. */
SUMFORGE_API sumforge_status sumforge_set_ids(sumforge_query* query, const char* const* ids,
                                              size_t count);
/* The id that was set; or its cell in the id column or its line, if the values were read from a
 * file; else the position. */
SUMFORGE_API sumforge_status sumforge_id(sumforge_query* query, uint32_t position, const char** id);

/* Which subsets. Both ends are included. NULL, or a negative length, is an open end. */
SUMFORGE_API sumforge_status sumforge_set_sum(sumforge_query* query, const char* min,
                                              const char* max);
/* An amount, a share such as "2%" or "5ppm", or a range of deviations such as "0..3%". */
SUMFORGE_API sumforge_status sumforge_set_tolerance(sumforge_query* query, const char* tolerance);
SUMFORGE_API sumforge_status sumforge_set_length(sumforge_query* query, int64_t min, int64_t max);
SUMFORGE_API sumforge_status sumforge_set_include(sumforge_query* query, const uint32_t* positions,
                                                  size_t count);
SUMFORGE_API sumforge_status sumforge_set_exclude(sumforge_query* query, const uint32_t* positions,
                                                  size_t count);
SUMFORGE_API sumforge_status sumforge_set_distinct(sumforge_query* query, int distinct);
/* Of all those, the ones whose sum is closest to `target`; NULL for all of them. The statistics
 * "nearest", "distance" and "proved" tell what it came to. */
SUMFORGE_API sumforge_status sumforge_set_nearest(sumforge_query* query, const char* target);

/* A further sum: the same positions must add up to this among these values, one for each. Further
 * sums go when the ground set is replaced. */
SUMFORGE_API sumforge_status sumforge_add_also(sumforge_query* query, const char* const* values,
                                               size_t count, const char* min, const char* max);
SUMFORGE_API sumforge_status sumforge_clear_also(sumforge_query* query);

/* So many members from each group of positions with the same name. sumforge_add_each_exception
 * gives one group of the latest such limit a limit of its own. They go when the ground set is
 * replaced. */
SUMFORGE_API sumforge_status sumforge_add_each(sumforge_query* query, const char* const* groups,
                                               size_t count, int64_t min, int64_t max);
SUMFORGE_API sumforge_status sumforge_add_each_exception(sumforge_query* query, const char* group,
                                                         int64_t min, int64_t max);
SUMFORGE_API sumforge_status sumforge_clear_each(sumforge_query* query);
/* The sum is a remainder by this modulus; NULL for none. */
SUMFORGE_API sumforge_status sumforge_set_modulo(sumforge_query* query, const char* modulus);

/* Listings have the best subsets first. `aim` is "maximize" or "minimize", with the key "sum",
 * "length" or "scores"; or "around", with the target as its key; or NULL. The scores are those of
 * sumforge_set_scores, or of the "score-column" of the file that was read last. After the time
 * limit, the statistics "proved_subsets" and "score_bound" tell what is proved. */
SUMFORGE_API sumforge_status sumforge_set_best_first(sumforge_query* query, const char* aim,
                                                     const char* key);
SUMFORGE_API sumforge_status sumforge_set_scores(sumforge_query* query, const char* const* scores,
                                                 size_t count);

/* How often each position may be used: all alike, a number for each, or as a column says in the
 * files that sumforge_read_values reads from now on. Each of these replaces the others. */
#define SUMFORGE_ANY_NUMBER UINT64_MAX
SUMFORGE_API sumforge_status sumforge_set_repeat(sumforge_query* query, uint64_t uses);
SUMFORGE_API sumforge_status sumforge_set_repeat_by_position(sumforge_query* query,
                                                             const uint64_t* uses, size_t count);
SUMFORGE_API sumforge_status sumforge_set_repeat_column(sumforge_query* query, const char* column);

/* A position's uses are (words[first_bit / 64] >> first_bit % 64) & ((1 << bits) - 1). */
typedef struct sumforge_field {
  uint32_t first_bit;
  uint32_t bits;
} sumforge_field;
/* One for each position. They belong to the handle, and last until this is called on it again. */
SUMFORGE_API sumforge_status sumforge_fields(sumforge_query* query, const sumforge_field** fields,
                                             size_t* count);

/* How to go about it. NULL and 0 give the defaults. */
SUMFORGE_API sumforge_status sumforge_set_algorithm(sumforge_query* query, const char* name);
SUMFORGE_API sumforge_status sumforge_set_window(sumforge_query* query, const char* skip,
                                                 const char* limit);
SUMFORGE_API sumforge_status sumforge_set_shard(sumforge_query* query, uint64_t index,
                                                uint64_t count);
/* Listings follow the plan that sumforge_plan has saved in this file. */
SUMFORGE_API sumforge_status sumforge_set_plan(sumforge_query* query, const char* path);
SUMFORGE_API sumforge_status sumforge_set_unordered(sumforge_query* query, int unordered);
SUMFORGE_API sumforge_status sumforge_set_threads(sumforge_query* query, unsigned threads);
/* The memory budget of the search, and of the files that are read into the query after this call.
 */
SUMFORGE_API sumforge_status sumforge_set_memory(sumforge_query* query, uint64_t bytes);
SUMFORGE_API sumforge_status sumforge_set_time_limit(sumforge_query* query, double seconds);

/* On the calling thread. Progress comes about ten times a second; an unknown fraction is -1. */
typedef int (*sumforge_progress_callback)(void* context, uint64_t subsets, double fraction,
                                          double seconds);
typedef void (*sumforge_notice_callback)(void* context, const char* message);
SUMFORGE_API sumforge_status sumforge_on_progress(sumforge_query* query,
                                                  sumforge_progress_callback callback,
                                                  void* context);
SUMFORGE_API sumforge_status sumforge_on_notice(sumforge_query* query,
                                                sumforge_notice_callback callback, void* context);

/* From any thread: stops the query's work, now and later, and that of listings opened from it. */
SUMFORGE_API void sumforge_cancel(sumforge_query* query);

/* Of the last piece of work: "algorithm", "threads", "simd", "subsets", "explored", "seconds",
 * "layers_stored", "resumed_from", "plan", "nearest" (a sum, or on a tie two with a space between),
 * "distance" or "proved" (1 or 0). The value is empty where it does not apply. */
SUMFORGE_API sumforge_status sumforge_statistic(sumforge_query* query, const char* name,
                                                const char** value);

SUMFORGE_API sumforge_status sumforge_count(sumforge_query* query, const char** count);

/* `keys` is "sum", "length", "element", "sum,length" or "sum,element". The others come as zero. */
typedef int (*sumforge_tally_callback)(void* context, const char* sum, uint32_t length,
                                       uint32_t element, const char* count);
SUMFORGE_API sumforge_status sumforge_count_by(sumforge_query* query, const char* keys,
                                               sumforge_tally_callback callback, void* context);

SUMFORGE_API sumforge_status sumforge_rank(sumforge_query* query, const uint32_t* positions,
                                           size_t count, const char** rank);
/* `*quick` is 1 if a count is forecast to take no more than hundredths of a second, and 0 if not.
 */
SUMFORGE_API sumforge_status sumforge_is_quick_to_count(sumforge_query* query, int* quick);
/* `*found` is 1 if the listing has the subset with these positions, and 0 if not. */
SUMFORGE_API sumforge_status sumforge_contains(sumforge_query* query, const uint32_t* positions,
                                               size_t count, int* found);

/* From any of the engine's threads, one at a time unless the listing is unordered. */
typedef int (*sumforge_block_callback)(void* context, const uint64_t* words, size_t subsets,
                                       size_t words_per_subset);
SUMFORGE_API sumforge_status sumforge_list(sumforge_query* query, sumforge_block_callback callback,
                                           void* context);
SUMFORGE_API sumforge_status sumforge_sample(sumforge_query* query, uint64_t draws, uint64_t seed,
                                             sumforge_block_callback callback, void* context);
/* Draws with fresh randomness. It can use every solver, so on a hard list it is far quicker. */
SUMFORGE_API sumforge_status sumforge_sample_unseeded(sumforge_query* query, uint64_t draws,
                                                      sumforge_block_callback callback,
                                                      void* context);

/* What stands for a member in the files of the next two: "values", "positions" or "ids". NULL gives
 * the default, "values". Only "ids" also fills the id column of "csv". Text that shows ids cannot
 * be verified, since they need not be unique. */
SUMFORGE_API sumforge_status sumforge_set_show(sumforge_query* query, const char* what);
/* Whether the files of the next two are Zstandard frames. */
SUMFORGE_API sumforge_status sumforge_set_compress(sumforge_query* query, int compress);
/* Formats are "text", "bin", "npy", "jsonl", "csv" and "digest"; the first three can be verified.
 */
SUMFORGE_API sumforge_status sumforge_write_file(sumforge_query* query, const char* format,
                                                 const char* path, int resume);
SUMFORGE_API sumforge_status sumforge_verify(sumforge_query* query, const char* format,
                                             const char* const* paths, size_t count);

/* Tells a person how the query would be listed. Unless `path` is NULL, it also makes the costly
 * set-up and saves it there, for sumforge_set_plan. */
SUMFORGE_API sumforge_status sumforge_plan(sumforge_query* query, const char* path,
                                           const char** report);
/* Measures this machine in under 40 s, with the query's threads and memory. The figures are JSON.
 */
SUMFORGE_API sumforge_status sumforge_bench(sumforge_query* query, const char** json);

/* Matching. The items and the targets are the values of two queries. The length, the tolerance, the
 * days and the options are those of the items' query. Groups and dates are one for each value, and
 * go when the values are replaced. A date is the days since 1970-01-01. NULL is an open end. */
SUMFORGE_API sumforge_status sumforge_set_groups(sumforge_query* query, const char* const* groups,
                                                 size_t count);
SUMFORGE_API sumforge_status sumforge_set_dates(sumforge_query* query, const int32_t* dates,
                                                size_t count);
SUMFORGE_API sumforge_status sumforge_set_days(sumforge_query* query, const int32_t* min,
                                               const int32_t* max);
/* SUMFORGE_TIME_LIMIT if some are unproven. The next two then work too. */
SUMFORGE_API sumforge_status sumforge_match(sumforge_query* items, const sumforge_query* targets);
/* Of the last matching, for a target from 1: "only", "ambiguous", "unmatched" or "unproven", and
 * its items' positions. They last until the next matching. */
SUMFORGE_API sumforge_status sumforge_match_of(sumforge_query* items, uint32_t target,
                                               const char** status, const uint32_t** positions,
                                               size_t* count);
/* The whole of it, in the format "text", "csv" or "jsonl". */
SUMFORGE_API sumforge_status sumforge_match_report(sumforge_query* items, const char* format,
                                                   const char** report);

/* Write `length` elements, or are SUMFORGE_INVALID if {1..n} has no such subset. */
SUMFORGE_API sumforge_status sumforge_maximal_subset(uint32_t n, int64_t sum, int64_t length,
                                                     uint32_t* elements);
SUMFORGE_API sumforge_status sumforge_minimal_subset(uint32_t n, int64_t sum, int64_t length,
                                                     uint32_t* elements);

/* A listing to pull from, which may outlive the query. */
SUMFORGE_API sumforge_status sumforge_subsets_open(sumforge_query* query,
                                                   sumforge_subsets** subsets);
/* The same, from a stored listing of the query in the format "bin" or "npy", compressed or not. */
SUMFORGE_API sumforge_status sumforge_subsets_open_file(sumforge_query* query, const char* path,
                                                        sumforge_subsets** subsets);
SUMFORGE_API void sumforge_subsets_free(sumforge_subsets* subsets);
SUMFORGE_API const char* sumforge_subsets_message(const sumforge_subsets* subsets);
SUMFORGE_API size_t sumforge_subsets_words(const sumforge_subsets* subsets);
/* Puts the next subsets in `capacity` words. `*count` is how many, and 0 only at the end. */
SUMFORGE_API sumforge_status sumforge_subsets_read(sumforge_subsets* subsets, uint64_t* words,
                                                   size_t capacity, size_t* count);

#ifdef __cplusplus
}
#endif

#endif
