#include "kernels/lists/model/solver.hpp"

namespace sumforge::kernels {
namespace {

// This keeps an estimate of no matches from being divided by.
constexpr double least_matches = 1e-9;

// A first match within this time is as good as one at once.
constexpr double unnoticed_steps = 1e7;

}  // namespace

double SolverCost::steps(double matches, double wanted) const {
  if (wanted < std::min(early_matches, matches))
    return setup + early_search * wanted / early_matches;
  return setup + search * std::min(1.0, wanted / std::max(matches, least_matches));
}

double SolverCost::price_of_vast_family(double matches, double many) const {
  return std::sqrt(steps(matches, 1) + unnoticed_steps) * std::sqrt(steps(matches, many));
}

}  // namespace sumforge::kernels
