#include "kernels/lists/tree/floor_table.hpp"

namespace sumforge::kernels {

FloorTable::FloorTable(const ReducedProblem& reduced, std::size_t items)
    : reduced_(reduced),
      items_(items),
      uses_(uses_of(std::span(reduced.items).first(items))),
      words_(reduced.words()),
      total_(Totals(reduced.items).lightest(uses_)),
      offset_(reduced.by_length ? total_ + 1 : 0) {
  assert(items == 0 || !reduced.items[items - 1].tied);
}

BuildSteps FloorTable::build_steps(Supervisor& supervisor) {
  const auto floor = std::span(reduced_.items).first(items_);
  const Sum most = key_of({reduced_.sums, reduced_.length()}).hi;
  BuildSteps steps = index_.build_steps(SubsetSums<Sum>(floor, offset_, most), supervisor);
  const std::size_t parts = steps.back().parts;
  const auto allocate = [this, &supervisor](std::size_t) {
    masks_ = {index_.values().size() * words_, supervisor};
  };
  const auto decode = [this, parts, decoder = Decoder(floor, words_)](std::size_t part) {
    const auto [first, last] = part_of(index_.values().size(), part, parts);
    std::fill_n(masks_.data() + first * words_, (last - first) * words_, 0);
    for (std::size_t i = first; i < last; ++i)
      decoder.flip_into(&masks_[i * words_], index_.values()[i]);
  };
  append(steps, {{1, allocate}, {parts, decode}});
  return steps;
}

}  // namespace sumforge::kernels
