// Counting, sampling and ranking a family: from tables where they serve, else by listing it.
#pragma once

#include "engine/planning/family.hpp"
#include "engine/running/run.hpp"
#include "kernels/counting/distribution.hpp"
#include "kernels/counting/sampling.hpp"

namespace sumforge::engine {

class Census {
 public:
  /// `by` is how tabulate() will group.
  Census(const Family& family, kernels::Grouping by, Run& run);

  const mpz_class& total();
  void tabulate(const kernels::GroupSink& sink);
  std::vector<Mask> draw(std::size_t count, kernels::Dice& dice);
  mpz_class rank(MaskView subset);

 private:
  const Family& family_;
  kernels::Grouping by_;
  Run& run_;
  std::optional<mpz_class> total_;
};

}  // namespace sumforge::engine
