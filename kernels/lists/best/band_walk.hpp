// Finds the subsets of a PricedProblem whose costs lie in a band.
//
// A node of the walk is a subset. Each child departs from it in one more variable, whose loss is
// less than that of all earlier ones. The children come by ascending loss, and end where the
// allowance does. A child is also skipped if the variables below it could not mend some row.
//
// The walk's order is that of the departures, compared as sequences. It depends on neither the band
// nor the way in which the walk is cut into parts, so it serves to break ties.
#pragma once

#include "kernels/lists/best/priced_problem.hpp"

namespace sumforge::kernels {

/// A node of the walk takes about this many nanoseconds.
inline constexpr double steps_per_node = 25;

/// A stretch of the walk: a node, or not, and its children with these variables.
struct WalkPart {
  std::vector<Departure> path;
  bool has_node;
  std::size_t first;
  std::size_t end;
};

/// What the walks of one band share.
class Band {
 public:
  Band(const PricedProblem& priced, Sums costs);

  WalkPart whole() const { return {{}, true, 0, steps_.size()}; }
  /// Returns the whole walk in about so many parts of like size, in order.
  std::vector<WalkPart> parts(std::size_t wanted) const;

 private:
  template <class Sink>
  friend class BandWalk;
  class Splitter;

  /// What one departure of a variable adds to a row, and what the variables below can add.
  struct Effect {
    std::size_t row;
    Sum weight;
    Sums below;
  };
  struct Step {
    Sum loss;
    Sum cost;
    Length copies;
    std::span<const Effect> effects;
  };
  /// The variables below `level` can add these to a row.
  struct Reach {
    Sums sums;
    std::uint32_t level;
  };
  struct Row {
    Sums sums;
    Sum modulus;
    /// Ascending by level. It has an entry for each variable that the row weighs.
    std::vector<Reach> reach;

    /// Returns how many of the first variables it takes to bring this total within the sums.
    std::uint32_t level_needed(Sum total) const {
      if (modulus != 0) return remainder(total - sums.lo, modulus) < sums.size() ? 0 : 1;
      if (sums.contains(total)) return 0;
      const auto falls_short = [&](const Reach& each) {
        return total + each.sums.hi < sums.lo || total + each.sums.lo > sums.hi;
      };
      // A few variables are usually enough, and otherwise a binary search is quicker.
      const auto last_of_few = reach.begin() + std::min<std::ptrdiff_t>(8, std::ssize(reach));
      auto enough = std::find_if_not(reach.begin(), last_of_few, falls_short);
      if (enough == last_of_few) enough = std::partition_point(enough, reach.end(), falls_short);
      return enough != reach.end() ? enough->level : UINT32_MAX;
    }
  };

  const PricedProblem& priced_;
  Sums costs_;
  std::vector<Row> rows_;
  std::vector<Effect> effects_;
  std::vector<Step> steps_;
};

/// `sink.take(cost, path)` gets each subset, and `sink.work(nodes)` is told of the progress. Either
/// may throw to end the walk.
template <class Sink>
class BandWalk {
 public:
  BandWalk(const Band& band, Sink& sink)
      : band_(band),
        sink_(sink),
        costs_(band.costs_),
        allowance_(band.priced_.allowance(costs_.hi)),
        totals_(band.rows_.size()) {
    for (const Band::Row& row : band.rows_) needed_.push_back(row.level_needed(0));
  }

  /// From now on, only subsets that cost at most this much are wanted.
  void want_at_most(Sum cost) {
    costs_.hi = std::min(costs_.hi, cost);
    allowance_ = band_.priced_.allowance(costs_.hi);
  }

