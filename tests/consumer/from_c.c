/* Every function of the C interface, from C99. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sumforge/sumforge.h>

#define CHECK(holds) check(holds, __LINE__)
#define OK(call) check((call) == SUMFORGE_OK, __LINE__)

static void check(int holds, int line) {
  if (holds) return;
  (void)fprintf(stderr, "failed at line %d\n", line);
  exit(1);
}

static int counts(sumforge_query* query, const char* expected) {
  const char* count = NULL;
  return sumforge_count(query, &count) == SUMFORGE_OK && strcmp(count, expected) == 0;
}

static int add_masks(void* total, const uint64_t* words, size_t subsets, size_t words_per_subset) {
  for (size_t i = 0; i < subsets * words_per_subset; ++i) *(uint64_t*)total += words[i];
  return 0;
}

static int add_row(void* text, const char* sum, uint32_t length, uint32_t element,
                   const char* count) {
  return sprintf((char*)text + strlen(text), "%s,%u,%u:%s ", sum, length, element, count) < 0;
}

static int give_up(void* calls, uint64_t subsets, double fraction, double seconds) {
  *(int*)calls += subsets > 0 && fraction > 0 && seconds > 0;
  return 1;
}

static void keep_notice(void* text, const char* message) {
  (void)snprintf(text, 100, "%s", message);
}

static void one_to_n(sumforge_query* query) {
  const uint32_t positions[] = {5, 1, 4};
  const char* const path = "from_c.txt";
  const char* answer = NULL;
  char rows[100] = "";
  uint64_t total = 0;
  uint32_t elements[3];

  OK(sumforge_set_n(query, 100));
  CHECK(counts(query, "1267650600228229401496703205376"));
  OK(sumforge_set_n(query, 5));
  OK(sumforge_set_sum(query, "5", "5"));
  OK(sumforge_list(query, add_masks, &total));
  CHECK(total == 6 + 9 + 16);
  OK(sumforge_statistic(query, "algorithm", &answer));
  CHECK(strcmp(answer, "stream") == 0);
  OK(sumforge_rank(query, positions + 1, 2, &answer));
  CHECK(strcmp(answer, "1") == 0);
  OK(sumforge_count_by(query, "sum,length", add_row, rows));
  CHECK(strcmp(rows, "5,1,0:1 5,2,0:2 ") == 0);

  OK(sumforge_write_file(query, "text", path, 1));
  OK(sumforge_verify(query, "text", &path, 1));
  OK(sumforge_set_exclude(query, positions, 2));
  CHECK(sumforge_verify(query, "text", &path, 1) == SUMFORGE_NOT_WHOLE);
  CHECK(remove(path) == 0);
  total = 0;
  OK(sumforge_sample(query, 10, 1, add_masks, &total));
  CHECK(total == 60);
  OK(sumforge_sample_unseeded(query, 10, add_masks, &total));
  CHECK(total == 120);
  OK(sumforge_set_include(query, positions + 2, 1));
  CHECK(counts(query, "0"));

  OK(sumforge_maximal_subset(10, 21, 3, elements));
  CHECK(elements[0] == 6);
  OK(sumforge_minimal_subset(10, 21, 3, elements));
  CHECK(elements[0] == 2);
  CHECK(sumforge_minimal_subset(10, 99, 3, elements) == SUMFORGE_INVALID);
}

static void lists(sumforge_query* query) {
  const char* const values[] = {"0.1", "0.2", "0.2", "0.3"};
  const int64_t integers[] = {-1, 1, 2};
  const char* const file = "id;amount\nA;0,1\nB;0,2\nTotal;0,3\n";
  char notice[100] = "";

  OK(sumforge_set_values(query, values, 4));
  OK(sumforge_set_sum(query, "0.3", "0.3"));
  CHECK(counts(query, "3"));
  OK(sumforge_set_distinct(query, 1));
  CHECK(counts(query, "2"));
  OK(sumforge_on_notice(query, keep_notice, notice));
  OK(sumforge_read_values(query, file, strlen(file), NULL, 0));
  CHECK(counts(query, "1") && strstr(notice, "total") != NULL);
  OK(sumforge_on_notice(query, NULL, NULL));
  OK(sumforge_set_integers(query, integers, 3));
  OK(sumforge_set_tolerance(query, "0.7"));
  OK(sumforge_set_length(query, 1, -1));
  CHECK(counts(query, "3"));
}

static void pulling(sumforge_query* query) {
  sumforge_subsets* subsets = NULL;
  uint64_t words[15];
  size_t count = 0;
  size_t total = 0;

  OK(sumforge_set_n(query, 70));
  OK(sumforge_set_sum(query, "60", "60"));
  OK(sumforge_set_algorithm(query, "sdg"));
  OK(sumforge_set_window(query, "880", NULL));
  OK(sumforge_set_threads(query, 2));
  OK(sumforge_set_memory(query, 1 << 24));
  OK(sumforge_subsets_open(query, &subsets));
  CHECK(sumforge_subsets_words(subsets) == 2);
  CHECK(sumforge_subsets_read(subsets, words, 1, &count) == SUMFORGE_INVALID);
  CHECK(strstr(sumforge_subsets_message(subsets), "buffer") != NULL);
  do {
    OK(sumforge_subsets_read(subsets, words, 15, &count));
    total += count;
  } while (count > 0);
  CHECK(total == 10000); /* 60 has 10,880 partitions into distinct parts */
  sumforge_subsets_free(subsets);
}

