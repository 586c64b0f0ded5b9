#include "kernels/lists/floor_table.hpp"

#include "kernels/lists/subset_list.hpp"

namespace sumforge::kernels {

FloorTable::FloorTable(const ReducedProblem& reduced, std::size_t items, Supervisor& supervisor)
    : items_(static_cast<Length>(items)),
      words_(reduced.words()),
      total_(Totals(reduced.items).lightest(items_)),
      surcharge_(reduced.by_length ? total_ + 1 : 0) {
  const auto floor = std::span(reduced.items).first(items);
  SubsetList<Sum> list(floor, surcharge_, key_of({reduced.sums, reduced.length()}).hi, supervisor);
  const Decoder decoder(floor, words_);
  masks_.resize(list.codes.size() * words_);
  for (std::size_t i = 0; i < list.codes.size(); ++i)
    decoder.flip_into(&masks_[i * words_], list.codes[i]);
  index_ = SumIndex(std::move(list.sums));
}

}  // namespace sumforge::kernels
