// Counting, sampling and ranking a family: from tables where they serve, else by listing it.
#pragma once

#include "engine/planning/family.hpp"
#include "engine/running/run.hpp"
#include "kernels/counting/distribution.hpp"
#include "kernels/counting/sampling.hpp"

namespace sumforge::engine {

class Census {
 public:
  virtual ~Census() = default;

  virtual const mpz_class& total() = 0;
  /// Groups as was asked when the census was made.
  virtual void tabulate(const kernels::GroupSink& sink) = 0;
  virtual std::vector<Mask> draw(std::size_t count, kernels::Dice& dice) = 0;
};

/// Whichever way costs less.
std::unique_ptr<Census> census_to_count(const Family& family, kernels::Grouping by, Run& run);
std::unique_ptr<Census> census_to_sample(const Family& family, Run& run);

/// The place in the listing of a subset of the family.
mpz_class rank_in(const Family& family, MaskView subset, Run& run);

}  // namespace sumforge::engine
