#include <fcntl.h>

#include <sumforge/writing.hpp>

#include "engine/errors.hpp"
#include "engine/writing/formats.hpp"
#include "engine/writing/partial_file.hpp"

namespace sumforge {

using namespace engine;
namespace fs = std::filesystem;

std::uint64_t write_file(const Query& query, const Layout& layout, const fs::path& path,
                         const Options& options) {
  Run run(options);
  const Family family(query);
  const Window window(family, run);
  Written written;
  const auto write_to = [&](File& file) {
    write_listing(
        family, layout, window, [&](std::string_view bytes) { file.write(bytes); }, written, run);
  };

  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (fs::is_directory(status) || !path.has_filename())
    reject("'{}' is not a file name", path.string());
  if (fs::is_other(status)) {  // a device or a pipe, which cannot be renamed over
    File device(path, O_WRONLY);
    write_to(device);
    return written.subsets;
  }

  PartialFile partial(fs::is_symlink(path, ignored) && fs::exists(status) ? fs::canonical(path)
                                                                          : path);
  try {
    partial.require_room(least_bytes(family, layout, window, run));
    partial.file().truncate(0);
    write_to(partial.file());
    partial.publish();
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
  return written.subsets;
}

}  // namespace sumforge
