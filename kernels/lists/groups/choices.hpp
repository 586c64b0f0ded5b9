// A problem as a row of choices: each category offers the selections that its limit allows, and
// each other variable offers its numbers of uses. A subset takes one option of every choice.
#pragma once

#include "kernels/lists/model/constraints.hpp"

namespace sumforge::kernels {

struct Choice {
  /// The uses of one variable.
  struct Part {
    std::size_t variable;
    Length uses;
  };

  std::size_t size() const { return options.size(); }

  std::vector<std::vector<Part>> options;
  /// These are the options' totals in the checked rows, option by option.
  std::vector<Sum> totals;
};

/// The extremes of what some choices can add to a row, and the moments if they are made at random.
struct Spread {
  Sums reach{0, 0};
  double mean = 0;
  double variance = 0;
};

class Choices {
 public:
  /// Returns nothing if the categories have more than so many options in all.
  static std::optional<Choices> of(const Problem& problem, std::size_t most_options);

  std::size_t rows() const { return wanted.size(); }
  std::span<const Sum> totals(std::size_t choice, std::size_t option) const {
    return std::span(all[choice].totals).subspan(option * rows(), rows());
  }
  /// Returns what the choices from this one on can add to a row.
  const Spread& spread_from(std::size_t choice, std::size_t row) const {
    return spreads_[choice * rows() + row];
  }
  void flip(std::span<Word> mask, std::size_t choice, std::size_t option) const {
    for (const auto [variable, uses] : all[choice].options[option])
      variables_[variable].flip(mask, uses);
  }

  /// The choices that move the first row most come first.
  std::vector<Choice> all;
  /// These are the sums of the rows that the options do not meet by themselves. The first row is
  /// the one that is least likely to be met by chance.
  std::vector<Sums> wanted;

 private:
  void weigh_options(std::span<const Constraint* const> checked);
  Spread spread_of(const Choice& choice, std::size_t row) const;
  void add_up_spreads();

  std::vector<ItemGroup> variables_;
  std::vector<Spread> spreads_;
};

}  // namespace sumforge::kernels
