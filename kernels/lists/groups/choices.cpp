#include "kernels/lists/groups/choices.hpp"

#include <cmath>

namespace sumforge::kernels {
namespace {

// Lists the selections from some variables whose weights add up to one of `sums`.
class OptionLister {
 public:
  OptionLister(const ConstraintSystem& system, std::span<const std::size_t> variables,
               std::span<const Sum> weights, std::size_t& room)
      : system_(system), variables_(variables), weights_(weights), room_(room) {
    reach_.assign(1, {0, 0});
    for (const std::size_t i : variables) {
      Sums next = reach_.back();
      (weights[i] < 0 ? next.lo : next.hi) += weights[i] * system.variables[i].copies;
      reach_.push_back(next);
    }
  }

  std::optional<Choice> list(Sums sums) && {
    if (!extend(variables_.size(), sums)) return std::nullopt;
    return std::move(choice_);
  }

 private:
  // Adds some of the first `left` variables to the parts so far. Returns false if room runs out.
  bool extend(std::size_t left, Sums lacking) {
    if (lacking.contains(0)) {
      if (room_ <= parts_.size()) return false;
      room_ -= parts_.size() + 1;
      choice_.options.push_back(parts_);
    }
    for (; left > 0 && !(lacking & reach_[left]).empty(); --left) {
      const std::size_t i = variables_[left - 1];
      if (lacking.hi == 0 && reach_[left].lo == 0 && weights_[i] > 0) break;
      for (Length uses = 1; uses <= system_.variables[i].copies; ++uses) {
        if (room_-- == 0 || parts_.size() == most_parts) return false;
        parts_.push_back({i, uses});
        if (!extend(left - 1, lacking - uses * weights_[i])) return false;
        parts_.pop_back();
      }
    }
    return true;
  }

  /// This bounds the depth of the recursion.
  static constexpr std::size_t most_parts = 256;

  const ConstraintSystem& system_;
  std::span<const std::size_t> variables_;
  std::span<const Sum> weights_;
  std::size_t& room_;
  /// For each number of the first variables, this is what they can add up to.
  std::vector<Sums> reach_;
  std::vector<Choice::Part> parts_;
  Choice choice_;
};

// Returns the share of a row's likely totals that it allows.
double share_allowed(const Constraint& row) {
  double variance = 1;
  for (const Sum weight : row.weights) variance += std::pow(static_cast<double>(weight), 2);
  return static_cast<double>(row.sums.size()) / std::sqrt(variance);
}

}  // namespace

std::optional<Choices> Choices::of(const Problem& problem, std::size_t most_options) {
  const ConstraintSystem system(problem);
  Choices choices;
  choices.variables_ = system.variables;
  std::vector<bool> is_met(system.rows.size());
  // A packed sum only repeats the further sums that are its digits.
  is_met[ConstraintSystem::sum_row] = std::ranges::any_of(problem.also, &Column::is_packed);
  std::vector<bool> is_placed(system.variables.size());
  const auto add = [&](std::span<const std::size_t> variables, const Constraint& limit) {
    auto choice = OptionLister(system, variables, limit.weights, most_options).list(limit.sums);
    if (choice) choices.all.push_back(std::move(*choice));
    for (const std::size_t i : variables) is_placed[i] = true;
    return choice.has_value();
  };
  for (const auto& [row, variables] : categories_of(system)) {
    if (!add(variables, system.rows[row])) return std::nullopt;
    is_met[row] = true;
  }
  const Constraint no_limit{std::vector<Sum>(is_placed.size()), {0, 0}};
  for (std::size_t i = 0; i < is_placed.size(); ++i) {
    if (!is_placed[i] && !add({&i, 1}, no_limit)) return std::nullopt;
  }

  std::vector<const Constraint*> checked;
  for (std::size_t j = 0; j < system.rows.size(); ++j) {
    if (!is_met[j] && system.excludes_anything(system.rows[j])) checked.push_back(&system.rows[j]);
  }
  std::ranges::stable_sort(checked, {}, [](const Constraint* row) { return share_allowed(*row); });
  if (checked.empty()) checked.push_back(&no_limit);
  choices.weigh_options(checked);
  choices.add_up_spreads();
  return choices;
}

void Choices::weigh_options(std::span<const Constraint* const> checked) {
  for (const Constraint* row : checked) wanted.push_back(row->sums);
  for (Choice& choice : all) {
    for (const std::vector<Choice::Part>& parts : choice.options) {
      for (const Constraint* row : checked) {
        Sum& total = choice.totals.emplace_back();
        for (const auto [variable, uses] : parts) total += row->weights[variable] * uses;
      }
    }
  }
  std::ranges::stable_sort(all, std::greater(),
                           [&](const Choice& choice) { return spread_of(choice, 0).variance; });
}

Spread Choices::spread_of(const Choice& choice, std::size_t row) const {
  if (choice.options.empty()) return {};
  const auto total = [&](std::size_t option) { return choice.totals[option * rows() + row]; };
  const auto options = static_cast<double>(choice.size());
  Spread spread{{total(0), total(0)}};
  for (std::size_t i = 0; i < choice.size(); ++i) {
    spread.reach = {std::min(spread.reach.lo, total(i)), std::max(spread.reach.hi, total(i))};
    spread.mean += static_cast<double>(total(i)) / options;
  }
  for (std::size_t i = 0; i < choice.size(); ++i)
    spread.variance += std::pow(static_cast<double>(total(i)) - spread.mean, 2) / options;
  return spread;
}

void Choices::add_up_spreads() {
  spreads_.resize((all.size() + 1) * rows());
  for (std::size_t choice = all.size(); choice-- > 0;) {
    for (std::size_t row = 0; row < rows(); ++row) {
      const Spread own = spread_of(all[choice], row);
      const Spread& rest = spread_from(choice + 1, row);
      spreads_[choice * rows() + row] = {
          {own.reach.lo + rest.reach.lo, own.reach.hi + rest.reach.hi},
          own.mean + rest.mean,
          own.variance + rest.variance};
    }
  }
}

}  // namespace sumforge::kernels
