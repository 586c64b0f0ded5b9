// The calls that do the work.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "handles.hpp"

using namespace sumforge;
using namespace sumforge::c;

namespace {

BlockSink sink_for(sumforge_block_callback callback, void* context) {
  return [callback = given(callback), context](const Block& block) {
    obey(callback(context, block.words.data(), block.size(), block.words_per_subset));
  };
}

Layout layout_of(const sumforge_query& query, const char* format) {
  Layout layout{
      .format = parse_format(given(format)), .show = query.show, .compress = query.compress};
  if (query.show == Show::ids) layout.ids = query.columns.ids;
  return layout;
}

template <class Extreme>
sumforge_status write_extreme(Extreme extreme, uint32_t n, int64_t sum, int64_t length,
                              uint32_t* elements) {
  struct {
    Message message;
  } nobody{};
  return guarded(&nobody, [&] {
    const auto subset = extreme(n, sum, length);
    if (!subset) throw Error(Error::Kind::invalid, "there is no such subset");
    if (length > 0) std::copy(subset->begin(), subset->end(), given(elements));
  });
}

// The listing may outlive the query, so it does not write to the query's statistics.
template <class Open>
sumforge_status open_listing(sumforge_query* query, sumforge_subsets** subsets, Open open) {
  return guarded(query, [&] {
    *given(subsets) = nullptr;
    Options options = query->begin_work();
    options.stats = nullptr;
    *subsets = new sumforge_subsets{{}, open(options)};
  });
}

}  // namespace

sumforge_status sumforge_statistic(sumforge_query* query, const char* name, const char** value) {
  return answer_with(query, value, [&] {
    const Stats& stats = query->stats;
    const auto if_any = [](const auto& number) { return number ? std::to_string(*number) : ""; };
    const std::optional<Nearest>& nearest = query->nearest;
    std::string sums;
    for (const Decimal& sum : nearest ? nearest->sums : std::vector<Decimal>{})
      sums += (sums.empty() ? "" : " ") + sum.to_string();
    const std::map<std::string_view, std::string> all{
        {"algorithm", stats.algorithm},
        {"threads", std::to_string(stats.threads)},
        {"simd", stats.simd},
        {"subsets", stats.subsets.to_string()},
        {"explored", std::to_string(stats.explored)},
        {"seconds", fmt::format("{:.6f}", stats.seconds)},
        {"layers_stored", if_any(stats.layers_stored)},
        {"resumed_from", if_any(stats.resumed_from)},
        {"plan", stats.plan},
        {"proved_subsets", if_any(stats.proved_subsets)},
        {"score_bound", stats.score_bound ? stats.score_bound->to_string() : ""},
        {"nearest", sums},
        {"distance", nearest ? nearest->distance.to_string() : ""},
        {"proved", nearest ? fmt::format("{:d}", nearest->proved) : ""}};
    const auto found = all.find(given(name));
    if (found == all.end())
      throw Error(Error::Kind::invalid, fmt::format("there is no statistic '{}'", name));
    return found->second;
  });
}

sumforge_status sumforge_fields(sumforge_query* query, const sumforge_field** fields,
                                size_t* count) {
  return guarded(query, [&] {
    *given(fields) = nullptr;
    *given(count) = 0;
    query->fields.clear();
    for (const Field field : fields_of(query->query))
      query->fields.push_back({field.first_bit, field.bits});
    *fields = query->fields.data();
    *count = query->fields.size();
  });
}

sumforge_status sumforge_count(sumforge_query* query, const char** count) {
  return answer_with(
      query, count, [&] { return sumforge::count(query->query, query->begin_work()).to_string(); });
}

sumforge_status sumforge_count_by(sumforge_query* query, const char* keys,
                                  sumforge_tally_callback callback, void* context) {
  return guarded(query, [&] {
    const auto sink = [callback = given(callback), context](const Tally& tally) {
      obey(callback(context, tally.sum.to_string().c_str(), tally.length, tally.element,
                    tally.count.to_string().c_str()));
    };
    count_by(query->query, parse_keys(given(keys)), sink, query->begin_work());
  });
}