static void failures(sumforge_query* query) {
  uint64_t total = 0;
  int calls = 0;

  CHECK(sumforge_set_sum(query, "five", NULL) == SUMFORGE_INVALID);
  CHECK(strstr(sumforge_message(query), "five") != NULL);
  CHECK(sumforge_count(query, NULL) == SUMFORGE_INVALID);
  CHECK(sumforge_set_n(NULL, 5) == SUMFORGE_INVALID);
  CHECK(sumforge_write_file(query, "text", "no/such/folder", 0) == SUMFORGE_IO);
  OK(sumforge_set_n(query, 64));
  OK(sumforge_set_shard(query, 1, 2));
  OK(sumforge_set_time_limit(query, 0.01));
  CHECK(sumforge_list(query, add_masks, &total) == SUMFORGE_TIME_LIMIT);
  OK(sumforge_set_time_limit(query, 0));
  OK(sumforge_set_unordered(query, 0));
  OK(sumforge_on_progress(query, give_up, &calls));
  CHECK(sumforge_list(query, add_masks, &total) == SUMFORGE_CANCELLED && calls == 1);
  sumforge_cancel(query);
  CHECK(sumforge_list(query, add_masks, &total) == SUMFORGE_CANCELLED && calls == 1);
}

static int has_statistic(sumforge_query* query, const char* name, const char* expected) {
  const char* value = NULL;
  return sumforge_statistic(query, name, &value) == SUMFORGE_OK && strcmp(value, expected) == 0;
}

static void repeats_and_nearest(sumforge_query* query) {
  const char stock[] = "size,stock\n6,any\n10,1\n";
  const uint64_t uses[] = {0, 3};
  const sumforge_field* fields = NULL;
  const char* answer = NULL;
  size_t positions = 0;
  uint64_t total = 0;

  OK(sumforge_set_repeat_column(query, "stock"));
  CHECK(sumforge_count(query, &answer) == SUMFORGE_INVALID);
  OK(sumforge_read_values(query, stock, sizeof stock - 1, NULL, 0));
  OK(sumforge_set_nearest(query, "26.5"));
  OK(sumforge_list(query, add_masks, &total));
  OK(sumforge_fields(query, &fields, &positions));
  CHECK(positions == 2 && fields[1].first_bit == 3 && fields[1].bits == 1 && total == 3 + 8);
  CHECK(has_statistic(query, "nearest", "28") && has_statistic(query, "distance", "1.5"));
  CHECK(has_statistic(query, "proved", "1"));

  OK(sumforge_set_repeat_by_position(query, uses, 2));
  OK(sumforge_set_nearest(query, "25"));
  CHECK(counts(query, "2") && has_statistic(query, "nearest", "20 30"));
  OK(sumforge_set_nearest(query, NULL));
  CHECK(counts(query, "4") && has_statistic(query, "nearest", ""));
  OK(sumforge_set_repeat(query, SUMFORGE_ANY_NUMBER));
  CHECK(sumforge_count(query, &answer) == SUMFORGE_INVALID);
}

static void further_sums(sumforge_query* query) {
  const char file[] = "amount,tax\n100,19\n100,7\n150,0\n";
  const char* const signs[] = {"1", "-1", "1", "-1"};
  const char* answer = NULL;

  OK(sumforge_set_n(query, 4));
  OK(sumforge_add_also(query, signs, 4, "0", "0"));
  CHECK(counts(query, "6"));
  OK(sumforge_clear_also(query));
  CHECK(counts(query, "16"));

  OK(sumforge_set_reading(query, "also", "tax=..10"));
  CHECK(sumforge_count(query, &answer) == SUMFORGE_INVALID);
  OK(sumforge_read_values(query, file, sizeof file - 1, NULL, 0));
  OK(sumforge_set_sum(query, "250", "250"));
  CHECK(counts(query, "1"));
}

