#include <sumforge/listing.hpp>
#include <sumforge/writing.hpp>

#include "engine/running/jobs.hpp"
#include "engine/writing/formats.hpp"

namespace sumforge {

using namespace engine;

std::uint64_t list(const Query& query, const BlockSink& sink, const Options& options) {
  Run run(options);
  const Family family = checked_family(query, run);
  Plan plan(family, Window(family, run), run);
  run_jobs(plan, block_route(sink, family.words()), options.ordered, run);
  return run.subsets();
}

std::uint64_t write(const Query& query, const Layout& layout, const ByteSink& sink,
                    const Options& options) {
  Run run(options);
  const Family family = checked_family(query, run);
  Written written;
  write_listing(family, layout, Window(family, run), sink, written, run);
  return written.subsets;
}

std::vector<std::string> algorithms() {
  std::vector<std::string> names{"auto"};
  for (const Algorithm& algorithm : algorithm_table()) {
    if (algorithm.name != "auto") names.emplace_back(algorithm.name);
  }
  return names;
}

}  // namespace sumforge
