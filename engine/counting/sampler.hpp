// Draws from a family uniformly: from tables where they serve, and otherwise by listing it.
#pragma once

#include "engine/planning/checked_query.hpp"
#include "kernels/counting/sampling.hpp"

namespace sumforge::engine {

class Sampler {
 public:
  virtual ~Sampler() = default;

  virtual const mpz_class& total() = 0;
  /// The total is not zero.
  virtual std::vector<Mask> draw(std::size_t count, kernels::RandomRanks& random) = 0;
};

/// Returns the sampler whose draws for a seed are the same in every release, or null if the family
/// was proved to be empty. The query has to last as long as the sampler.
std::unique_ptr<Sampler> seeded_sampler(const CheckedQuery& checked, Run& run);

/// Does the same for draws that nobody can ask for again, and so takes the quickest way of today.
std::unique_ptr<Sampler> unseeded_sampler(const CheckedQuery& checked, Run& run);

}  // namespace sumforge::engine
