// The two ways to take a plan's subsets: pushed down a route, or pulled into the caller's memory.
#pragma once

#include "engine/execution/plan.hpp"
#include "engine/execution/route.hpp"
#include "engine/runtime/run.hpp"

namespace sumforge::engine {

class JobRunner;

/// Whatever takes a listing's subsets may throw this once it has had enough. It is no failure.
struct StopEarly {};

/// Returns false if the listing was stopped before its end, by its limit or by StopEarly.
bool run_plan(Plan& plan, const Route& route, bool ordered, Run& run);

/// Returns the route that gives a sink the masks themselves.
Route block_route(const std::function<void(const Block&)>& sink, std::size_t words);

/// Returns the route for a plan that lists nothing, and is run for what its jobs work out.
Route discarding_route();

/// Between reads it holds no thread, once helpers have made the next few chunks.
class PlanReader {
 public:
  PlanReader(Plan& plan, Run& run);
  PlanReader(const PlanReader&) = delete;
  PlanReader& operator=(const PlanReader&) = delete;
  ~PlanReader();

  /// Writes at least one subset and at most `room`, or returns zero at the end.
  std::size_t read(kernels::Word* out, std::size_t room);

 private:
  void fetch();

  const Plan& plan_;
  Run& run_;
  /// Null once the listing has ended.
  std::unique_ptr<JobRunner> runner_;
  Buffer fetched_;
  /// The time limit's error waits here until the unproved subsets have been read.
  std::exception_ptr failure_;
  /// The end of `fetched_`, or of the plan's best found.
  kernels::MaskView unread_;
};

}  // namespace sumforge::engine
