// A listing that is ready to run.
#pragma once

#include <sumforge/query.hpp>

#include "engine/execution/bookmarks.hpp"

namespace sumforge::engine {

/// What a listing still has to offer when the time limit has stopped it.
struct Unproved {
  /// These are delivered last.
  kernels::Mask subsets;
  /// This is added to the error's message, and so starts with a semicolon.
  std::string remark = {};
};

struct Plan {
  bool trims() const { return skip > 0 || limit != kernels::unlimited; }

  std::unique_ptr<kernels::Kernel> kernel;
  /// The words in the mask of one subset.
  std::size_t words = 0;
  /// What the kernel cannot do itself, and leaves to whoever runs it.
  std::uint64_t skip = 0;
  std::uint64_t limit = kernels::unlimited;
  /// Which of the kernel's jobs to run, dealt out in turn.
  Shard jobs;
  /// If this is set, it is called at the time limit with the number of subsets delivered, once all
  /// jobs have ended.
  std::function<Unproved(std::uint64_t delivered)> unproved;
  /// These are kept only by a run with checkpoints, and only for a kernel that takes no ranks.
  std::unique_ptr<Bookmarks> bookmarks;
};

}  // namespace sumforge::engine
