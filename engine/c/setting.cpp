// Making a query and giving it its options.
#include "handles.hpp"

using namespace sumforge;
using namespace sumforge::c;

namespace {

template <class Change>
sumforge_status replace_ground_set(sumforge_query* handle, Change values) {
  return guarded(handle, [&] {
    handle->query.values = values();
    handle->query.n = 0;
    handle->clear_columns();
  });
}

template <class T>
std::optional<T> parsed(const char* text) {
  return text != nullptr ? std::optional(T::parse(text)) : std::nullopt;
}

std::vector<Decimal> decimals_at(const char* const* texts, std::size_t count) {
  std::vector<Decimal> decimals;
  for (const char* text : items_at(texts, count)) decimals.push_back(Decimal::parse(given(text)));
  return decimals;
}

Range<std::int64_t> members_between(std::int64_t min, std::int64_t max) {
  const auto end = [](std::int64_t members) {
    return members < 0 ? std::nullopt : std::optional(members);
  };
  return {end(min), end(max)};
}

Score score_called(std::string_view key, const sumforge_query& handle) {
  if (key == "sum") return Total::sum;
  if (key == "length") return Total::length;
  if (key == "scores") return handle.columns.scores;
  throw Error(Error::Kind::invalid, "the key is 'sum', 'length' or 'scores'");
}

void replace_repeats(sumforge_query* handle, std::uint64_t uses,
                     std::vector<std::uint64_t> by_position, std::string column) {
  handle->query.repeat = uses;
  handle->query.repeat_by_position = std::move(by_position);
  handle->reading.repeat_column = std::move(column);
}

}  // namespace

const char* sumforge_version(void) { return version(); }

