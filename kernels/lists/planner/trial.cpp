#include "kernels/lists/planner/trial.hpp"

#include "kernels/lists/model/relay.hpp"

namespace sumforge::kernels {
namespace {

// It takes one subset at a time, so that a first match is not held back. It leaves the job by
// throwing the Trial::End, which goes no further than Trial::run().
class Recorder final : public Relay {
 public:
  Recorder(Trial& trial, Emitter& out) : Relay(out, 1), trial_(trial) {}

  double cost() const { return static_cast<double>(steps()) * trial_.job.step_cost; }

 private:
  void flush() override {
    drain([this](MaskView subset) {
      if (trial_.known.contains(subset)) return;
      if (trial_.found.size() == trial_.most_matches * words()) throw Trial::End::out_of_room;
      trial_.found.insert(trial_.found.end(), subset.begin(), subset.end());
      if (!trial_.is_silent) job().emit(subset);
    });
  }

  void poll() override {
    finish();
    if (cost() > trial_.most_steps) throw Trial::End::out_of_steps;
  }

  Trial& trial_;
};

}  // namespace

void Trial::run(unsigned worker, Emitter& out) {
  Recorder recorder(*this, out);
  try {
    job.run(worker, recorder);
  } catch (const End& cause) {
    end = cause;
  }
  recorder.finish();
  steps = recorder.cost();
}

}  // namespace sumforge::kernels
