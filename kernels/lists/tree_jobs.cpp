#include "kernels/lists/tree_jobs.hpp"

namespace sumforge::kernels {
namespace {

// The lookups and subsets of a job, some milliseconds, and the most subtrees that it gathers to get
// there. Larger jobs are fewer to cut, and end less evenly. Both decide what each shard holds.
constexpr double job_work = 1 << 18;
constexpr std::size_t most_subtrees = 512;

// A branch with all that is under it, or one whose children are subtrees of their own.
struct Subtree {
  Branch branch;
  bool whole;
};

// `chosen` holds a mask for each subtree.
void walk_subtrees(const Tree& tree, const LeafTable& leaves, const std::vector<Subtree>& subtrees,
                   MaskView chosen, Emitter& out) {
  const std::size_t words = tree.reduced().words();
  TreeWalk walk(tree);
  for (std::size_t i = 0; i < subtrees.size(); ++i) {
    walk.start(subtrees[i].branch, chosen.subspan(i * words, words));
    do {
      out.explore();
      leaves.finish(walk.branch(), walk.chosen(), out);
      if (subtrees[i].whole && !leaves.ends(walk.branch())) walk.open();
    } while (walk.next());
  }
}

class TreeSplitter {
 public:
  TreeSplitter(std::shared_ptr<const Tree> tree, std::shared_ptr<const LeafTable> leaves,
               Supervisor& supervisor)
      : tree_(std::move(tree)),
        leaves_(std::move(leaves)),
        supervisor_(supervisor),
        walk_(*tree_),
        roots_(tree_->reduced().sums) {}

  std::optional<Job> operator()() {
    std::vector<Subtree> subtrees;
    subtrees.reserve(most_subtrees);
    Mask chosen;
    for (double work = 0; work < job_work && subtrees.size() < most_subtrees && advance();) {
      const Branch& branch = walk_.branch();
      const double size = leaves_->work(branch);
      const bool whole = size <= job_work || leaves_->ends(branch);
      subtrees.push_back({branch, whole});
      chosen.insert(chosen.end(), walk_.chosen().begin(), walk_.chosen().end());
      if (whole) {
        work += size;
      } else {
        walk_.open();
      }
    }
    if (subtrees.empty()) return std::nullopt;
    return Job{[tree = tree_, leaves = leaves_, subtrees = std::move(subtrees),
                chosen = std::move(chosen)](unsigned /*worker*/, Emitter& out) {
      walk_subtrees(*tree, *leaves, subtrees, chosen, out);
    }};
  }

 private:
  bool advance() {
    for (std::uint16_t tries = 1;; ++tries) {
      if (tries == 0) supervisor_.poll();
      if (!walk_.next()) {
        if (roots_.empty()) return false;
        walk_.start(tree_->next_root(roots_), tree_->reduced().base);
      }
      if (tree_->plausible(walk_.branch())) return true;
    }
  }

  std::shared_ptr<const Tree> tree_;
  std::shared_ptr<const LeafTable> leaves_;
  Supervisor& supervisor_;
  TreeWalk walk_;
  Sums roots_;
};

}  // namespace

JobSource tree_jobs(std::shared_ptr<const Tree> tree, std::shared_ptr<const LeafTable> leaves,
                    Supervisor& supervisor) {
  return TreeSplitter(std::move(tree), std::move(leaves), supervisor);
}

}  // namespace sumforge::kernels