sumforge_query* sumforge_query_new(void) {
  try {
    return new sumforge_query;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

void sumforge_query_free(sumforge_query* query) { delete query; }

const char* sumforge_message(const sumforge_query* query) {
  return query != nullptr ? query->message.data() : "the query is NULL";
}

sumforge_status sumforge_set_n(sumforge_query* query, uint32_t n) {
  return guarded(query, [&] {
    query->query.values.clear();
    query->clear_columns();
    query->query.n = n;
  });
}

sumforge_status sumforge_set_integers(sumforge_query* query, const int64_t* values, size_t count) {
  return replace_ground_set(query, [&] {
    const auto all = items_at(values, count);
    return std::vector<Decimal>(all.begin(), all.end());
  });
}

sumforge_status sumforge_set_values(sumforge_query* query, const char* const* values,
                                    size_t count) {
  return replace_ground_set(query, [&] { return decimals_at(values, count); });
}

sumforge_status sumforge_set_sum(sumforge_query* query, const char* min, const char* max) {
  return guarded(query, [&] { query->query.sum = {parsed<Decimal>(min), parsed<Decimal>(max)}; });
}

sumforge_status sumforge_set_tolerance(sumforge_query* query, const char* tolerance) {
  return guarded(query, [&] {
    const auto deviations = tolerance != nullptr ? read_deviations(tolerance, '.') : std::nullopt;
    query->query.tolerance = deviations ? 0 : parsed<Decimal>(tolerance).value_or(0);
    query->query.deviations = deviations;
  });
}

sumforge_status sumforge_set_length(sumforge_query* query, int64_t min, int64_t max) {
  return guarded(query, [&] { query->query.length = members_between(min, max); });
}

sumforge_status sumforge_set_include(sumforge_query* query, const uint32_t* positions,
                                     size_t count) {
  return guarded(query, [&] { query->query.include = copied(positions, count); });
}

sumforge_status sumforge_set_exclude(sumforge_query* query, const uint32_t* positions,
                                     size_t count) {
  return guarded(query, [&] { query->query.exclude = copied(positions, count); });
}

sumforge_status sumforge_set_distinct(sumforge_query* query, int distinct) {
  return guarded(query, [&] { query->query.distinct = distinct != 0; });
}

sumforge_status sumforge_set_nearest(sumforge_query* query, const char* target) {
  return guarded(query, [&] { query->query.nearest = parsed<Decimal>(target); });
}

sumforge_status sumforge_add_also(sumforge_query* query, const char* const* values, size_t count,
                                  const char* min, const char* max) {
  return guarded(query, [&] {
    query->query.also.push_back(
        {decimals_at(values, count), {parsed<Decimal>(min), parsed<Decimal>(max)}});
  });
}

sumforge_status sumforge_clear_also(sumforge_query* query) {
  return guarded(query, [&] { query->query.also.clear(); });
}

sumforge_status sumforge_add_each(sumforge_query* query, const char* const* groups, size_t count,
                                  int64_t min, int64_t max) {
  return guarded(query, [&] {
    query->query.each.push_back({texts_at(groups, count), members_between(min, max)});
  });
}

sumforge_status sumforge_add_each_exception(sumforge_query* query, const char* group, int64_t min,
                                            int64_t max) {
  return guarded(query, [&] {
    if (query->query.each.empty())
      throw Error(Error::Kind::invalid, "sumforge_add_each has to come first");
    query->query.each.back().exceptions.emplace_back(given(group), members_between(min, max));
  });
}

sumforge_status sumforge_clear_each(sumforge_query* query) {
  return guarded(query, [&] { query->query.each.clear(); });
}

sumforge_status sumforge_set_modulo(sumforge_query* query, const char* modulus) {
  return guarded(query, [&] { query->query.modulo = parsed<Decimal>(modulus); });
}

sumforge_status sumforge_set_best_first(sumforge_query* query, const char* aim, const char* key) {
  return guarded(query, [&] {
    const std::string_view name = aim != nullptr ? aim : "";
    Query order;
    if (name == "around") {
      order.around = Decimal::parse(given(key));
    } else if (name == "maximize" || name == "minimize") {
      (name == "maximize" ? order.maximize : order.minimize) = score_called(given(key), *query);
    } else if (aim != nullptr) {
      throw Error(Error::Kind::invalid, "the aim is 'maximize', 'minimize' or 'around'");
    }
    query->query.maximize = std::move(order.maximize);
    query->query.minimize = std::move(order.minimize);
    query->query.around = order.around;
  });
}

sumforge_status sumforge_set_scores(sumforge_query* query, const char* const* scores,
                                    size_t count) {
  return guarded(query, [&] {
    query->columns.scores = decimals_at(scores, count);
    query->pass_on_scores();
  });
}

sumforge_status sumforge_set_repeat(sumforge_query* query, uint64_t uses) {
  return guarded(query, [&] { replace_repeats(query, uses, {}, ""); });
}

sumforge_status sumforge_set_repeat_by_position(sumforge_query* query, const uint64_t* uses,
                                                size_t count) {
  return guarded(query, [&] { replace_repeats(query, 1, copied(uses, count), ""); });
}

sumforge_status sumforge_set_repeat_column(sumforge_query* query, const char* column) {
  return guarded(query, [&] { replace_repeats(query, 1, {}, column != nullptr ? column : ""); });
}

sumforge_status sumforge_set_algorithm(sumforge_query* query, const char* name) {
  return guarded(query, [&] { query->options.algorithm = name != nullptr ? name : "auto"; });
}

sumforge_status sumforge_set_show(sumforge_query* query, const char* what) {
  return guarded(query, [&] { query->show = what != nullptr ? parse_show(what) : Show::values; });
}

sumforge_status sumforge_set_compress(sumforge_query* query, int compress) {
  return guarded(query, [&] { query->compress = compress != 0; });
}

sumforge_status sumforge_set_plan(sumforge_query* query, const char* path) {
  return guarded(query, [&] { query->options.plan = path != nullptr ? path : ""; });
}

sumforge_status sumforge_set_window(sumforge_query* query, const char* skip, const char* limit) {
  return guarded(query, [&] {
    std::tie(query->options.skip, query->options.limit) =
        std::pair(parsed<Count>(skip).value_or(0), parsed<Count>(limit));
  });
}

sumforge_status sumforge_set_shard(sumforge_query* query, uint64_t index, uint64_t count) {
  return guarded(query, [&] { query->options.shard = {index, std::max<std::uint64_t>(count, 1)}; });
}

sumforge_status sumforge_set_unordered(sumforge_query* query, int unordered) {
  return guarded(query, [&] { query->options.ordered = unordered == 0; });
}

sumforge_status sumforge_set_threads(sumforge_query* query, unsigned threads) {
  return guarded(query, [&] { query->options.threads = threads; });
}

sumforge_status sumforge_set_memory(sumforge_query* query, uint64_t bytes) {
  return guarded(query, [&] { query->options.memory = bytes; });
}

sumforge_status sumforge_set_time_limit(sumforge_query* query, double seconds) {
  return guarded(query, [&] {
    query->options.time_limit.reset();
    if (seconds != 0) query->options.time_limit.emplace(seconds);
  });
}

sumforge_status sumforge_on_progress(sumforge_query* query, sumforge_progress_callback callback,
                                     void* context) {
  return guarded(query, [&] {
    query->options.on_progress = nullptr;
    if (callback == nullptr) return;
    query->options.on_progress = [=](const Progress& progress) {
      obey(callback(context, progress.subsets, progress.fraction.value_or(-1), progress.seconds));
    };
  });
}

sumforge_status sumforge_on_notice(sumforge_query* query, sumforge_notice_callback callback,
                                   void* context) {
  return guarded(query, [&] {
    query->options.on_notice = nullptr;
    if (callback == nullptr) return;
    query->options.on_notice = [=](std::string_view message) {
      callback(context, std::string(message).c_str());
    };
  });
}

void sumforge_cancel(sumforge_query* query) {
  if (query != nullptr) query->stop.request_stop();
}
