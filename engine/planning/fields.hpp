// Where a query's masks hold each position: in a bit, or with repeats in a field.
#pragma once

#include <sumforge/subset.hpp>

#include <utility>

#include "kernels/mask.hpp"

namespace sumforge::engine {

class Fields {
 public:
  Fields() = default;

  /// Each is as wide as its position's greatest uses need, and at least a bit. They follow each
  /// other from bit 0, except that one which would cross into the next word starts there.
  explicit Fields(std::span<const std::uint32_t> greatest_uses) {
    for (const std::uint32_t uses : greatest_uses) {
      const auto bits = static_cast<std::uint32_t>(std::bit_width(std::max(uses, 1U)));
      while (position_at_.size() % kernels::word_bits + bits > kernels::word_bits)
        position_at_.push_back(none);
      const auto position = static_cast<std::uint32_t>(fields_.size());
      fields_.push_back({static_cast<std::uint32_t>(position_at_.size()), bits});
      position_at_.insert(position_at_.end(), bits, position);
    }
  }

  // Positions count from 0 here.

  const std::vector<Field>& all() const { return fields_; }
  Field operator[](std::size_t position) const { return fields_[position]; }
  /// Up to the end of the last field.
  std::size_t bits() const { return position_at_.size(); }
  bool in_a_field(std::size_t bit) const { return bit < bits() && position_at_[bit] != none; }
  std::uint32_t position_at(std::size_t bit) const { return position_at_[bit]; }

  std::uint32_t uses(kernels::MaskView subset, std::size_t position) const {
    return Subset(subset).uses(fields_[position]);
  }
  /// The field has room for it.
  void add_use(std::span<kernels::Word> subset, std::size_t position) const {
    const std::uint32_t bit = fields_[position].first_bit;
    subset[bit / kernels::word_bits] += kernels::bit_in_word(bit);
  }

  /// Calls visit(position, uses) for the positions that a subset holds, ascending.
  template <class Visit>
  void for_each(kernels::MaskView subset, Visit visit) const {
    if (bits() == fields_.size())
      return kernels::for_each_bit(subset, [&](std::size_t bit) { visit(bit, 1U); });
    std::uint32_t last = none;
    kernels::for_each_bit(subset, [&](std::size_t bit) {
      if (std::exchange(last, position_at_[bit]) != position_at_[bit])
        visit(last, uses(subset, last));
    });
  }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  std::vector<Field> fields_;
  std::vector<std::uint32_t> position_at_;
};

}  // namespace sumforge::engine
