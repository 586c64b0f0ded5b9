#include "engine/checking/objection.hpp"

#include <fmt/format.h>

namespace sumforge::engine {
namespace {

std::optional<std::string> objection_to_ties(MaskView subset, const CheckedQuery& checked) {
  const Fields& fields = checked.fields;
  const auto position = [&](const kernels::Item& item) { return fields.position_at(item.bit); };
  const auto& items = checked.problem.items;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (!items[i].tied || fields.uses(subset, position(items[i])) <= items[i].held) continue;
    if (fields.uses(subset, position(items[i + 1])) >= items[i + 1].held + items[i + 1].copies)
      continue;
    return fmt::format("it holds position {} but not {}the equal, earlier position {}",
                       position(items[i]) + 1, checked.repeats ? "every use of " : "",
                       position(items[i + 1]) + 1);
  }
  return std::nullopt;
}

std::optional<std::string> objection_to_uses(MaskView subset, const CheckedQuery& checked) {
  const Fields& fields = checked.fields;
  for (std::size_t i = 0; i < checked.positions(); ++i) {
    const std::uint32_t uses = fields.uses(subset, i);
    if (uses < fields.uses(checked.problem.base, i))
      return fmt::format("it lacks position {}, which is included", i + 1);
    if (uses <= checked.most_uses[i]) continue;
    return checked.allowed_uses[i] == 0
               ? fmt::format("it holds position {}, which is excluded", i + 1)
               : fmt::format("it holds position {} more often than the query allows", i + 1);
  }
  for (std::size_t bit = 0; bit < checked.words() * kernels::word_bits; ++bit) {
    if (!kernels::holds(subset, bit) || fields.in_a_field(bit)) continue;
    return checked.repeats ? fmt::format("it has bit {}, which is in no field", bit)
                           : fmt::format("it holds {}, which is past the end", bit + 1);
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> objection_to(MaskView subset, const CheckedQuery& checked) {
  if (auto objection = objection_to_ties(subset, checked)) return objection;
  if (auto objection = objection_to_uses(subset, checked)) return objection;
  for (std::size_t i = 0; i < checked.also.size(); ++i) {
    const Sum further = checked.problem.also[i].sum_of(subset);
    if (!checked.also[i].sums.contains(further))
      return fmt::format("its {} is {}", checked.also[i].name,
                         Decimal(further, checked.also[i].decimals).to_string());
  }
  if (const auto& congruence = checked.problem.congruence;
      congruence && !congruence->holds_for(subset)) {
    const Sum rest = congruence->column.sum_of(subset) % congruence->modulus;
    return "its remainder is " + Decimal(rest, checked.remainders.value().decimals).to_string();
  }
  const Sum sum = checked.sum_of(subset);
  const Length length = checked.length_of(subset);
  if (checked.problem.sums.contains(sum - checked.base_sum) &&
      checked.problem.lengths.contains(length - checked.base_length)) {
    return std::nullopt;
  }
  return fmt::format("it has sum {} and length {}", checked.decimal(sum).to_string(), length);
}

}  // namespace sumforge::engine
