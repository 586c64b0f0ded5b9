#include <fcntl.h>

#include <sumforge/writing.hpp>

#include "engine/errors.hpp"
#include "engine/writing/resumable.hpp"

namespace sumforge {

using namespace engine;
namespace fs = std::filesystem;

namespace {

std::uint64_t write_into(File& file, const Family& family, const Layout& layout,
                         const Window& window, Run& run) {
  Written written;
  write_listing(
      family, layout, window, [&](std::string_view bytes) { file.write(bytes); }, written, run);
  return written.subsets;
}

std::uint64_t write_afresh(PartialFile& partial, const Family& family, const Layout& layout,
                           const Window& window, Run& run) {
  const fs::path checkpoint = Checkpoint::path_for(partial.target());
  if (std::error_code ignored; fs::exists(checkpoint, ignored)) {
    reject(
        "an unfinished run has left the checkpoint {}; give --resume to go on with it, or remove "
        "it",
        checkpoint.string());
  }
  partial.require_room(least_bytes(family, layout, window, run));
  partial.file().truncate(0);
  try {
    const std::uint64_t subsets = write_into(partial.file(), family, layout, window, run);
    partial.publish();
    return subsets;
  } catch (const Error& error) {
    if (error.kind() == Error::Kind::time_limit && partial.file().size() > 0) {
      run.notice("what was found in time is in " + partial.file().path().string());
    } else {
      partial.discard();
    }
    throw;
  } catch (...) {
    partial.discard();
    throw;
  }
}

}  // namespace

std::uint64_t write_file(const Query& query, const Layout& layout, const fs::path& path,
                         const Options& options) {
  Options in_order = options;
  in_order.ordered |= options.resume;
  Run run(in_order);
  const Family family(query);
  const Window window(family, run);
  if (options.resume && !window.algorithm.ranked) {
    reject(
        "only the algorithm 'stream', on {{1..n}}, can resume; shards can divide other long runs");
  }

  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (fs::is_directory(status) || !path.has_filename())
    reject("'{}' is not a file name", path.string());
  if (fs::is_other(status)) {  // a device or a pipe, which cannot be renamed over
    if (options.resume)
      reject("{} is not a regular file, so a run into it cannot resume", path.string());
    File device(path, O_WRONLY);
    return write_into(device, family, layout, window, run);
  }

  PartialFile partial(fs::is_symlink(path, ignored) && fs::exists(status) ? fs::canonical(path)
                                                                          : path);
  if (!options.resume) return write_afresh(partial, family, layout, window, run);
  return write_resumably(family, layout, window, Checkpoint::describe(query, layout, options),
                         partial, run);
}

}  // namespace sumforge
