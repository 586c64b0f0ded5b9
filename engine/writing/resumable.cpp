#include "engine/writing/resumable.hpp"

#include <fcntl.h>

#include <future>

#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

namespace fs = std::filesystem;

// Saves checkpoints on a thread of its own, so that the listing does not wait for the disk.
class CheckpointSaver {
 public:
  CheckpointSaver(File& file, fs::path path, Run& run)
      : file_(file), path_(std::move(path)), run_(run) {}

  void offer(const Checkpoint& checkpoint) {
    constexpr double seconds_between_saves = 1;
    if (run_.seconds() < last_save_at_ + seconds_between_saves) return;
    if (saving_.valid() && saving_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
      return;
    wait();
    last_save_at_ = run_.seconds();
    try {
      saving_ = std::async(std::launch::async, [this, checkpoint] { save(checkpoint); });
    } catch (const std::system_error&) {  // no thread is to be had
      save(checkpoint);
    }
  }

  void save_now(const Checkpoint& checkpoint) {
    wait();
    save(checkpoint);
  }

 private:
  void wait() {
    if (saving_.valid()) saving_.get();
  }

  // The data reaches the disk before the checkpoint does. Once a flush has failed, nothing more is
  // saved, since a later flush may succeed without the pages that were lost.
  void save(Checkpoint checkpoint) {
    if (std::exchange(flush_failed_, true))
      throw Error(Error::Kind::io, "cannot write " + file_.path().string());
    file_.sync();
    flush_failed_ = false;
    checkpoint.tail = checkpoint.tail_of(file_);
    checkpoint.save(path_);
  }

  File& file_;
  fs::path path_;
  Run& run_;
  double last_save_at_ = 0;
  bool flush_failed_ = false;
  std::future<void> saving_;
};

void remove_checkpoint(const fs::path& path) {
  std::error_code ignored;
  fs::remove(path.string() + ".new", ignored);
  fs::remove(path, ignored);
}

// The last run was stopped between renaming its output and removing its checkpoint.
bool already_published(const Checkpoint& checkpoint, const fs::path& target) {
  std::error_code ignored;
  return checkpoint.whole && fs::file_size(target, ignored) == checkpoint.bytes &&
         checkpoint.describes(File(target, O_RDONLY));
}

void write_rest(const CheckedQuery& checked, const Layout& layout, const Slice& slice,
                Checkpoint& safe, PartialFile& partial, Run& run) {
  File& file = partial.file();
  CheckpointSaver saver(file, Checkpoint::path_for(partial.target()), run);
  partial.require_room(least_bytes(checked, layout, slice, run));
  file.truncate(safe.bytes);
  saver.save_now(safe);

  Written written = safe.written;
  std::uint64_t bytes = safe.bytes;
  const auto write = [&](std::string_view more) {
    file.write(more);
    bytes += more.size();
  };
  const auto mark = [&] {
    safe.written = written;
    safe.bytes = bytes;
  };
  try {
    write_listing(checked, layout, slice, write, written, run, [&] {
      mark();
      saver.offer(safe);
    });
  } catch (...) {
    run.guard([&] { saver.save_now(safe); });  // if this fails too, the last checkpoint stands
    run.notice("the same command will go on from where this one stopped");
    throw;
  }
  mark();
  safe.whole = true;
  saver.save_now(safe);
}

}  // namespace

std::uint64_t write_resumably(const CheckedQuery& checked, const Layout& layout, const Slice& slice,
                              const std::string& description, PartialFile& partial, Run& run) {
  const fs::path path = Checkpoint::path_for(partial.target());
  const std::optional<Checkpoint> found = Checkpoint::load(path);
  if (found && found->query != description) {
    constexpr std::size_t most_shown_bytes = 300;
    reject("the checkpoint {} is for a different query: {}", path.string(),
           found->query.substr(0, most_shown_bytes));
  }
  Checkpoint safe = found.value_or(Checkpoint{description});
  run.stats().resumed_from = safe.written.subsets;
  if (partial.file().size() == 0 && already_published(safe, partial.target())) {
    partial.discard();
  } else {
    if (found && !found->describes(partial.file())) {
      reject(
          "{} is not the file that the checkpoint {} describes; remove the checkpoint to start "
          "again",
          partial.file().path().string(), path.string());
    }
    if (safe.whole) partial.file().truncate(safe.bytes);
    if (!safe.whole) write_rest(checked, layout, slice, safe, partial, run);
    partial.publish();
  }
  remove_checkpoint(path);
  return safe.written.subsets;
}

}  // namespace sumforge::engine
