#include "kernels/counting/series.hpp"

#include <algorithm>
#include <cassert>
#include <cstring>
#include <numeric>
#include <vector>

#include "kernels/interval.hpp"

namespace sumforge::kernels {

Series::Series(std::size_t terms, std::size_t limbs, mp_limb_t value, Supervisor& supervisor,
               Arithmetic arithmetic, std::size_t most_limbs)
    : Series({terms * std::max(limbs, most_limbs), supervisor}, terms, limbs, value, supervisor,
             arithmetic) {}

Series::Series(TableArray<mp_limb_t> memory, std::size_t terms, std::size_t limbs, mp_limb_t value,
               Supervisor& supervisor, Arithmetic arithmetic)
    : arithmetic_(arithmetic),
      terms_(terms),
      width_(limbs),
      limbs_(std::move(memory)),
      timer_(supervisor) {
  assert(limbs == arithmetic.limbs(limbs));
  timer_.fill<mp_limb_t>(limbs_, 0);
  limbs_[0] = value;
}

Series::Series(const mpz_class& value, Supervisor& supervisor)
    : Series(1, mpz_size(value.get_mpz_t()) + 1, 0, supervisor) {
  std::copy_n(mpz_limbs_read(value.get_mpz_t()), width_ - 1, at(0));
}

void Series::add_to(mpz_class& total, std::size_t term, Sign sign) const {
  mpz_t view;
  mpz_roinit_n(view, at(term), static_cast<mp_size_t>(width_));
  (sign == Sign::plus ? mpz_add : mpz_sub)(total.get_mpz_t(), total.get_mpz_t(), view);
}

// Adds or subtracts `count` coefficients at `term`, carrying on to the end of the series.
void Series::combine(std::size_t term, const mp_limb_t* source, std::size_t count, Sign sign) {
  if (!arithmetic_.whole()) return add_residues(term, source, count, sign, false);
  timer_.in_pieces(0, count, width_, [&](std::size_t begin, std::size_t end) {
    mp_limb_t* const to = at(term + begin);
    const auto rest = static_cast<mp_size_t>((terms_ - term - begin) * width_);
    const auto size = static_cast<mp_size_t>((end - begin) * width_);
    if (sign == Sign::plus) {
      mpn_add(to, to, rest, source + begin * width_, size);
    } else {
      mpn_sub(to, to, rest, source + begin * width_, size);
    }
  });
}

void Series::add_residues(std::size_t term, const mp_limb_t* source, std::size_t count, Sign sign,
                          bool downwards) {
  const auto add_piece = [&](std::size_t begin, std::size_t end) {
    arithmetic_.add_residues({at(term + begin), source + begin, end - begin, arithmetic_.modulus,
                              sign == Sign::minus, downwards});
  };
  downwards ? timer_.in_pieces_downwards(0, count, 1, add_piece)
            : timer_.in_pieces(0, count, 1, add_piece);
}

void Series::add(const Series& other, std::size_t shift, Sign sign) {
  if (shift < terms_) combine(shift, other.at(0), std::min(terms_ - shift, other.terms_), sign);
}

void Series::multiply(Sign sign, std::size_t power, std::size_t first, std::size_t last) {
  if (power == 0) return scale(sign == Sign::plus ? 2 : 0);
  // From the top, so that each stretch reads terms that have not changed yet.
  first = std::max(first, power);
  if (!arithmetic_.whole() && last > first)
    return add_residues(first, at(first - power), last - first, sign, true);
  while (last > first) {
    const std::size_t count = std::min(power, last - first);
    last -= count;
    combine(last, at(last - power), count, sign);
  }
}

// The factors go down the series one behind the other, each a stretch at a time. A factor stays its
// own power above the one before it, so that all the terms it reads have had that one and not the
// next. Between the first and the last, the terms stay in the cache.
void Series::multiply_by_each(std::span<const std::size_t> powers, std::size_t first,
                              std::size_t last) {
  // Half of a level 1 cache. Shorter stretches take more calls.
  constexpr std::size_t stretch_limbs = 2048;
  const std::size_t stretch = stretch_limbs / width_ + 1;
  const std::size_t spread = std::reduce(powers.begin(), powers.end());
  // These are the terms of the last factor, which is the highest.
  for (std::size_t end = last + spread; end > first;) {
    const std::size_t begin = end - std::min(stretch, end - first);
    std::size_t lower = spread;
    for (const std::size_t power : powers) {
      lower -= power;
      if (end > lower)
        multiply(Sign::plus, power, begin - std::min(begin, lower), std::min(end - lower, last));
    }
    end = begin;
  }
}

void Series::divide(Sign sign, std::size_t power, std::size_t first) {
  if (!arithmetic_.whole() && first + power < terms_)
    return add_residues(first + power, at(first), terms_ - first - power, opposite(sign), false);
  for (std::size_t term = first + power; term < terms_; term += power) {
    combine(term, at(term - power), std::min(power, terms_ - term), opposite(sign));
  }
}

void Series::multiply_by_copies(std::size_t power, std::size_t copies) {
  divide(Sign::minus, power);
  multiply(Sign::minus, power * (copies + 1));
}

// By Euler's pentagonal number theorem, the divisor is 1 - q - q^2 + q^5 + q^7 - q^12 - ..., whose
// powers are k(3k - 1) / 2 and k(3k + 1) / 2. The terms are worked out a block at a time. A power
// that reaches back beyond the block serves all of it in one addition.
void Series::divide_by_euler_function() {
  constexpr std::size_t block = 32;
  std::vector<std::pair<std::size_t, Sign>> near;
  std::vector<std::pair<std::size_t, Sign>> far;
  for (std::size_t k = 1; k * (3 * k - 1) / 2 < terms_; ++k) {
    for (const std::size_t power : {k * (3 * k - 1) / 2, k * (3 * k + 1) / 2})
      (power < block ? near : far).emplace_back(power, alternating(static_cast<Length>(k + 1)));
  }
  // The series ends with the block for the time being, or each borrow would run through the rest.
  const std::size_t all = terms_;
  for (std::size_t first = 0; first < all; first += block) {
    terms_ = std::min(all, first + block);
    for (const auto& [power, sign] : far) {
      if (power >= terms_) break;
      const std::size_t term = std::max(first, power);
      combine(term, at(term - power), terms_ - term, sign);
    }
    for (std::size_t term = first; term < terms_; ++term) {
      for (const auto& [power, sign] : near) {
        if (power <= term) combine(term, at(term - power), 1, sign);
      }
    }
  }
}

void Series::scale(mp_limb_t factor) {
  mp_limb_t carry = 0;
  timer_.in_pieces(0, terms_ * width_, 1, [&](std::size_t begin, std::size_t end) {
    const std::span piece = limbs_.subspan(begin, end - begin);
    if (arithmetic_.whole()) {
      const mp_limb_t high = mpn_mul_1(piece.data(), piece.data(), std::ssize(piece), factor);
      carry = high + mpn_add_1(piece.data(), piece.data(), std::ssize(piece), carry);
      return;
    }
    for (mp_limb_t& residue : piece)
      residue = static_cast<mp_limb_t>(Sum{residue} * factor % arithmetic_.modulus);
  });
}

void Series::shrink(mp_limb_t divisor) {
  assert(arithmetic_.whole());
  timer_.in_pieces(0, terms_, width_, [&](std::size_t begin, std::size_t end) {
    mpn_divexact_1(at(begin), at(begin), static_cast<mp_size_t>((end - begin) * width_), divisor);
  });
}

void Series::copy_term(std::size_t from, std::size_t to) {
  std::copy_n(at(from), width_, at(to));
  timer_.add(width_);
}

void Series::keep_every_other(std::size_t parity) {
  const std::size_t kept = (terms_ + 1 - parity) / 2;
  for (std::size_t term = 1 - parity; term < kept; ++term) copy_term(2 * term + parity, term);
  timer_.fill<mp_limb_t>(limbs_.subspan(kept * width_, (terms_ - kept) * width_), 0);
}

void Series::widen(std::size_t limbs, std::size_t used) {
  if (limbs <= width_) return;
  for (std::size_t term = used; term-- > 0;) {
    mp_limb_t* const wide = limbs_.data() + term * limbs;
    std::memmove(wide, at(term), width_ * sizeof(mp_limb_t));
    std::fill(wide + width_, wide + limbs, 0);
    timer_.add(limbs);
  }
  width_ = limbs;
}

}  // namespace sumforge::kernels
