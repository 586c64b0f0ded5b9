#include <sumforge/matching.hpp>
#include <sumforge/writing.hpp>

#include "engine/runtime/errors.hpp"
#include "engine/search/nearest.hpp"
#include "engine/writing/extensions.hpp"
#include "engine/writing/finished_mark.hpp"
#include "engine/writing/links.hpp"
#include "engine/writing/match_report.hpp"
#include "engine/writing/resumable.hpp"
#include "engine/writing/saved_plan.hpp"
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
      checked, layout, slice, Destination::stream,
      [&](std::string_view bytes) { output.write(bytes); }, written, run);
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
  const auto complete_header = [&] {
    if (layout.format == Format::npy)
      file.write_at_start(npy_start(checked, layout.compress, written.subsets));
  };
  try {
    write_listing(checked, layout, slice, Destination::file, write, written, run);
  } catch (...) {
    if (file.still_has_its_name() && file.size() > 0) {
      run.guard([&] {
        complete_header();
        run.notice("what was found so far is in " + file.path().string());
      });
    }
    throw;
  }
  complete_header();
  partial.publish();
  return written.subsets;
}

// Returns the subsets in `target`, if an earlier run has finished it and none has begun since.
std::optional<std::uint64_t> already_written(const fs::path& target, const std::string& description,
                                             Run& run) {
  std::error_code ignored;
  if (fs::exists(Checkpoint::path_for(target), ignored)) return std::nullopt;
  const std::optional<std::uint64_t> subsets = finished_subsets(target, description);
  if (!subsets) return std::nullopt;
  run.stats().resumed_from = subsets;
  run.notice(target.string() + " is whole already; remove it to write it again");
  return subsets;
}

}  // namespace

std::uint64_t write_file(const Query& query, const Layout& layout, const fs::path& path,
                         const Options& options) {
  Options in_order = options;
  in_order.ordered |= options.resume;
  Run run(in_order);
  CheckedQuery checked = check_query(query, run);
  follow_saved_plan(query, run);
  // A list's slice does not depend on its sums, so there a long search waits until the file is
  // open.
  if (!checked.uses_list_solvers()) narrow_to_nearest(checked, run);
  const auto search = [&] {
    if (checked.uses_list_solvers()) narrow_to_nearest(checked, run);
  };
  const Slice slice(checked, run, output_of(layout));
  const std::optional<fs::path> target = file_to_replace(path);
  if (!target) {
    if (options.resume)
      reject("{} is a device, a pipe or a descriptor, so a run into it cannot resume",
             path.string());
    search();
    return write_through(path, checked, layout, slice, run);
  }
  tell_of_misleading_name(path, layout, format_names, run);
  const std::string description =
      options.resume ? Checkpoint::describe_fully(query, layout, slice.algorithm, run) : "";
  if (options.resume) {
    if (const auto subsets = already_written(*target, description, run)) return *subsets;
  }
  PartialFile partial(*target, ShardLabel(query, layout, options), run);
  run.check_plan_with([&](std::string_view plan) {
    if (!slice.algorithm.ranked) partial.join_siblings(plan, run);
  });
  if (options.resume)
    return write_resumably(checked, layout, slice, description, search, partial, run);
  search();
  return write_afresh(partial, checked, layout, slice, run);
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
  tell_of_misleading_name(path, {format}, report_format_names, run);
  PartialFile partial(*target, ShardLabel({}, {}, {}), run);
  partial.file().truncate(0);
  partial.write_or_discard(report);
  partial.publish();
}

}  // namespace sumforge
