// A listing's workers, and where those are that no thread holds. It has no lock of its own.
#pragma once

#include <cassert>
#include <map>
#include <vector>

#include "engine/execution/worker.hpp"

namespace sumforge::engine {

class WorkerPool {
 public:
  explicit WorkerPool(const Worker::Setup& setup) : setup_(setup) {}

  /// The one that was used last, since its tables may still be in a cache.
  Worker* take_idle() {
    if (idle_.empty()) {
      // A job starts only while none is paused, so other threads hold all the other workers.
      assert(paused_.empty() && all_.size() < setup_.run.threads());
      const auto index = static_cast<unsigned>(all_.size());
      return all_.emplace_back(std::make_unique<Worker>(setup_, index)).get();
    }
    Worker* const worker = idle_.back();
    idle_.pop_back();
    return worker;
  }

  std::size_t paused() const { return paused_.size(); }
  /// Null if none is paused.
  const Worker* oldest_paused() const {
    return paused_.empty() ? nullptr : paused_.begin()->second;
  }
  Worker* take_oldest_paused() { return paused_.extract(paused_.begin()).mapped(); }

  /// One that is part way through a job counts as paused. Null is ignored.
  void put_back(Worker* worker) {
    if (worker == nullptr) return;
    if (worker->has_job()) {
      paused_.emplace(worker->job_number(), worker);
    } else {
      idle_.push_back(worker);
    }
  }

 private:
  const Worker::Setup& setup_;
  std::vector<std::unique_ptr<Worker>> all_;
  std::vector<Worker*> idle_;
  std::map<std::uint64_t, Worker*> paused_;
};

}  // namespace sumforge::engine