static void matching(sumforge_query* items) {
  const char file[] =
      "id,who,day,amount\na,x,1970-01-02,5\nb,y,1970-01-02,5\nc,x,1970-01-09,5\nd,x,,1\n";
  const int64_t paid[] = {5, 7};
  const char* const payers[] = {"X", "y"};
  const char* const taxes[] = {"1", "2"};
  const int32_t dates[] = {3, 3};
  const int32_t no_earlier = 0;
  sumforge_query* targets = sumforge_query_new();
  const uint32_t* positions = NULL;
  const char* text = NULL;
  size_t count = 0;

  CHECK(sumforge_set_reading(items, "colour", "red") == SUMFORGE_INVALID);
  OK(sumforge_set_reading(items, "id-column", "id"));
  OK(sumforge_set_reading(items, "same-column", "who"));
  OK(sumforge_set_reading(items, "date-column", "day"));
  OK(sumforge_set_reading(items, "where", "id=none"));
  OK(sumforge_set_reading(items, "where", NULL));
  OK(sumforge_set_reading(items, "where", "id!=d"));
  OK(sumforge_read_values(items, file, sizeof file - 1, NULL, 0));
  OK(sumforge_set_integers(targets, paid, 2));
  CHECK(sumforge_match(items, targets) == SUMFORGE_INVALID); /* only one side has groups */
  OK(sumforge_set_groups(targets, payers, 2));
  OK(sumforge_set_dates(targets, dates, 2));
  OK(sumforge_set_days(items, &no_earlier, NULL));
  OK(sumforge_match(items, targets));
  OK(sumforge_match_of(items, 1, &text, &positions, &count));
  CHECK(strcmp(text, "only") == 0 && count == 1);
  OK(sumforge_id(items, positions[0], &text));
  CHECK(strcmp(text, "a") == 0);
  CHECK(sumforge_match_of(items, 3, &text, &positions, &count) == SUMFORGE_INVALID);
  OK(sumforge_match_report(items, "jsonl", &text));
  CHECK(strstr(text, "{\"target\":\"2\",\"items\":[],\"status\":\"unmatched\"}") != NULL);
  OK(sumforge_add_also(targets, taxes, 2, "1", "1"));
  CHECK(sumforge_match(items, targets) == SUMFORGE_INVALID);
  CHECK(strstr(sumforge_message(items), "'also'") != NULL);
  OK(sumforge_clear_also(targets));
  OK(sumforge_set_distinct(items, 1));
  CHECK(sumforge_match(items, targets) == SUMFORGE_INVALID);
  sumforge_query_free(targets);
}

static int writes(sumforge_query* query, const char* format, const char* expected) {
  char text[100] = "";
  OK(sumforge_write_file(query, format, "shown.txt", 0));
  FILE* file = fopen("shown.txt", "r");
  CHECK(file != NULL && fread(text, 1, sizeof text - 1, file) > 0);
  CHECK(fclose(file) == 0 && remove("shown.txt") == 0);
  return strstr(text, expected) != NULL;
}

static void ids_and_membership(sumforge_query* query) {
  const char file[] = "id,amount\na,5\nb,4\nc,7\n";
  const char* const ids[] = {"x", "y z", "w"};
  const uint32_t positions[] = {1, 2, 2};
  int found = 0;

  OK(sumforge_set_reading(query, "id-column", "id"));
  OK(sumforge_read_values(query, file, sizeof file - 1, NULL, 0));
  OK(sumforge_set_sum(query, "9", "9"));
  CHECK(writes(query, "text", "5 4\n") && writes(query, "csv", "1,2,2,4,9"));
  CHECK(sumforge_set_show(query, "names") == SUMFORGE_INVALID);
  OK(sumforge_set_show(query, "ids"));
  CHECK(writes(query, "text", "a b\n") && writes(query, "csv", "1,2,b,4,9"));
  CHECK(sumforge_set_ids(query, ids, 2) == SUMFORGE_INVALID);
  OK(sumforge_set_ids(query, ids, 3));
  CHECK(writes(query, "jsonl", "[\"x\",\"y z\"]"));
  for (size_t count = 0; count <= 3; ++count) {
    OK(sumforge_contains(query, positions, count, &found));
    CHECK(found == (count == 2));
  }
  int quick = 0;
  OK(sumforge_is_quick_to_count(query, &quick));
  CHECK(quick == 1);
}

