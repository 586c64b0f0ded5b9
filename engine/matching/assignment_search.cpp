#include "engine/matching/assignment_search.hpp"

#include <forward_list>

#include "engine/matching/candidates.hpp"

namespace sumforge::engine {
namespace {

// More at a time means fewer calls of the kernels, and more that are never tried.
constexpr std::size_t least_fetched = 16;

// So many amounts have a match of four or five for nearly any sum in cents, within so many steps.
constexpr std::uint32_t sampled_classes = 150;
constexpr double steps_for_a_sample = 1e7;

// Most searches end after about a node for each target. One that takes this many starts again with
// prices.
constexpr std::size_t plain_nodes_per_target = 3;
constexpr std::size_t least_plain_nodes = 20;

// Prices get many steps at the root. Further down they get a few whenever the search has earned
// them: by a node, or by one that they cut off. So where they are no use they at most double the
// time.
constexpr int root_price_steps = 2000;
constexpr int node_price_steps = 20;
constexpr int price_steps_earned_by_a_cut = 200;

// Candidates whose prices differ by less keep their order.
constexpr double price_grain = 0.1;

class AssignmentSearch {
 public:
  AssignmentSearch(const MatchProblem& problem, std::vector<int> room, Effort& effort)
      : problem_(problem), room_(std::move(room)), effort_(effort), totals_(problem) {
    effort.spend(static_cast<double>(room_.size()));
  }

  std::optional<Assignment> find(std::vector<OpenTarget> open, const Goal& goal) {
    std::size_t plain_nodes = least_plain_nodes + plain_nodes_per_target * open.size();
    required_ = goal.required;
    path_.push_back({std::move(open), goal.matched, goal.most_items});
    while (!path_.empty()) {
      if (!prices_ && plain_nodes-- == 0) start_again_with_prices();
      if (!advance(path_.back())) {
        path_.pop_back();
      } else if (path_.back().choice.times >= path_.back().needed) {
        return picks();
      } else {
        descend();
      }
    }
    return std::nullopt;
  }

 private:
  /// A candidate, taken out of its target's list, and how many members have it just now.
  struct Choice {
    std::size_t open = 0;
    const Candidate* candidate = nullptr;
    int times = 0;
  };

  struct Node {
    std::vector<OpenTarget> open;
    int needed;
    Length items_left;
    Choice choice = {};
    std::forward_list<Candidate> fetched = {};
    /// Of this node and those above it.
    double bytes = 0;
  };

  // Moves on to the node's next child. False if there is none, and then it holds no items.
  bool advance(Node& node) {
    Choice& choice = node.choice;
    if (choice.times > 0) {
      choice.candidate->take_from(room_, -1);
      if (--choice.times > 0) return true;
    }
    if (!narrow(node) || is_ruled_out(node)) return false;
    const std::optional<std::pair<std::size_t, std::size_t>> best = best_candidate(node);
    if (!best) return false;
    OpenTarget& target = node.open[best->first];
    const Candidate* const candidate = target.candidates[best->second];
    target.candidates.erase(target.candidates.begin() + static_cast<std::ptrdiff_t>(best->second));
    if (!target.complete) target.barred.push_back(candidate);
    const auto affordable = static_cast<int>(node.items_left / candidate->length);
    choice = {best->first, candidate,
              std::min({target.left, candidate->times_in(room_), affordable})};
    candidate->take_from(room_, choice.times);
    return true;
  }

  void descend() {
    const Node& parent = path_.back();
    const Choice& choice = parent.choice;
    Node child{{},
               parent.needed - choice.times,
               parent.items_left - choice.times * choice.candidate->length};
    child.bytes = parent.bytes;
    const auto fitting = [&](const std::vector<const Candidate*>& all) {
      std::vector<const Candidate*> kept;
      std::ranges::copy_if(all, std::back_inserter(kept),
                           [&](const Candidate* each) { return each->times_in(room_) > 0; });
      child.bytes += static_cast<double>(sizeof(OpenTarget) + kept.capacity() * sizeof(void*));
      return kept;
    };
    for (std::size_t i = 0; i < parent.open.size(); ++i) {
      const OpenTarget& target = parent.open[i];
      const int left = target.left - (i == choice.open ? choice.times : 0);
      if (left == 0) continue;
      child.open.push_back({target.index, left, fitting(target.candidates), target.complete,
                            target.shortest, fitting(target.barred)});
    }
    effort_.run().require(child.bytes, "the search for an assignment");
    path_.push_back(std::move(child));
  }

  // The root's choice is undone too, since it was made without them.
  void start_again_with_prices() {
    prices_.emplace(problem_);
    price_steps_ = root_price_steps;
    for (const Node& node : path_) {
      if (node.choice.times > 0) node.choice.candidate->take_from(room_, -node.choice.times);
    }
    path_.resize(1);
    Node& root = path_.front();
    const Choice choice = std::exchange(root.choice, {});
    if (choice.times == 0) return;
    OpenTarget& target = root.open[choice.open];
    target.candidates.insert(target.candidates.begin(), choice.candidate);
    std::erase(target.barred, choice.candidate);
  }

  // Leaves the targets that have a candidate which is short enough. False if they are too few.
  bool narrow(Node& node) {
    effort_.spend(2 * steps_to_scan(node.open));
    drop_hopeless(node);
    const auto least =
        least_total(node.open, node.needed, [](const OpenTarget& each) { return each.shortest; });
    if (!least || least->first > node.items_left) return false;
    for (OpenTarget& target : node.open) {
      const auto others =
          static_cast<Length>(least->first - std::min<Sum>(target.shortest, least->second));
      const Length longest = node.items_left - others;
      std::erase_if(target.candidates,
                    [&](const Candidate* each) { return each->length > longest; });
      if (target.candidates.empty() && !target.complete) fetch(node, target, longest);
    }
    drop_hopeless(node);
    return true;
  }

