#include "kernels/lists/best/priced_problem.hpp"

#include <cassert>
#include <cmath>

#include "kernels/lists/model/simplex.hpp"

namespace sumforge::kernels {
namespace {

// All the terms of a bound add up to less than 2 to this power, which leaves room in a Sum.
constexpr int bound_bits = 122;
// A loss of less than this share of the item's cost is only the rounding of the prices.
constexpr double negligible_loss = 1e-9;
// The relaxation leaves one item without loss for each row. A walk can try all subsets of about
// this many more.
constexpr std::size_t most_surplus_ties = 20;
// A split has to raise the bound past the losses of so many variables.
constexpr std::size_t least_gain_of_a_split = 16;

double largest_of(std::span<const Sum> weights) {
  Sum largest = 1;
  for (const Sum weight : weights) largest = std::max(largest, magnitude(weight));
  return static_cast<double>(largest);
}

// Returns a price for each row, at which the cost has the best bound. If the relaxation has no
// solution, it returns vast prices in a direction that shows that.
std::vector<double> best_prices(const ConstraintSystem& system, std::span<const Sum> costs,
                                Supervisor& supervisor) {
  constexpr double vast = 0x1p50;
  LinearProgram program;
  for (const ItemGroup& group : system.variables)
    program.most.push_back(static_cast<double>(group.copies));
  const auto add_row = [&](std::span<const Sum> weights, Sums sums) {
    const auto scaled = [scale = largest_of(weights)](Sum value) {
      return static_cast<double>(value) / scale;
    };
    std::ranges::transform(weights, std::back_inserter(program.rows.emplace_back()), scaled);
    program.row_bounds.push_back({scaled(sums.lo), scaled(sums.hi)});
  };
  add_row(costs, system.reach(costs));
  std::vector<std::size_t> priced;
  for (std::size_t j = 0; j < system.rows.size(); ++j) {
    const Constraint& row = system.rows[j];
    if (row.modulus != 0 || !system.excludes_anything(row)) continue;
    add_row(row.weights, row.sums);
    priced.push_back(j);
  }
  const std::vector<double> multipliers = row_multipliers(program, 0, -1, supervisor);
  const double scale = largest_of(costs) * (multipliers[0] == 0 ? vast : 1);
  std::vector<double> prices(system.rows.size());
  for (std::size_t k = 0; k < priced.size(); ++k) {
    const double price = multipliers[k + 1] * scale / largest_of(system.rows[priced[k]].weights);
    prices[priced[k]] = std::isfinite(price) ? price : 0;
  }
  return prices;
}

}  // namespace

PricedProblem::PricedProblem(Problem problem, LinearCost cost, Supervisor& supervisor)
    : problem_(std::move(problem)),
      cost_(std::move(cost)),
      system_(problem_),
      unit_costs_(system_.weights_in(cost_.column)),
      origin_(cost_.of(problem_.base)),
      base_(problem_.base) {
  Sum common = 0;
  for (const Sum each : unit_costs_) common = common == 1 ? 1 : gcd(each, common);
  common = std::max<Sum>(common, 1);
  for (Sum& each : unit_costs_) each /= cost_.factor < 0 ? -common : common;
  unit_ = common * magnitude(cost_.factor);
  narrow_lengths();
  if (std::ranges::any_of(system_.rows, &Sums::empty, &Constraint::sums)) return;

  set_prices(best_prices(system_, unit_costs_, supervisor));
  cost_of_base_ = cost_.of(base_);
  const Sums totals =
      system_.reach(unit_costs_) & divided({bound_, beyond_any_sum}, Sum{1} << places_);
  if (!totals.empty()) costs_ = {origin_ + totals.lo * unit_, origin_ + totals.hi * unit_};
}

// The relaxation could take a fraction of one item more than really fit. Where costs go with the
// weights, that fraction is nearly all of the gap between the bound and the best subset.
void PricedProblem::narrow_lengths() {
  Sums& lengths = system_.rows[ConstraintSystem::length_row].sums;
  for (std::size_t j = ConstraintSystem::length_row + 1; j < system_.rows.size(); ++j) {
    const Constraint& row = system_.rows[j];
    if (row.modulus != 0 || largest_of(row.weights) == 1 || lengths.empty()) continue;
    std::vector<Item> items;
    for (std::size_t i = 0; i < row.weights.size(); ++i)
      items.push_back({row.weights[i], 0, static_cast<std::uint32_t>(system_.variables[i].copies)});
    std::ranges::sort(items, {}, &Item::weight);
    const Lengths met = Totals(items).meeting({0, problem_.uses()}, row.sums);
    lengths = lengths & Sums{met.lo, met.hi};
  }
}

void PricedProblem::set_prices(const std::vector<double>& prices) {
  const auto span_of = [&](std::span<const Sum> weights) {
    return static_cast<double>(system_.reach(weights).size());
  };
  double worth = 1;
  for (std::size_t j = 0; j < prices.size(); ++j)
    worth += prices[j] == 0 ? 0 : std::abs(prices[j]) * span_of(system_.rows[j].weights);
  // Prices that would overflow are scaled down, which only weakens the bound.
  places_ = std::max(0, bound_bits - 2 - std::ilogb(worth + span_of(unit_costs_)));
  const int price_places = std::min(places_, bound_bits - 2 - std::ilogb(worth));

  std::vector<Sum> gains(unit_costs_.size());
  for (std::size_t i = 0; i < gains.size(); ++i) gains[i] = -unit_costs_[i] * (Sum{1} << places_);
  for (std::size_t j = 0; j < prices.size(); ++j) {
    const Sum price = prices_.emplace_back(static_cast<Sum>(std::ldexp(prices[j], price_places)));
    if (price == 0) continue;
    const Constraint& row = system_.rows[j];
    for (std::size_t i = 0; i < gains.size(); ++i) gains[i] += price * row.weights[i];
    bound_ += price * (price > 0 ? row.sums.lo : row.sums.hi);
  }

  std::size_t ties = 0;
  for (std::size_t i = 0; i < gains.size(); ++i) {
    const ItemGroup& group = system_.variables[i];
    const bool is_in_base = gains[i] > 0;
    if (is_in_base) {
      bound_ -= gains[i] * group.copies;
      group.flip(base_, group.copies);
    }
    const Sum loss = magnitude(gains[i]);
    variables_.push_back(
        {group, is_in_base, unit_costs_[i] * (is_in_base ? -unit_ : unit_), loss, i});
    const double own = std::ldexp(static_cast<double>(magnitude(unit_costs_[i]) + 1), places_);
    ties += static_cast<double>(loss) < negligible_loss * own ? 1 : 0;
  }
  std::ranges::stable_sort(variables_, {}, &Variable::loss);
  variable_at_.resize(base_.size() * word_bits);
  for (std::uint32_t i = 0; i < variables_.size(); ++i) {
    const ItemGroup& group = variables_[i].group;
    only_bits_.push_back(group.copies + group.items[0].held == 1 ? group.items[0].bit : UINT32_MAX);
    for (const Item& item : group.items)
      std::fill_n(&variable_at_[item.bit], std::bit_width(item.held + item.copies), i);
  }
  is_flat_ = ties > priced_rows() + (ties == gains.size() ? 0 : most_surplus_ties);
}

Sums PricedProblem::possible(Sums costs) const {
  const Sums totals = divided((costs & costs_) - origin_, unit_);
  if (costs_.empty() || totals.empty()) return {};
  return {origin_ + totals.lo * unit_, origin_ + totals.hi * unit_};
}

Sum PricedProblem::allowance(Sum cost) const {
  return divided({0, std::min(cost, costs_.hi) - origin_}, unit_).hi * (Sum{1} << places_) - bound_;
}

Sum PricedProblem::cost_above(Sum loss) const {
  const Sum total = std::min(((loss + bound_) >> places_) + 1, (costs_.hi - origin_) / unit_);
  return origin_ + total * unit_;
}

std::size_t PricedProblem::free_variables(Sum cost) const {
  return static_cast<std::size_t>(
      std::ranges::upper_bound(variables_, allowance(cost), {}, &Variable::loss) -
      variables_.begin());
}

Sums PricedProblem::sums_within(std::size_t row, Sum allowance) const {
  const Sums sums = system_.rows[row].sums;
  if (prices_[row] == 0) return sums;
  const Sum slack = allowance / magnitude(prices_[row]);
  return sums &
         (prices_[row] > 0 ? Sums{sums.lo, sums.lo + slack} : Sums{sums.hi - slack, sums.hi});
}

std::vector<Constraint> PricedProblem::rows_up_to(Sum cost) const {
  const std::span free = std::span(variables_).first(free_variables(cost));
  std::vector<Constraint> rows;
  for (std::size_t j = 0; j < system_.rows.size(); ++j) {
    const Constraint& whole = system_.rows[j];
    if (!system_.excludes_anything(whole)) continue;
    Constraint& row =
        rows.emplace_back(Constraint{{}, sums_within(j, allowance(cost)), whole.modulus});
    for (const Variable& variable : variables_) {
      if (variable.is_in_base)
        row.sums = row.sums - whole.weights[variable.index] * variable.group.copies;
    }
    for (const Variable& variable : free)
      row.weights.push_back(whole.weights[variable.index] * (variable.is_in_base ? -1 : 1));
  }
  return rows;
}

// Returns f if the row's weights are f times the unit costs.
std::optional<Sum> PricedProblem::multiple_of_costs(std::size_t row) const {
  std::optional<Sum> factor;
  for (std::size_t i = 0; i < unit_costs_.size(); ++i) {
    const Sum weight = system_.rows[row].weights[i];
    if (unit_costs_[i] == 0 && weight == 0) continue;
    if (unit_costs_[i] == 0 || weight == 0 || weight % unit_costs_[i] != 0) return std::nullopt;
    if (factor && *factor != weight / unit_costs_[i]) return std::nullopt;
    factor = weight / unit_costs_[i];
  }
  return factor;
}

Problem PricedProblem::band(Sums costs, std::size_t most_free) const {
  costs = possible(costs);
  assert(!costs.empty());
  std::vector<Sums> sums;
  for (std::size_t j = 0; j < system_.rows.size(); ++j)
    sums.push_back(sums_within(j, allowance(costs.hi)));

  // A row that is the cost itself takes the band. Otherwise the cost becomes a further sum.
  Problem band = problem_;
  const Sums totals = divided(costs - origin_, unit_);
  bool is_a_row = false;
  for (std::size_t j = 0; j < system_.rows.size() && system_.rows[j].modulus == 0; ++j) {
    const std::optional<Sum> factor = multiple_of_costs(j);
    if (!factor) continue;
    const auto [least, most] = std::minmax({totals.lo * *factor, totals.hi * *factor});
    sums[j] = sums[j] & Sums{least, most};
    is_a_row = true;
  }
  for (std::size_t k = 0; k < band.also.size(); ++k)
    band.also[k].sums = sums[ConstraintSystem::length_row + 1 + k] + band.also[k].sum_of(band.base);
  if (!is_a_row)
    band.also.push_back({cost_.column.by_bit, divided(costs - cost_.offset, cost_.factor)});

  band.sums = sums[ConstraintSystem::sum_row];
  Sums lengths = sums[ConstraintSystem::length_row];
  std::vector<bool> is_free(variables_.size(), true);
  for (const Variable& fixed :
       std::span(variables_).subspan(std::min(most_free, free_variables(costs.hi)))) {
    is_free[fixed.index] = false;
    if (!fixed.is_in_base) continue;
    fixed.group.flip(band.base, fixed.group.copies);
    band.sums = band.sums - fixed.group.total();
    lengths = lengths - fixed.group.copies;
  }
  band.items.clear();
  for (std::size_t i = 0; i < is_free.size(); ++i) {
    const std::span items = system_.variables[i].items;
    if (is_free[i]) band.items.insert(band.items.end(), items.begin(), items.end());
  }
  band.lengths = lengths.empty()
                     ? Lengths{}
                     : Lengths{static_cast<Length>(lengths.lo), static_cast<Length>(lengths.hi)};
  band.by_length = true;
  band.tighten();
  return band;
}

std::vector<Departure> PricedProblem::departures_of(MaskView subset) const {
  std::vector<Departure> path;
  for (std::size_t word = 0; word < base_.size(); ++word) {
    for (Word bits = subset[word] ^ base_[word]; bits != 0; bits &= bits - 1)
      path.push_back(
          {variable_at_[word * word_bits + static_cast<std::size_t>(std::countr_zero(bits))], 0});
  }
  std::ranges::sort(path, std::greater(), &Departure::variable);
  const auto are_alike = [](Departure a, Departure b) { return a.variable == b.variable; };
  path.erase(std::unique(path.begin(), path.end(), are_alike), path.end());
  for (auto& [variable, times] : path) {
    const ItemGroup& group = variables_[variable].group;
    for (const Item& item : group.items) times += item.uses_in(subset);
    if (variables_[variable].is_in_base) times = static_cast<std::uint32_t>(group.copies) - times;
  }
  return path;
}

// That subset departs from the base in the variables with the least loss, until the row has no
// slack.
std::optional<double> PricedProblem::relaxed_length() const {
  if (priced_rows() != 1) return std::nullopt;
  const auto row =
      static_cast<std::size_t>(std::ranges::max_element(prices_, {}, magnitude) - prices_.begin());
  const std::vector<Sum>& weights = system_.rows[row].weights;
  const Sums sums = system_.rows[row].sums;
  auto lacking = static_cast<double>(prices_[row] > 0 ? sums.lo : sums.hi);
  double length = 0;
  const auto use = [&](const Variable& variable, double uses) {
    lacking -= uses * static_cast<double>(weights[variable.index]);
    length += uses;
  };
  for (const Variable& variable : variables_)
    use(variable, variable.is_in_base ? static_cast<double>(variable.group.copies) : 0);
  for (const Variable& variable : variables_) {
    if (weights[variable.index] == 0) continue;
    const auto copies = static_cast<double>(variable.group.copies);
    const double uses = lacking / static_cast<double>(weights[variable.index]);
    use(variable,
        variable.is_in_base ? std::clamp(uses, -copies, 0.0) : std::clamp(uses, 0.0, copies));
  }
  return length;
}

// Where costs go with the weights, the relaxation gains nearly all of its gap to the best subset
// from a fraction in its length.
PricedProblems priced(const Problem& problem, const LinearCost& cost, bool may_split,
                      Supervisor& supervisor) {
  const auto with_lengths = [&](std::initializer_list<Lengths> parts) {
    PricedProblems problems;
    for (const Lengths lengths : parts) {
      Problem part = problem;
      part.lengths = part.lengths & lengths;
      auto each = std::make_shared<const PricedProblem>(std::move(part), cost, supervisor);
      if (!each->costs().empty()) problems.push_back(std::move(each));
    }
    return problems;
  };
  PricedProblems whole = with_lengths({problem.lengths});
  if (!may_split || whole.empty() || whole[0]->is_flat()) return whole;
  const std::optional<double> length = whole[0]->relaxed_length();
  if (!length) return whole;
  const auto last_short = static_cast<Length>(*length);
  PricedProblems parts = with_lengths({{0, last_short}, {last_short + 1, problem.lengths.hi}});
  const auto gains_much = [&](const auto& part) {
    return whole[0]->free_variables(part->costs().lo) >=
           whole[0]->free_variables(whole[0]->costs().lo) + least_gain_of_a_split;
  };
  return std::ranges::all_of(parts, gains_much) ? parts : whole;
}

}  // namespace sumforge::kernels
