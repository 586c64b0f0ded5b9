#include "kernels/lists/planner/early_match.hpp"

#include "kernels/lists/model/relay.hpp"

namespace sumforge::kernels {
namespace {

class AfterEarlyMatch final : public Kernel {
 public:
  AfterEarlyMatch(Mask match, double memory, double bytes,
                  std::function<std::unique_ptr<Kernel>()> complete_search)
      : match_(std::move(match)),
        memory_(memory),
        bytes_(bytes),
        make_rest_(std::move(complete_search)) {}

  NextJob next_job(std::uint64_t grain) override {
    if (!std::exchange(has_given_match_, true))
      return Job{[this](unsigned /*worker*/, Emitter& out) { out.emit(match_); }};
    if (!std::exchange(has_waited_, true)) return NoJob::until_all_are_delivered;
    if (!rest_) rest_ = make_rest_();
    NextJob next = rest_->next_job(grain);
    Job* const job = std::get_if<Job>(&next);
    if (job == nullptr || job->builds_table) return next;
    return filtered(std::move(*job),
                    [this](MaskView subset) { return !std::ranges::equal(subset, match_); });
  }

  double bytes() const override { return bytes_; }
  bool emits_steadily() const override { return false; }
  std::string decisions() const override { return "early match " + std::to_string(memory_); }

 private:
  Mask match_;
  double memory_;
  double bytes_;
  std::function<std::unique_ptr<Kernel>()> make_rest_;
  bool has_given_match_ = false;
  bool has_waited_ = false;
  std::unique_ptr<Kernel> rest_;
};

}  // namespace

std::unique_ptr<Kernel> after_early_match(
    Mask match, double memory, double bytes,
    std::function<std::unique_ptr<Kernel>()> complete_search) {
  return std::make_unique<AfterEarlyMatch>(std::move(match), memory, bytes,
                                           std::move(complete_search));
}

}  // namespace sumforge::kernels
