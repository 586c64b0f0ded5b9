#include "kernels/lists/model/constraints.hpp"

namespace sumforge::kernels {
namespace {

// Returns the further sums that could be categories.
std::vector<Category> counting_rows(const ConstraintSystem& system) {
  std::vector<Category> found;
  for (std::size_t j = ConstraintSystem::length_row + 1; j < system.rows.size(); ++j) {
    const Constraint& row = system.rows[j];
    if (row.modulus != 0 || !system.excludes_anything(row) ||
        std::ranges::any_of(row.weights, [](Sum weight) { return magnitude(weight) > 1; }))
      continue;
    Category category{j, {}};
    for (std::size_t i = 0; i < row.weights.size(); ++i) {
      if (row.weights[i] != 0) category.variables.push_back(i);
    }
    if (!category.variables.empty()) found.push_back(std::move(category));
  }
  return found;
}

}  // namespace

ConstraintSystem::ConstraintSystem(const Problem& problem) : variables(groups_of(problem.items)) {
  std::vector<Sum> own(variables.size());
  std::ranges::transform(variables, own.begin(), &ItemGroup::weight);
  rows.push_back({std::move(own), problem.sums});
  rows.push_back({std::vector<Sum>(variables.size(), 1), {problem.lengths.lo, problem.lengths.hi}});
  for (const Column& column : problem.also)
    rows.push_back({weights_in(column), column.sums - column.sum_of(problem.base)});
  for (Constraint& row : rows) row.sums = row.sums & reach(row.weights);
  if (problem.congruence) {
    const auto& [column, modulus] = *problem.congruence;
    rows.push_back({weights_in(column), column.sums - column.sum_of(problem.base), modulus});
  }
}

std::vector<Sum> ConstraintSystem::weights_in(const Column& column) const {
  std::vector<Sum> weights(variables.size());
  std::ranges::transform(variables, weights.begin(),
                         [&](const ItemGroup& group) { return column.weight_of(group.items[0]); });
  return weights;
}

Sums ConstraintSystem::reach(std::span<const Sum> weights) const {
  Sums totals{0, 0};
  for (std::size_t i = 0; i < variables.size(); ++i)
    (weights[i] < 0 ? totals.lo : totals.hi) += weights[i] * variables[i].copies;
  return totals;
}

bool ConstraintSystem::excludes_anything(const Constraint& row) const {
  return row.modulus != 0 ? row.sums.size() < row.modulus : !row.sums.covers(reach(row.weights));
}

// The rows of one column of --each follow each other. So each attempt begins with the first row
// that the last one had to leave out.
std::vector<Category> categories_of(const ConstraintSystem& system) {
  constexpr int most_attempts = 4;
  const std::vector<Category> candidates = counting_rows(system);
  std::vector<Category> most;
  std::size_t first = 0;
  for (int attempt = 0; attempt < most_attempts && first < candidates.size(); ++attempt) {
    std::vector<Category> disjoint;
    std::vector<bool> is_taken(system.variables.size());
    std::size_t left_out = candidates.size();
    for (std::size_t k = first; k < first + candidates.size(); ++k) {
      const Category& category = candidates[k % candidates.size()];
      if (std::ranges::any_of(category.variables, [&](std::size_t i) { return is_taken[i]; })) {
        left_out = std::min(left_out, k);
        continue;
      }
      for (const std::size_t i : category.variables) is_taken[i] = true;
      disjoint.push_back(category);
    }
    if (disjoint.size() > most.size()) most = std::move(disjoint);
    first = left_out;
  }
  return most;
}

}  // namespace sumforge::kernels
