#include "kernels/lists/planner/trial.hpp"

#include "kernels/lists/model/relay.hpp"

namespace sumforge::kernels {
namespace {

// A job is left by throwing this, which goes no further than Trial::run().
struct TrialEnded {
  Trial::End cause;
};

// It takes one subset at a time, so that a first match is not held back.
class Recorder final : public Relay {
 public:
  Recorder(Trial& trial, Emitter& out) : Relay(out, 1), trial_(trial) {}

  double cost() const { return static_cast<double>(steps()) * trial_.job.step_cost; }

 private:
  void flush() override {
    drain([this](MaskView subset) {
      if (trial_.known.contains(subset)) return;
      if (trial_.found.size() == trial_.most_matches * words())
        throw TrialEnded{Trial::End::out_of_room};
      trial_.found.insert(trial_.found.end(), subset.begin(), subset.end());
      if (!trial_.is_silent) job().emit(subset);
    });
  }

  void poll() override {
    finish();
    if (cost() > trial_.most_steps) throw TrialEnded{Trial::End::out_of_steps};
  }

  Trial& trial_;
};

}  // namespace

void Trial::run(unsigned worker, Emitter& out) {
  Recorder recorder(*this, out);
  try {
    job.run(worker, recorder);
  } catch (const TrialEnded& ended) {
    end = ended.cause;
  }
  recorder.finish();
  steps = recorder.cost();
}

}  // namespace sumforge::kernels