sumforge_status sumforge_rank(sumforge_query* query, const uint32_t* positions, size_t count,
                              const char** rank) {
  return answer_with(query, rank, [&] {
    return sumforge::rank(query->query, copied(positions, count), query->begin_work()).to_string();
  });
}

sumforge_status sumforge_is_quick_to_count(sumforge_query* query, int* quick) {
  return guarded(query, [&] {
    *given(quick) = 0;
    *quick = is_quick_to_count(query->query) ? 1 : 0;
  });
}

sumforge_status sumforge_contains(sumforge_query* query, const uint32_t* positions, size_t count,
                                  int* found) {
  return guarded(query, [&] {
    *given(found) = 0;
    *found = contains(query->query, copied(positions, count), query->begin_work()) ? 1 : 0;
  });
}

sumforge_status sumforge_list(sumforge_query* query, sumforge_block_callback callback,
                              void* context) {
  return guarded(query,
                 [&] { list(query->query, sink_for(callback, context), query->begin_work()); });
}

sumforge_status sumforge_sample(sumforge_query* query, uint64_t draws, uint64_t seed,
                                sumforge_block_callback callback, void* context) {
  return guarded(query, [&] {
    sample(query->query, draws, seed, sink_for(callback, context), query->begin_work());
  });
}

sumforge_status sumforge_sample_unseeded(sumforge_query* query, uint64_t draws,
                                         sumforge_block_callback callback, void* context) {
  return guarded(query, [&] {
    sample_unseeded(query->query, draws, sink_for(callback, context), query->begin_work());
  });
}

sumforge_status sumforge_write_file(sumforge_query* query, const char* format, const char* path,
                                    int resume) {
  return guarded(query, [&] {
    Options options = query->begin_work();
    options.resume = resume != 0;
    write_file(query->query, layout_of(*query, format), given(path), options);
  });
}

sumforge_status sumforge_verify(sumforge_query* query, const char* format, const char* const* paths,
                                size_t count) {
  return guarded(query, [&] {
    std::vector<std::filesystem::path> files;
    for (const char* path : items_at(paths, count)) files.emplace_back(given(path));
    const Verdict verdict =
        verify(query->query, layout_of(*query, format), files, query->begin_work());
    if (!verdict.whole) throw NotWhole(verdict.difference);
  });
}

sumforge_status sumforge_plan(sumforge_query* query, const char* path, const char** report) {
  return answer_with(query, report, [&] {
    const Options& options = query->begin_work();
    return (path != nullptr ? save_plan(query->query, path, options)
                            : describe_plan(query->query, options))
        .text;
  });
}

sumforge_status sumforge_bench(sumforge_query* query, const char** json) {
  return answer_with(query, json,
                     [&] { return benchmark_json(run_benchmark(query->begin_work())); });
}

sumforge_status sumforge_maximal_subset(uint32_t n, int64_t sum, int64_t length,
                                        uint32_t* elements) {
  return write_extreme(maximal_subset, n, sum, length, elements);
}

sumforge_status sumforge_minimal_subset(uint32_t n, int64_t sum, int64_t length,
                                        uint32_t* elements) {
  return write_extreme(minimal_subset, n, sum, length, elements);
}

sumforge_status sumforge_subsets_open(sumforge_query* query, sumforge_subsets** subsets) {
  return open_listing(query, subsets,
                      [&](const Options& options) { return Subsets(query->query, options); });
}

sumforge_status sumforge_subsets_open_file(sumforge_query* query, const char* path,
                                           sumforge_subsets** subsets) {
  return open_listing(query, subsets, [&](const Options& options) {
    return Subsets(query->query, given(path), options);
  });
}

void sumforge_subsets_free(sumforge_subsets* subsets) { delete subsets; }

const char* sumforge_subsets_message(const sumforge_subsets* subsets) {
  return subsets != nullptr ? subsets->message.data() : "the listing is NULL";
}

size_t sumforge_subsets_words(const sumforge_subsets* subsets) {
  return subsets != nullptr ? subsets->subsets.words_per_subset() : 0;
}

sumforge_status sumforge_subsets_read(sumforge_subsets* subsets, uint64_t* words, size_t capacity,
                                      size_t* count) {
  return guarded(subsets, [&] {
    *given(count) = 0;
    *count = subsets->subsets.read({given(words), capacity});
  });
}