static void large_runs(sumforge_query* query) {
  const int64_t values[] = {3, 4, 6, 7, 9, 12};
  const char* const path = "from_c.npy.zst";
  const char* text = NULL;
  sumforge_subsets* subsets = NULL;
  uint64_t masks[8];
  size_t count = 0;

  OK(sumforge_set_integers(query, values, 6));
  OK(sumforge_set_sum(query, "16", "16"));
  OK(sumforge_plan(query, NULL, &text));
  CHECK(strstr(text, "kernel") != NULL);
  OK(sumforge_plan(query, "from_c.plan", &text));
  OK(sumforge_set_plan(query, "from_c.plan"));
  OK(sumforge_set_compress(query, 1));
  OK(sumforge_write_file(query, "npy", path, 1));
  OK(sumforge_subsets_open_file(query, path, &subsets));
  OK(sumforge_subsets_read(subsets, masks, 8, &count));
  CHECK(count == 4 && masks[0] + masks[1] + masks[2] + masks[3] == 34 + 24 + 19 + 13);
  sumforge_subsets_free(subsets);
  OK(sumforge_verify(query, "npy", &path, 1));

  OK(sumforge_set_sum(query, "17", "17"));
  CHECK(sumforge_write_file(query, "npy", path, 0) == SUMFORGE_INVALID);
  CHECK(remove(path) == 0 && remove("from_c.plan") == 0);
  OK(sumforge_set_time_limit(query, 0.01));
  CHECK(sumforge_bench(query, &text) == SUMFORGE_TIME_LIMIT);
}

static void best_first(sumforge_query* query) {
  const char file[] = "id,kind,price,points\na,x,3,6\nb,x,4,7\nc,y,6,6\nd,y,2,1\n";
  const char* const scores[] = {"1", "0", "0", "5"};
  const char* const groups[] = {"p", "q", "q", "p"};

  OK(sumforge_set_reading(query, "score-column", "points"));
  OK(sumforge_set_reading(query, "each", "kind=1"));
  OK(sumforge_set_best_first(query, "maximize", "scores"));
  OK(sumforge_read_values(query, file, sizeof file - 1, NULL, 0));
  OK(sumforge_set_sum(query, NULL, "9"));
  CHECK(writes(query, "text", "3 6\n4 2\n3 2\n"));
  OK(sumforge_set_scores(query, scores, 4));
  CHECK(writes(query, "text", "3 2\n4 2\n3 6\n"));
  OK(sumforge_set_best_first(query, "around", "6.2"));
  CHECK(writes(query, "text", "4 2\n3 2\n3 6\n"));
  CHECK(sumforge_set_best_first(query, "maximize", "points") == SUMFORGE_INVALID);
  OK(sumforge_set_best_first(query, NULL, NULL));

  OK(sumforge_set_reading(query, "each", NULL));
  OK(sumforge_clear_each(query));
  CHECK(sumforge_add_each_exception(query, "q", 0, 0) == SUMFORGE_INVALID);
  OK(sumforge_add_each(query, groups, 4, -1, 1));
  OK(sumforge_add_each_exception(query, "q", 0, 0));
  CHECK(counts(query, "3"));
  OK(sumforge_set_sum(query, "2", "2"));
  OK(sumforge_set_tolerance(query, "0..50%"));
  CHECK(counts(query, "2"));

  OK(sumforge_set_tolerance(query, NULL));
  OK(sumforge_set_n(query, 20));
  OK(sumforge_set_modulo(query, "5"));
  OK(sumforge_set_sum(query, "0", "0"));
  CHECK(counts(query, "209728"));
}

int main(void) {
  void (*const parts[])(sumforge_query*) = {one_to_n,
                                            lists,
                                            pulling,
                                            failures,
                                            repeats_and_nearest,
                                            further_sums,
                                            matching,
                                            ids_and_membership,
                                            large_runs,
                                            best_first};
  for (size_t i = 0; i < sizeof parts / sizeof *parts; ++i) {
    sumforge_query* query = sumforge_query_new();
    parts[i](query);
    sumforge_query_free(query);
  }
  return strlen(sumforge_version()) >= 5 ? 0 : 1;
}
