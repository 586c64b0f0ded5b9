#include "kernels/lists/mitm/balancer.hpp"

#include "kernels/lists/model/column_estimate.hpp"

namespace sumforge::kernels {
namespace {

// A search ends within this squared distance of the middle, or after so many tries. Each begins
// with a few random moves away from the last one's end.
constexpr double near_enough = 0.5;
constexpr std::size_t least_tries = 1 << 16;
constexpr std::size_t tries_per_group = 64;
constexpr int first_moves = 4;

Sum core_total(const ItemColumn& column, const ReducedProblem& core) {
  Sum total = 0;
  for (std::size_t i = 0; i < core.items.size(); ++i)
    total += column.weights[i] * core.items[i].copies;
  return total;
}

}  // namespace

Balancer::Balancer(const ReducedProblem& reduced, const ReducedProblem& core)
    : reduced_(reduced),
      core_(core),
      groups_(groups_of(std::span(reduced.items).subspan(core.items.size()))),
      uses_(groups_.size()),
      weights_(groups_.size()),
      random_(groups_.size()) {
  std::vector<ItemColumn> columns = columns_of(reduced);
  if (reduced.by_length) columns.push_back(length_column(reduced));
  for (const ItemColumn& column : columns) {
    const auto weight_of = [&](const Item& item) {
      return static_cast<double>(
          column.weights[static_cast<std::size_t>(&item - reduced.items.data())]);
    };
    // Under a length, the core's sums spread only as its weights differ from their mean.
    const double half = static_cast<double>(core_total(column, core)) / 2;
    const bool is_centred = reduced.by_length && &column != &columns.back() && core.uses() > 0;
    const double mean = is_centred ? 2 * half / static_cast<double>(core.uses()) : 0;
    double variance = 1 + std::pow(static_cast<double>(column.sums.size()), 2) / 12;
    for (const Item& item : std::span(reduced.items).first(core.items.size()))
      variance += std::pow(weight_of(item) - mean, 2) * item.copies / 4;
    const double deviation = std::sqrt(variance);
    for (std::size_t i = 0; i < groups_.size(); ++i)
      weights_[i].push_back((weight_of(groups_[i].items[0]) - mean) / deviation);
    const double wanted = static_cast<double>(column.sums.lo + column.sums.hi) / 2 -
                          mean * static_cast<double>(reduced.length());
    gaps_.push_back((wanted - (is_centred ? 0 : half)) / deviation);
  }
}

std::optional<JoinGoal> Balancer::next(Supervisor& supervisor) {
  if (groups_.empty()) return std::nullopt;
  for (int move = 0; move < first_moves; ++move) make(random_move());
  const std::size_t tries = least_tries + tries_per_group * groups_.size();
  for (std::size_t i = 0; i < tries && squared_gap_ > near_enough; ++i) {
    if (i % least_tries == 0) supervisor.poll();
    const Move first = random_move();
    const Move second = random_move();
    try_moves(first, {second.group, second.group == first.group || i % 4 == 0 ? 0 : second.uses});
  }

  JoinGoal goal{reduced_.base, reduced_.sums, reduced_.length()};
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    groups_[i].flip(goal.base, uses_[i]);
    goal.sums = goal.sums - uses_[i] * groups_[i].weight;
    goal.length -= reduced_.by_length ? uses_[i] : 0;
  }
  goal.sums = goal.sums & core_.sums;
  if (goal.sums.empty() || goal.length < 0 || goal.length > core_.length()) return std::nullopt;
  return goal;
}

Balancer::Move Balancer::random_move() {
  const std::size_t group = random_() % groups_.size();
  const Length uses = uses_[group];
  const bool adds = uses == 0 || (uses < groups_[group].copies && random_() % 2 == 0);
  return {group, adds ? 1 : -1};
}

void Balancer::try_moves(Move first, Move second) {
  double squared_gap = 0;
  for (std::size_t i = 0; i < gaps_.size(); ++i) {
    const double gap = gaps_[i] - static_cast<double>(first.uses) * weights_[first.group][i] -
                       static_cast<double>(second.uses) * weights_[second.group][i];
    squared_gap += gap * gap;
  }
  if (squared_gap > squared_gap_) return;
  make(first);
  make(second);
}

void Balancer::make(Move move) {
  uses_[move.group] += move.uses;
  squared_gap_ = 0;
  for (std::size_t i = 0; i < gaps_.size(); ++i) {
    gaps_[i] -= static_cast<double>(move.uses) * weights_[move.group][i];
    squared_gap_ += gaps_[i] * gaps_[i];
  }
}

double matches_when_balanced(const ReducedProblem& reduced, const ReducedProblem& core) {
  Problem halved = core;
  halved.lengths = {core.uses() / 2, core.uses() / 2};
  std::vector<ItemColumn> columns = packed_columns(reduced);
  for (ItemColumn& column : columns)
    column.sums = column.sums + (core_total(column, core) - column.sums.lo - column.sums.hi) / 2;
  return std::exp(estimate_log_subsets(halved, std::move(columns)));
}

}  // namespace sumforge::kernels
