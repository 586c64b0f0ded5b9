#include "kernels/lists/floor_table.hpp"

#include "kernels/lists/subset_list.hpp"

namespace sumforge::kernels {

FloorTable::FloorTable(const Instance& instance, std::size_t items, Supervisor& supervisor)
    : items_(static_cast<Length>(items)),
      words_(instance.words()),
      total_(Totals(instance.items).lightest(items_)),
      surcharge_(instance.by_length ? total_ + 1 : 0) {
  const auto floor = std::span(instance.items).first(items);
  SubsetList<Sum> list(floor, surcharge_, key_of({instance.sums, instance.length()}).hi,
                       supervisor);
  const Decoder decoder(floor, words_);
  masks_.resize(list.codes.size() * words_);
  for (std::size_t i = 0; i < list.codes.size(); ++i)
    decoder.flip_into(&masks_[i * words_], list.codes[i]);
  index_ = SumIndex(std::move(list.sums));
}

}  // namespace sumforge::kernels
