#include "kernels/consecutive/searches/lookup.hpp"

#include <cmath>
#include <cstdlib>
#include <functional>
#include <numeric>

#include "kernels/build_steps.hpp"
#include "kernels/poll_timer.hpp"

namespace sumforge::kernels {
namespace {

// A subset's mask is its index, the paper's lookup number.
class BitTable final : public Lookup {
 public:
  // The system clears a large calloc's pages only when they are first touched.
  explicit BitTable(Element n)
      : bits_(static_cast<Word*>(std::calloc(words_for(std::size_t{1} << n), sizeof(Word)))) {
    if (!bits_) throw std::bad_alloc();
  }

  bool contains(MaskView subset) const override {
    return (word_of(subset) & bit_in_word(subset[0])) != 0;
  }

  bool insert(MaskView subset) override {
    if (contains(subset)) return false;
    word_of(subset) |= bit_in_word(subset[0]);
    return true;
  }

  std::size_t keep_new(std::span<Word> subsets) override {
    std::size_t kept = 0;
    for (const Word subset : subsets) {
      Word& word = word_of({&subset, 1});
      subsets[kept] = subset;
      kept += (word & bit_in_word(subset)) == 0 ? 1 : 0;
      word |= bit_in_word(subset);
    }
    return kept;
  }

  void erase(MaskView subset) override { word_of(subset) &= ~bit_in_word(subset[0]); }

 private:
  struct Free {
    void operator()(Word* bits) const { std::free(bits); }
  };

  Word& word_of(MaskView subset) const { return bits_.get()[subset[0] / word_bits]; }

  std::unique_ptr<Word, Free> bits_;
};

constexpr std::size_t least_slots = 64;

// Masks end to end, with linear probing, at most half full. A free slot holds the empty set. Masks
// have `Words` words, or any number if that is std::dynamic_extent.
template <std::size_t Words>
class HashSet final : public Lookup {
 public:
  HashSet(std::size_t words, Supervisor& supervisor, std::size_t slots = least_slots)
      : words_(words), slots_(slots), supervisor_(supervisor), masks_(slots * words, supervisor) {
    PollTimer(supervisor).fill(masks_, Word{0});
  }

  bool contains(MaskView subset) const override {
    return is_empty(Key(subset)) ? has_empty_set_ : !is_empty(at(slot_of(Key(subset))));
  }

  bool insert(MaskView subset) override {
    if (is_empty(Key(subset))) return !std::exchange(has_empty_set_, true);
    const std::size_t slot = slot_of(Key(subset));
    if (!is_empty(at(slot))) return false;
    std::copy(subset.begin(), subset.end(), &masks_[slot * words_]);
    if (2 * ++size_ > slots_) grow();
    return true;
  }

  std::size_t keep_new(std::span<Word> subsets) override {
    const auto subset_at = [&](std::size_t i) { return Key(&subsets[i], words_); };
    for (std::size_t i = 0; i < subsets.size(); i += words_)
      __builtin_prefetch(at(home_of(subset_at(i))).data());
    std::size_t kept = 0;
    for (std::size_t i = 0; i < subsets.size(); i += words_) {
      if (!insert(subset_at(i))) continue;
      for (const Word word : subset_at(i)) subsets[kept++] = word;
    }
    return kept;
  }

  // Those after it that had to pass over its slot move back, so that no search stops short.
  void erase(MaskView subset) override {
    if (is_empty(Key(subset))) {
      has_empty_set_ = false;
      return;
    }
    std::size_t hole = slot_of(Key(subset));
    for (std::size_t slot = wrap(hole + 1); !is_empty(at(slot)); slot = wrap(slot + 1)) {
      if (wrap(slot - home_of(at(slot))) < wrap(slot - hole)) continue;
      std::copy_n(&masks_[slot * words_], words_, &masks_[hole * words_]);
      hole = slot;
    }
    std::fill_n(&masks_[hole * words_], words_, 0);
    --size_;
  }

 private:
  using Key = std::span<const Word, Words>;

  static bool is_empty(Key mask) {
    return std::reduce(mask.begin(), mask.end(), Word{0}, std::bit_or()) == 0;
  }
  Key at(std::size_t slot) const { return Key(&masks_[slot * words_], words_); }
  std::size_t wrap(std::size_t slot) const { return slot & (slots_ - 1); }

  std::size_t home_of(Key subset) const {
    Word hash = 0;
    for (const Word word : subset) hash = (hash ^ word ^ (hash ^ word) >> 29) * 0x9e3779b97f4a7c15U;
    return hash >> (std::countl_zero(slots_) + 1);
  }

  // Where the subset is, or else the free slot where it would go.
  std::size_t slot_of(Key subset) const {
    std::size_t slot = home_of(subset);
    while (!std::equal(subset.begin(), subset.end(), at(slot).begin(), std::equal_to()) &&
           !is_empty(at(slot))) {
      slot = wrap(slot + 1);
    }
    return slot;
  }

  void grow() {
    HashSet larger(words_, supervisor_, 2 * slots_);
    PollTimer(supervisor_).in_pieces(0, slots_, words_, [&](std::size_t first, std::size_t last) {
      for (std::size_t slot = first; slot < last; ++slot) larger.insert(at(slot));
    });
    slots_ = larger.slots_;
    masks_ = std::move(larger.masks_);
  }

  std::size_t words_;
  std::size_t slots_;
  Supervisor& supervisor_;
  TableArray<Word> masks_;
  std::size_t size_ = 0;
  bool has_empty_set_ = false;
};

// The old slots are alive while they are moved to twice as many.
double hash_set_bytes(Element n, double entries) {
  const double slots = std::exp2(std::ceil(std::log2(2 * entries + least_slots)));
  return 1.5 * slots * static_cast<double>(words_for(static_cast<std::size_t>(n)) * sizeof(Word));
}

double bit_table_bytes(Element n) { return std::ldexp(1, static_cast<int>(n) - 3); }

// Subsets that differ in low elements are neighbours in the bit table, which is worth some room.
bool bit_table_is_small(Element n, double entries) {
  constexpr Element most_elements = 47;
  constexpr Element most_favoured_elements = 30;  // a table of 128 MiB
  constexpr double favoured_size_ratio = 16;
  const double ratio = n <= most_favoured_elements ? favoured_size_ratio : 1;
  return n <= most_elements && bit_table_bytes(n) < ratio * hash_set_bytes(n, entries);
}

}  // namespace

std::unique_ptr<Lookup> make_lookup(Element n, double entries, Supervisor& supervisor) {
  const std::size_t words = words_for(static_cast<std::size_t>(n));
  if (bit_table_is_small(n, entries)) return std::make_unique<BitTable>(n);
  if (words == 1) return std::make_unique<HashSet<1>>(words, supervisor);
  return std::make_unique<HashSet<std::dynamic_extent>>(words, supervisor);
}

double lookup_bytes(Element n, double entries) {
  return bit_table_is_small(n, entries) ? bit_table_bytes(n) : hash_set_bytes(n, entries);
}

}  // namespace sumforge::kernels
