#include "kernels/checking/record_checker.hpp"

#include <array>

namespace sumforge::kernels {
namespace {

// Wider pieces are fewer to look up, but the tables of a long mask would then leave the cache.
std::size_t piece_bits_for(std::size_t words) { return words <= 4 ? 8 : 4; }

}  // namespace

RecordChecker::RecordChecker(const Problem& problem, std::span<const Residue> weights)
    : sums_(problem.sums),
      also_(problem.also),
      congruence_(problem.congruence),
      lengths_(problem.lengths),
      words_(problem.words()),
      piece_bits_(piece_bits_for(words_)) {
  const Part wrong{0, {1}, Length{1} << 32};
  using Choice = std::array<Part, 2>;  // for a bit that is clear, and one that is set
  std::vector<Choice> bits(words_ * word_bits, {Part{}, wrong});
  for_each_bit(problem.base, [&](std::size_t bit) { bits[bit] = {wrong, Part{0, weights[bit]}}; });
  for (const Item& item : problem.items) {
    const std::uint32_t most = item.held + item.copies;
    for (std::size_t bit = item.bit, uses = 1; uses <= most; ++bit, uses *= 2)
      bits[bit] = {Part{}, Part{item.weight * uses, weights[bit], static_cast<Length>(uses)}};
    // An included use is now counted with the others of its field.
    sums_ = sums_ + item.held * item.weight;
    lengths_ = lengths_ + item.held;
    if (item.held > 0 || !std::has_single_bit(most + 1))
      limited_.push_back({item.bit, {item.held, most}});
    if (item.tied) ties_.emplace_back(item, *std::next(&item));
  }

  const auto tabulate_bits = [&](std::vector<Part>& table, std::size_t first, std::size_t count) {
    const std::size_t start = table.size();
    table.emplace_back();
    for (std::size_t bit = first; bit < first + count; ++bit) {
      for (std::size_t i = start, end = table.size(); i < end; ++i) {
        table.push_back(table[i] + bits[bit][1]);
        table[i] = table[i] + bits[bit][0];
      }
    }
  };
  tabulate_bits(low_, 0, low_bits);
  std::fill_n(bits.begin(), low_bits, Choice{});
  for (std::size_t first = 0; first < bits.size(); first += piece_bits_)
    tabulate_bits(pieces_, first, piece_bits_);
}

RecordChecker::Part RecordChecker::high_part(const Word* mask) const {
  const std::size_t entries = std::size_t{1} << piece_bits_;
  const Part* table = pieces_.data();
  Part part;
  for (std::size_t bit = 0; bit < words_ * word_bits; bit += piece_bits_, table += entries) {
    const std::size_t piece = mask[bit / word_bits] >> bit % word_bits & (entries - 1);
    if (piece != 0) {
      part = part + table[piece];
    } else {
      part.length += table[0].length;
    }
  }
  return part;
}

MaskView RecordChecker::within_limits(MaskView masks) const {
  if (limited_.empty() && ties_.empty() && also_.empty() && !congruence_) return masks;
  for (std::size_t first = 0; first < masks.size(); first += words_) {
    const MaskView mask = masks.subspan(first, words_);
    if (!meets(also_, mask) || (congruence_ && !congruence_->holds_for(mask)))
      return masks.first(first);
    for (const auto& [bit, uses] : limited_) {
      if (!uses.contains(field_at(mask, bit, uses.hi))) return masks.first(first);
    }
    for (const auto& [later, earlier] : ties_) {
      if (later.uses_in(mask) > 0 && earlier.uses_in(mask) < earlier.copies)
        return masks.first(first);
    }
  }
  return masks;
}

std::size_t RecordChecker::take(MaskView masks) {
  masks = within_limits(masks);
  const std::uint64_t before = count_;
  const std::size_t words = words_;
  const Word* const end = masks.data() + masks.size();
  for (const Word* mask = masks.data(); mask != end;) {
    const Word* const first = mask;
    const Part high = high_part(first);
    const Sums sums = sums_ - high.sum;
    const Lengths lengths = lengths_ - high.length;
    Residue::Wide products = 0;
    bool good = true;
    for (; mask != end && (*mask ^ *first) >> low_bits == 0 &&
           (words == 1 || std::equal(mask + 1, mask + words, first + 1));
         mask += words) {
      const Part& low = low_[*mask % (1U << low_bits)];
      good = sums.contains(low.sum) && lengths.contains(low.length);
      if (!good) break;
      products += low.product.value;
    }
    fingerprint_ = fingerprint_ + Residue::of(products) * high.product;
    count_ += static_cast<std::size_t>(mask - first) / words;
    if (!good) break;
  }
  return count_ - before;
}

}  // namespace sumforge::kernels