  // The walk keeps its own stack, since a path can be too long for that of a job.
  void run(const WalkPart& part) {
    Node node{band_.priced_.cost_of_base(), 0, part.first, part.end};
    for (const Departure departure : part.path) {
      const Band::Step& step = band_.steps_[departure.variable];
      add(step, departure.times);
      node.cost += step.cost * departure.times;
      node.loss += step.loss * departure.times;
    }
    path_ = part.path;
    arrive(node, part.has_node);
    while (true) {
      if (enter_next_child(node)) continue;
      if (parents_.empty()) break;
      take_back_last();
      node = parents_.back();
      parents_.pop_back();
    }
    sink_.work(std::exchange(nodes_, 0));
  }

 private:
  struct Node {
    Sum cost;
    Sum loss;
    /// The children that are left begin with this variable, and end before `end`.
    std::size_t variable;
    std::size_t end;
    /// These are the departures that are left of that variable, once it has been begun.
    Lengths times = {};
  };

  void add(const Band::Step& step, Length times) {
    for (const Band::Effect& effect : step.effects) {
      totals_[effect.row] += effect.weight * times;
      needed_before_.push_back(needed_[effect.row]);
      needed_[effect.row] = band_.rows_[effect.row].level_needed(totals_[effect.row]);
    }
  }

  void take_back_last() {
    const auto [variable, times] = path_.back();
    path_.pop_back();
    const std::span effects = band_.steps_[variable].effects;
    for (std::size_t i = effects.size(); i-- > 0; needed_before_.pop_back()) {
      totals_[effects[i].row] -= effects[i].weight * times;
      needed_[effects[i].row] = needed_before_.back();
    }
  }

  void arrive(Node& node, bool is_wanted) {
    std::uint32_t needed = 0;
    for (const std::uint32_t each : needed_) needed = std::max(needed, each);
    if (needed > 0) {
      node.variable = std::max<std::size_t>(node.variable, needed - 1);
    } else if (is_wanted && costs_.contains(node.cost)) {
      sink_.take(node.cost, path_);
    }
  }

  // Returns the departures after which the variables below can still mend this one's rows.
  Lengths times_allowed(const Band::Step& step) const {
    Sums times{1, step.copies};
    for (const auto& [row, weight, below] : step.effects) {
      if (band_.rows_[row].modulus != 0) continue;
      const Sums lacking = band_.rows_[row].sums - totals_[row];
      const Sums wanted{lacking.lo - below.hi, lacking.hi - below.lo};
      if (step.copies > 1) times = times & divided(wanted, weight);
      if (step.copies > 1 ? times.empty() : !wanted.contains(weight)) return {};
    }
    return {static_cast<Length>(times.lo), static_cast<Length>(times.hi)};
  }

  bool enter_next_child(Node& node) {
    for (; node.variable < node.end; ++node.variable) {
      const Band::Step& step = band_.steps_[node.variable];
      if (node.loss + step.loss > allowance_) break;
      if (++nodes_ == nodes_between_reports) sink_.work(std::exchange(nodes_, 0));
      const Lengths times =
          node.times.empty() ? times_allowed(step) : std::exchange(node.times, {});
      if (times.empty() || (times.lo > 1 && step.loss > (allowance_ - node.loss) / times.lo))
        continue;

      const std::size_t variable = node.variable;
      node.times = {times.lo + 1, times.hi};
      node.variable += node.times.empty() ? 1 : 0;
      parents_.push_back(node);
      path_.push_back({static_cast<std::uint32_t>(variable), static_cast<std::uint32_t>(times.lo)});
      add(step, times.lo);
      node = {node.cost + step.cost * times.lo, node.loss + step.loss * times.lo, 0, variable};
      arrive(node, true);
      return true;
    }
    return false;
  }

  static constexpr std::uint64_t nodes_between_reports = 1024;

  const Band& band_;
  Sink& sink_;
  Sums costs_;
  Sum allowance_;
  /// For each row, these are what the path adds to it, and the level that it takes to mend that.
  std::vector<Sum> totals_;
  std::vector<std::uint32_t> needed_;
  std::vector<std::uint32_t> needed_before_;
  std::vector<Departure> path_;
  std::vector<Node> parents_;
  std::uint64_t nodes_ = 0;
};

}  // namespace sumforge::kernels
