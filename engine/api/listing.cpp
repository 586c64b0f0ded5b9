#include <sumforge/listing.hpp>
#include <sumforge/writing.hpp>

#include "engine/execution/listing.hpp"
#include "engine/planning/query_fields.hpp"
#include "engine/search/nearest.hpp"
#include "engine/writing/formats.hpp"

namespace sumforge {

using namespace engine;

std::uint64_t list(const Query& query, const BlockSink& sink, const Options& options) {
  Run run(options);
  const CheckedQuery checked = query_to_list(query, run);
  Plan plan = make_plan(checked, Slice(checked, run), run);
  run_plan(plan, block_route(sink, checked.words()), options.ordered, run);
  return run.subsets();
}

std::uint64_t write(const Query& query, const Layout& layout, const ByteSink& sink,
                    const Options& options) {
  Run run(options);
  const CheckedQuery checked = query_to_list(query, run);
  Written written;
  write_listing(checked, layout, Slice(checked, run, output_of(layout)), Destination::stream, sink,
                written, run);
  return written.subsets;
}

std::vector<Field> fields_of(const Query& query) { return CheckedQuery(query).fields.all(); }

std::vector<std::string_view> fields_set(const Query& query) {
  std::vector<std::string_view> names;
  for (const QueryField& field : fields_in(query)) {
    if (field.is_set) names.push_back(field.name);
  }
  return names;
}

std::vector<std::string> algorithms() {
  std::vector<std::string> names{"auto"};
  for (const Algorithm& algorithm : algorithm_table()) {
    if (algorithm.name != "auto" && algorithm.has_order) names.emplace_back(algorithm.name);
  }
  return names;
}

}  // namespace sumforge
