// Exactly uniform samples, with replacement. A seed gives the same subsets on every platform.
#pragma once

#include <gmpxx.h>

#include <random>
#include <vector>

#include "kernels/problem.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

class RandomRanks {
 public:
  explicit RandomRanks(std::uint64_t seed) : engine_(seed) {}

  /// Uniform in [0, bound), by rejection. The standard's distributions differ between libraries.
  mpz_class below(const mpz_class& bound);
  std::uint64_t below(std::uint64_t bound);
  std::vector<mpz_class> below(const mpz_class& bound, std::size_t count);

 private:
  std::mt19937_64 engine_;
};

/// Draws `count` of the problem's subsets, of which there are `total`. It has ties only if it has
/// `repeats`.
std::vector<Mask> draw(const Problem& problem, const mpz_class& total, std::size_t count,
                       RandomRanks& random, Supervisor& supervisor);

}  // namespace sumforge::kernels
