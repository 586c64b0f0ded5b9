// How far a listing has come, for kernels that cut the same jobs every time.
//
// The bookmark is the number of jobs whose output has all been delivered. A later run has the
// kernel cut those jobs again and passes over them, which takes a small share of running them. It
// also compares a hash of their forecasts, so that it never goes on from a bookmark for other jobs.
#pragma once

#include "engine/runtime/run.hpp"
#include "kernels/kernel.hpp"

namespace sumforge::engine {

class Bookmarks {
 public:
  /// Starts from the bookmark on `page`, if there is one, and keeps that up to date.
  Bookmarks(kernels::JournalPage page, Run& run);

  /// Returns how many subsets the jobs before the first bookmark had.
  std::uint64_t subsets_before() const { return start_.subsets; }

  /// Takes each job in turn, apart from those that build tables. Returns true if the job comes
  /// before the first bookmark. Otherwise it has the job move the bookmark once it is delivered.
  bool passes_over(kernels::Job& job);
  /// Throws unless the kernel has given all the jobs before the first bookmark.
  void require_start_reached() const;

  /// Whoever delivers the kernel's subsets counts them here.
  void add_delivered(std::uint64_t subsets) { delivered_ += subsets; }

 private:
  struct Bookmark {
    std::uint64_t jobs = 0;
    std::uint64_t subsets = 0;
    std::uint64_t hash = 0;

    void fields(auto& archive) { archive(jobs, subsets, hash); }
  };

  kernels::JournalPage page_;
  Run& run_;
  Bookmark start_;
  /// The thread that cuts jobs has this one, and the thread that delivers has the count.
  Bookmark cut_;
  std::uint64_t delivered_ = 0;
};

/// Throws the error for a checkpoint that this run cannot go on from.
[[noreturn]] void refuse_other_plan();

}  // namespace sumforge::engine
