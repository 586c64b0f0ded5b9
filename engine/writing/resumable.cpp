#include "engine/writing/resumable.hpp"

#include <fcntl.h>

#include <future>

#include "engine/runtime/errors.hpp"
#include "engine/writing/finished_mark.hpp"

namespace sumforge::engine {
namespace {

namespace fs = std::filesystem;

// Saves checkpoints on a thread of its own, so that the listing does not wait for the disk.
class CheckpointSaver {
 public:
  CheckpointSaver(File& file, fs::path path, Run& run)
      : file_(file), path_(std::move(path)), run_(run) {}

  void offer(Checkpoint& checkpoint) {
    // A kill loses a small share of the time so far, and a long run seldom troubles the disk.
    constexpr double share_between_saves = 0.1;
    const double interval = std::clamp(share_between_saves * last_save_at_, 0.1, 10.0);
    if (run_.seconds() < last_save_at_ + interval) return;
    if (saving_.valid() && saving_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
      return;
    wait();
    last_save_at_ = run_.seconds();
    checkpoint.journal = run_.journal_text();
    try {
      saving_ = std::async(std::launch::async, [this, checkpoint] { save(checkpoint); });
    } catch (const std::system_error&) {  // no thread is to be had
      save(checkpoint);
    }
  }

  void save_now(Checkpoint& checkpoint) {
    wait();
    checkpoint.journal = checkpoint.whole ? "" : run_.journal_text();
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
  return checkpoint.whole && fs::file_size(target, ignored) == checkpoint.written.bytes &&
         checkpoint.describes(File(target, O_RDONLY));
}

void write_rest(const CheckedQuery& checked, const Layout& layout, const Slice& slice,
                const std::function<void()>& search, Checkpoint& safe, PartialFile& partial,
                Run& run) {
  File& file = partial.file();
  CheckpointSaver saver(file, Checkpoint::path_for(partial.target()), run);
  if (!slice.algorithm.takes_ranks()) run.keep_journal().add_text(safe.journal);
  // The size of a listing is not known before its nearest sum is.
  if (!checked.target || !checked.uses_list_solvers())
    partial.require_room(least_bytes(checked, layout, slice, run));
  file.truncate(safe.written.bytes);
  Written written = safe.written;
  bool has_begun = slice.algorithm.takes_ranks();
  if (has_begun) saver.save_now(safe);
  run.keep_checkpoints([&] {
    has_begun = true;
    safe.written = written;
    saver.offer(safe);
  });
  const auto write = [&](std::string_view more) { file.write(more); };
  // A search that has not begun keeps no journal, which would hold the next run to its budget.
  const auto keep_what_is_done = [&] {
    if (!has_begun) return;
    run.guard([&] { saver.save_now(safe); });  // if this fails too, the last checkpoint stands
    run.notice("the same command will go on from where this one stopped");
  };
  try {
    search();
    write_listing(checked, layout, slice, Destination::file, write, written, run);
  } catch (const Error& error) {
    // The same command would be refused again.
    if (error.kind() != Error::Kind::invalid) keep_what_is_done();
    throw;
  } catch (...) {
    keep_what_is_done();
    throw;
  }
  safe.written = written;
  safe.whole = true;
  saver.save_now(safe);
}

}  // namespace

std::uint64_t write_resumably(const CheckedQuery& checked, const Layout& layout, const Slice& slice,
                              const std::string& description, const std::function<void()>& search,
                              PartialFile& partial, Run& run) {
  const fs::path path = Checkpoint::path_for(partial.target());
  const std::optional<Checkpoint> found = Checkpoint::load(path);
  if (found && found->query != description) {
    reject("the checkpoint {} is for a different query: {}", path.string(),
           shortened(found->query));
  }
  Checkpoint safe = found.value_or(Checkpoint{description});
  const bool is_npy = layout.format == Format::npy;
  if (is_npy) safe.head = npy_start(checked, layout.compress, 0).size();
  run.stats().resumed_from = safe.written.subsets;
  if (partial.file().size() == 0 && already_published(safe, partial.target())) {
    partial.discard();
  } else {
    if (found && !found->describes(partial.file())) {
      reject(
          "{}{} is not the file that the checkpoint {} describes; remove the checkpoint to start "
          "again",
          partial.file().path().string(),
          partial.file().size() == 0 ? ", which is missing or empty," : "", path.string());
    }
    if (safe.whole) partial.file().truncate(safe.written.bytes);
    if (!safe.whole) write_rest(checked, layout, slice, search, safe, partial, run);
    if (is_npy)
      partial.file().write_at_start(npy_start(checked, layout.compress, safe.written.subsets));
    partial.file().sync();  // or the time of change that the mark names could still move
    mark_as_finished(partial.file(), partial.target(), description, safe.written.subsets);
    partial.publish();
  }
  remove_checkpoint(path);
  return safe.written.subsets;
}

}  // namespace sumforge::engine
