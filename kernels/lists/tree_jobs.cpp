#include "kernels/lists/tree_jobs.hpp"

namespace sumforge::kernels {
namespace {

constexpr double job_work = 1 << 18;
constexpr std::size_t most_cuttings = 512;

// A branch with all that is under it, or one whose children are cuttings of their own.
struct Cutting {
  Branch branch;
  bool whole;
};

// `chosen` holds a mask for each cutting.
void walk_cuttings(const Tree& tree, const Ending& ending, const std::vector<Cutting>& cuttings,
                   MaskView chosen, Emitter& out) {
  const std::size_t words = tree.instance().words();
  TreeWalk walk(tree);
  for (std::size_t i = 0; i < cuttings.size(); ++i) {
    walk.start(cuttings[i].branch, chosen.subspan(i * words, words));
    do {
      out.explore();
      ending.finish(walk.branch(), walk.chosen(), out);
      if (cuttings[i].whole && !ending.ends(walk.branch())) walk.open();
    } while (walk.next());
  }
}

class Cutter {
 public:
  Cutter(std::shared_ptr<const Tree> tree, std::shared_ptr<const Ending> ending,
         Supervisor& supervisor)
      : tree_(std::move(tree)),
        ending_(std::move(ending)),
        supervisor_(supervisor),
        walk_(*tree_),
        roots_(tree_->instance().sums) {}

  std::optional<Job> operator()() {
    std::vector<Cutting> cuttings;
    Mask chosen;
    for (double work = 0; work < job_work && cuttings.size() < most_cuttings && advance();) {
      const Branch& branch = walk_.branch();
      const double size = ending_->work(branch);
      const bool whole = size <= job_work || ending_->ends(branch);
      cuttings.push_back({branch, whole});
      chosen.insert(chosen.end(), walk_.chosen().begin(), walk_.chosen().end());
      if (whole) {
        work += size;
      } else {
        walk_.open();
      }
    }
    if (cuttings.empty()) return std::nullopt;
    return Job{[tree = tree_, ending = ending_, cuttings = std::move(cuttings),
                chosen = std::move(chosen)](unsigned /*worker*/, Emitter& out) {
      walk_cuttings(*tree, *ending, cuttings, chosen, out);
    }};
  }

 private:
  bool advance() {
    for (std::uint16_t tries = 1;; ++tries) {
      if (tries == 0) supervisor_.poll();
      if (!walk_.next()) {
        if (roots_.empty()) return false;
        walk_.start(tree_->next_root(roots_), tree_->instance().base);
      }
      if (tree_->plausible(walk_.branch())) return true;
    }
  }

  std::shared_ptr<const Tree> tree_;
  std::shared_ptr<const Ending> ending_;
  Supervisor& supervisor_;
  TreeWalk walk_;
  Sums roots_;
};

}  // namespace

JobSource tree_jobs(std::shared_ptr<const Tree> tree, std::shared_ptr<const Ending> ending,
                    Supervisor& supervisor) {
  return Cutter(std::move(tree), std::move(ending), supervisor);
}

}  // namespace sumforge::kernels
