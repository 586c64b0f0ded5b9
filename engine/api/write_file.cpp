#include <sumforge/matching.hpp>
#include <sumforge/writing.hpp>

#include "engine/runtime/errors.hpp"
#include "engine/search/nearest.hpp"
#include "engine/writing/extensions.hpp"
#include "engine/writing/links.hpp"
#include "engine/writing/match_report.hpp"
#include "engine/writing/resumable.hpp"
#include "engine/writing/sequential_file.hpp"

namespace sumforge {

using namespace engine;
namespace fs = std::filesystem;

namespace {

// Nothing if the path is written into directly.
std::optional<fs::path> file_to_replace(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  // This also leaves it to the system to say which links may be followed.
  if (!fs::status_known(status))
    throw Error(Error::Kind::io, fmt::format("cannot open {}: {}", path.string(), error.message()));
  const LinkEnd end = follow_links(path);
  if (fs::is_directory(status) || !end.path.has_filename())
    reject("'{}' is not a file name", path.string());
  if (end.is_open_file || fs::is_other(status)) return std::nullopt;
  // The first release kept a run into a dangling link beside the link, where it has to be taken up.
  return !fs::exists(status) && fs::exists(Checkpoint::path_for(path), error) ? path : end.path;
}

std::uint64_t write_through(const fs::path& path, const CheckedQuery& checked, const Layout& layout,
                            const Slice& slice, Run& run) {
  SequentialFile output(path, SequentialFile::Access::write, run);
  Written written;
  write_listing(
      checked, layout, slice, [&](std::string_view bytes) { output.write(bytes); }, written, run);
  return written.subsets;
}

// What a stopped run has found is kept, unless a failed write has discarded the file.
std::uint64_t write_afresh(PartialFile& partial, const CheckedQuery& checked, const Layout& layout,
                           const Slice& slice, Run& run) {
  File& file = partial.file();
  partial.require_room(least_bytes(checked, layout, slice, run));
  file.truncate(0);
  const auto write = [&](std::string_view bytes) { partial.write_or_discard(bytes); };
  Written written;
  try {
    write_listing(checked, layout, slice, write, written, run);
  } catch (...) {
    if (file.still_has_its_name() && file.size() > 0)
      run.guard([&] { run.notice("what was found so far is in " + file.path().string()); });
    throw;
  }
  partial.publish();
  return written.subsets;
}

}  // namespace

std::uint64_t write_file(const Query& query, const Layout& layout, const fs::path& path,
                         const Options& options) {
  Options in_order = options;
  in_order.ordered |= options.resume;
  Run run(in_order);
  CheckedQuery checked = check_query(query, run);
  // A list's slice does not depend on its sums, so there a long search waits until the file is
  // open.
  if (!checked.uses_list_solvers()) narrow_to_nearest(checked, run);
  const auto search = [&] {
    if (checked.uses_list_solvers()) narrow_to_nearest(checked, run);
  };
  const Slice slice(checked, run, output_of(layout.format));
  if (options.resume && !slice.algorithm.ranked) {
    reject(
        "only the algorithm 'stream', on {{1..n}}{}, can resume; shards can divide other long runs",
        checked.also.empty() ? "" : " without --also");
  }

  const std::optional<fs::path> target = file_to_replace(path);
  if (!target) {
    if (options.resume)
      reject("{} is a device, a pipe or a descriptor, so a run into it cannot resume",
             path.string());
    search();
    return write_through(path, checked, layout, slice, run);
  }
  tell_of_misleading_name(path, layout.format, format_names, run);
  PartialFile partial(*target, ShardLabel(query, layout, options), run);
  run.check_plan_with([&](std::string_view plan) {
    if (checked.uses_list_solvers()) partial.join_siblings(plan, run);
  });
  search();
  if (!options.resume) return write_afresh(partial, checked, layout, slice, run);
  return write_resumably(checked, layout, slice, Checkpoint::describe(query, layout, options),
                         partial, run);
}

void write_match_report(const MatchQuery& query, const std::vector<Match>& matches, Format format,
                        const fs::path& path, const Options& options) {
  const std::string report = match_report(query, matches, format);
  Run run({.threads = 1,
           .stop = options.stop,
           .on_progress = options.on_progress,
           .on_notice = options.on_notice});
  const std::optional<fs::path> target = file_to_replace(path);
  if (!target) return SequentialFile(path, SequentialFile::Access::write, run).write(report);
  tell_of_misleading_name(path, format, report_format_names, run);
  PartialFile partial(*target, ShardLabel({}, {}, {}), run);
  partial.file().truncate(0);
  partial.write_or_discard(report);
  partial.publish();
}

}  // namespace sumforge