  static void drop_hopeless(Node& node) {
    std::erase_if(node.open,
                  [](const OpenTarget& each) { return each.complete && each.candidates.empty(); });
    for (OpenTarget& target : node.open) {
      if (target.complete)
        target.shortest =
            (*std::ranges::min_element(target.candidates, {}, &Candidate::length))->length;
    }
  }

  // Where candidates abound, a sample of the items has some too, and is far quicker to search.
  void fetch(Node& node, OpenTarget& target, Length longest) {
    const ClassRange eligible = problem_.targets[target.index].eligible;
    const std::uint32_t stride = (eligible.last - eligible.first) / sampled_classes;
    if (stride > 1) {
      std::vector<int> sample(room_.size());
      for (std::uint32_t i = eligible.first; i < eligible.last; i += stride) sample[i] = room_[i];
      effort_.suffices(steps_for_a_sample, [&] { add_candidates(node, target, sample, longest); });
      if (!target.candidates.empty()) return;
    }
    const CandidateList rest = add_candidates(node, target, room_, longest);
    target.complete = rest.complete;
    target.shortest = std::max(target.shortest, rest.shortest);
    // It asked for more than are barred, so only the effort can have left it with none.
    if (!target.complete && target.candidates.empty()) throw OutOfEffort{};
  }

  // Returns the list, with its candidates moved out.
  CandidateList add_candidates(Node& node, OpenTarget& target, std::span<const int> room,
                               Length longest) {
    CandidateList list = list_candidates({problem_, problem_.targets[target.index], room,
                                          problem_.lengths & Lengths{target.shortest, longest},
                                          2 * target.barred.size() + least_fetched},
                                         effort_);
    const auto by_value = [](const Candidate* each) -> const Candidate& { return *each; };
    std::ranges::sort(target.barred, {}, by_value);
    for (Candidate& candidate : list.found) {
      if (std::ranges::binary_search(target.barred, candidate, {}, by_value)) continue;
      node.bytes +=
          static_cast<double>(2 * sizeof(Candidate) + candidate.uses.capacity() * sizeof(Use));
      target.candidates.push_back(&node.fetched.emplace_front(std::move(candidate)));
    }
    return list;
  }

  bool is_ruled_out(const Node& node) {
    if (totals_.rules_out(node.open, node.needed, room_)) return true;
    constexpr std::size_t steps_per_class = 5;
    effort_.spend(static_cast<double>(steps_per_class * totals_.usable_classes().size()));
    if (!prices_ || ++price_steps_ < node_price_steps) return false;
    const int steps = path_.size() == 1 ? price_steps_ : node_price_steps;
    price_steps_ -= steps;
    if (!prices_->rules_out(node.open, node.needed, room_, totals_.usable_classes(), steps,
                            effort_))
      return false;
    price_steps_ += price_steps_earned_by_a_cut;
    return true;
  }

  // The target with the fewest candidates. Those whose lists are open come last, and among them the
  // small sums first, which have the fewest items to choose from.
  const OpenTarget* tightest_target(const Node& node) const {
    if (required_ && path_.size() == 1) {
      const auto found = std::ranges::find(node.open, *required_, &OpenTarget::index);
      return found == node.open.end() ? nullptr : &*found;
    }
    return &*std::ranges::min_element(node.open, {}, [&](const OpenTarget& target) {
      const Sum sum = kernels::magnitude(problem_.targets[target.index].sums.lo);
      return std::pair(!target.complete,
                       target.complete ? Sum{std::ssize(target.candidates)} : sum);
    });
  }

  // Its target's place and its own. It is the cheapest of those of the tightest target, or of those
  // that hold a scarce item, if they are fewer.
  std::optional<std::pair<std::size_t, std::size_t>> best_candidate(const Node& node) const {
    const OpenTarget* const tightest = tightest_target(node);
    if (tightest == nullptr) return std::nullopt;
    const bool is_free = !required_ || path_.size() > 1;
    const auto scarce = totals_.scarce_class(room_, is_free ? tightest->candidates.size() : 0);
    std::optional<std::pair<std::size_t, std::size_t>> best;
    double least = HUGE_VAL;
    for (std::size_t i = 0; i < node.open.size(); ++i) {
      if (!scarce && &node.open[i] != tightest) continue;
      for (std::size_t j = 0; j < node.open[i].candidates.size(); ++j) {
        const Candidate& candidate = *node.open[i].candidates[j];
        if (scarce && std::ranges::count(candidate.uses, *scarce, &Use::item_class) == 0) continue;
        const double price = prices_ ? prices_->price_of(candidate) : 0;
        if (price < least - price_grain) std::tie(best, least) = std::pair(std::pair(i, j), price);
      }
    }
    return best;
  }

  Assignment picks() const {
    Assignment all;
    for (const Node& node : path_)
      all.push_back({node.open[node.choice.open].index, *node.choice.candidate, node.choice.times});
    return all;
  }

  const MatchProblem& problem_;
  /// What the choices along the path leave.
  std::vector<int> room_;
  Effort& effort_;
  std::optional<std::uint32_t> required_;
  std::vector<Node> path_;
  TotalsBound totals_;
  std::optional<PriceBound> prices_;
  int price_steps_ = 0;
};

}  // namespace

std::optional<Assignment> find_assignment(const MatchProblem& problem, std::vector<OpenTarget> open,
                                          const std::vector<int>& room, const Goal& goal,
                                          Effort& effort) {
  return AssignmentSearch(problem, room, effort).find(std::move(open), goal);
}

}  // namespace sumforge::engine
