#include "engine/planning/census.hpp"

#include "kernels/counting/ranking.hpp"

namespace sumforge::engine {

Census::Census(const Family& family, kernels::Grouping by, Run& run)
    : family_(family), by_(by), run_(run) {
  run.stats().algorithm = "table";
}

const mpz_class& Census::total() {
  if (!total_) total_ = kernels::count_subsets(family_.problem, run_);
  return *total_;
}

void Census::tabulate(const kernels::GroupSink& sink) {
  kernels::tabulate(family_.problem, by_, run_, sink);
}

std::vector<Mask> Census::draw(std::size_t count, kernels::Dice& dice) {
  return kernels::draw(family_.problem, total(), count, dice, run_);
}

mpz_class Census::rank(MaskView subset) { return kernels::rank_of(family_.problem, subset, run_); }

}  // namespace sumforge::engine
