#include "kernels/consecutive/searches/searches.hpp"

#include <string>

#include "kernels/big.hpp"
#include "kernels/counting/distribution.hpp"

namespace sumforge::kernels {
namespace {

constexpr std::string_view advice = "; the algorithm 'stream' needs next to none";

class Searches final : public Kernel {
 public:
  Searches(const Problem& problem, const Search& search, Supervisor& supervisor)
      : problem_(problem), search_(search), supervisor_(supervisor) {
    const Grouping classes{.sum = true, .length = !search.whole_sums};
    const double table = tabulation_cost(problem, classes).bytes;
    supervisor.require(table, std::string("counting the search's jobs").append(advice));
    tabulate(problem, classes, supervisor, [&](const Group& group, const mpz_class& count) {
      add({static_cast<std::int64_t>(group.sum), group.length, to_double(count)});
    });
    std::stable_sort(tasks_.begin(), tasks_.end(),
                     [](const Task& a, const Task& b) { return a.subsets > b.subsets; });
    for (Task& task : tasks_) {
      supervisor.poll();
      task.bytes = search.bytes(class_of(task), task.subsets);
      if (task.bytes > supervisor.memory()) refuse(task);
    }
  }

  NextJob next_job(std::uint64_t /*grain*/) override {
    if (next_ == tasks_.size()) return NoJob::all_given;
    const Task& task = tasks_[next_++];
    return Job{
        [this, &task](unsigned /*worker*/, Emitter& out) { search_.run(class_of(task), out); },
        task.bytes};
  }

  double largest_job() const override { return tasks_.empty() ? 0 : tasks_.front().subsets; }
  double bytes() const override { return static_cast<double>(tasks_.capacity() * sizeof(Task)); }

 private:
  struct Task {
    std::int64_t sum;
    Length length;
    double subsets;
    double bytes = 0;
  };

  void add(const Task& task) {
    if (tasks_.size() == tasks_.capacity()) {
      supervisor_.require(3 * bytes(), std::string("the list of the search's jobs").append(advice));
    }
    tasks_.push_back(task);
  }

  SubsetClass class_of(const Task& task) const {
    return {problem_, task.sum, search_.whole_sums ? std::nullopt : std::optional(task.length),
            supervisor_};
  }

  void refuse(const Task& task) const {
    std::int64_t sum = task.sum;
    for_each_bit(problem_.base, [&](std::size_t bit) { sum += static_cast<Element>(bit + 1); });
    std::string job = "the search of sum " + std::to_string(sum);
    if (!search_.whole_sums)
      job += " and length " + std::to_string(task.length + length_of(problem_.base));
    supervisor_.require(task.bytes, job.append(advice));
  }

  const Problem& problem_;
  const Search& search_;
  Supervisor& supervisor_;
  std::vector<Task> tasks_;
  std::size_t next_ = 0;
};

}  // namespace

std::unique_ptr<Kernel> make_searches(const Problem& problem, const Search& search,
                                      Supervisor& supervisor) {
  return std::make_unique<Searches>(problem, search, supervisor);
}

}  // namespace sumforge::kernels
