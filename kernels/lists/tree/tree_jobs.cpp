#include "kernels/lists/tree/tree_jobs.hpp"

#include "kernels/lists/tree/tree_walk.hpp"

namespace sumforge::kernels {
namespace {

// The lookups and subsets of a job, some milliseconds, and the most subtrees that it gathers to get
// there. Larger jobs are fewer to cut, and end less evenly. Both decide what each shard holds.
constexpr double job_work = 1 << 18;
constexpr std::size_t most_subtrees = 512;
// A cut also ends once it has ruled out this many branches, which takes a few milliseconds.
constexpr std::size_t most_pruned_branches = 1 << 14;
// Judging one branch takes about this many steps.
constexpr double branch_steps = 200;

// A branch with all that is under it, or one whose children are subtrees of their own.
struct Subtree {
  Sums root;
  Branch branch;
  bool whole;
};

// `chosen` holds a mask for each subtree.
template <class Out>
void walk_subtrees(const Tree& tree, const LeafTable& leaves, const std::vector<Subtree>& subtrees,
                   MaskView chosen, Out& out) {
  const std::size_t words = tree.reduced().words();
  TreeWalk walk(tree);
  for (std::size_t i = 0; i < subtrees.size(); ++i) {
    walk.start(subtrees[i].root, subtrees[i].branch, chosen.subspan(i * words, words));
    do {
      if constexpr (std::is_same_v<Out, Narrowing>) {
        walk.narrow(out.sums());
        if (walk.root().empty()) break;
      }
      out.explore();
      if (!tree.allows(walk.branch(), walk.chosen())) continue;
      leaves.finish(walk.branch(), walk.chosen(), out);
      if (subtrees[i].whole && !leaves.ends(walk.branch())) walk.open();
    } while (walk.next());
  }
}

class TreeSplitter {
 public:
  TreeSplitter(std::shared_ptr<const Tree> tree, std::shared_ptr<const LeafTable> leaves,
               const SolverContext& context)
      : tree_(std::move(tree)),
        leaves_(std::move(leaves)),
        window_(context.window_for(tree_->reduced())),
        walk_(*tree_),
        roots_(tree_->reduced().sums) {
    if (!window_ || !tree_->goes_sum_by_sum()) return;
    falling_roots_ = {roots_.lo, window_->pivot()};
    roots_.lo = falling_roots_.hi + 1;
  }

  std::optional<Job> operator()() {
    if (window_) narrow(window_->sums());
    std::vector<Subtree> subtrees;
    subtrees.reserve(most_subtrees);
    Mask chosen;
    std::size_t pruned = 0;
    for (double work = 0; work < job_work && subtrees.size() < most_subtrees &&
                          pruned < most_pruned_branches && (walk_.next() || start_next_root());) {
      const Branch& branch = walk_.branch();
      if (!tree_->plausible(branch, window_.has_value()) ||
          !tree_->allows(branch, walk_.chosen())) {
        ++pruned;
        continue;
      }
      const double size = leaves_->work(branch);
      const bool whole = size <= job_work || leaves_->ends(branch);
      subtrees.push_back({walk_.root(), branch, whole});
      chosen.insert(chosen.end(), walk_.chosen().begin(), walk_.chosen().end());
      if (whole) {
        work += size;
      } else {
        walk_.open();
      }
    }
    if (subtrees.empty() && pruned < most_pruned_branches) return std::nullopt;
    const double cost = branch_steps * static_cast<double>(pruned + subtrees.size());
    auto run = [tree = tree_, leaves = leaves_, window = window_, subtrees = std::move(subtrees),
                chosen = std::move(chosen)](unsigned /*worker*/, Emitter& out) {
      search_within(window, out,
                    [&](auto& to) { walk_subtrees(*tree, *leaves, subtrees, chosen, to); });
    };
    return Job{.run = std::move(run), .share = share_passed(), .fixed_cost = cost};
  }

 private:
  // Returns the share of the tree that the walk has gone through since the last call. A tree with a
  // root for each sum has a steady output, which tells its progress better.
  double share_passed() {
    if (tree_->goes_sum_by_sum() || window_) return 0;
    const double ahead =
        walk_.share_ahead([this](const Branch& branch) { return leaves_->work(branch); });
    return ahead < share_ahead_ ? std::exchange(share_ahead_, ahead) - ahead : 0;
  }

  void narrow(Sums window) {
    walk_.narrow(window);
    const Branch root{walk_.root(), tree_->reduced().length(), tree_->reduced().size()};
    if (!root.sums.empty() && !tree_->plausible(root, true)) walk_.narrow({});
    roots_ = roots_ & window;
    falling_roots_ = falling_roots_ & window;
  }

  bool start_next_root() {
    Sums falling{falling_roots_.hi, falling_roots_.hi};
    const bool falls = !falling_roots_.empty();
    if (!falls && roots_.empty()) return false;
    if (falls) --falling_roots_.hi;
    const Branch root = tree_->next_root(falls ? falling : roots_);
    walk_.start(root.sums, root, tree_->reduced().base);
    return true;
  }

  std::shared_ptr<const Tree> tree_;
  std::shared_ptr<const LeafTable> leaves_;
  std::optional<ReducedWindow> window_;
  TreeWalk walk_;
  /// The sums that are still to come. Where each is a root, a search for the nearest goes outwards
  /// from its target: first down, then up.
  Sums roots_;
  Sums falling_roots_;
  double share_ahead_ = 1;
};

}  // namespace

JobSource tree_jobs(std::shared_ptr<const Tree> tree, std::shared_ptr<const LeafTable> leaves,
                    const SolverContext& context) {
  return TreeSplitter(std::move(tree), std::move(leaves), context);
}

}  // namespace sumforge::kernels
