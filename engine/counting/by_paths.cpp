#include "engine/counting/by_paths.hpp"

namespace sumforge::engine {
namespace {

mpz_class count_paths(const kernels::Problem& problem, Run& run) {
  mpz_class total;
  tabulate_paths(problem, {}, run,
                 [&](const kernels::Group&, const mpz_class& count) { total = count; });
  return total;
}

class PathCounter final : public Counter {
 public:
  PathCounter(const kernels::Problem& problem, kernels::Grouping by, Run& run)
      : problem_(problem), by_(by), run_(run) {}

  mpz_class total() override { return count_paths(problem_, run_); }
  void tabulate(const kernels::GroupSink& sink) override {
    tabulate_paths(problem_, by_, run_, sink);
  }

 private:
  const kernels::Problem& problem_;
  kernels::Grouping by_;
  Run& run_;
};

class PathSampler final : public Sampler {
 public:
  PathSampler(const kernels::Problem& problem, Run& run)
      : problem_(problem), run_(run), total_(count_paths(problem, run)) {}

  const mpz_class& total() override { return total_; }
  std::vector<Mask> draw(std::size_t count, kernels::RandomRanks& random) override {
    return paths_at(problem_, random.below(total_, count), run_);
  }

 private:
  const kernels::Problem& problem_;
  Run& run_;
  mpz_class total_;
};

}  // namespace

std::unique_ptr<Counter> make_path_counter(const kernels::Problem& problem, kernels::Grouping by,
                                           Run& run) {
  run.stats().algorithm = "table";
  return std::make_unique<PathCounter>(problem, by, run);
}

std::unique_ptr<Sampler> make_path_sampler(const kernels::Problem& problem, Run& run) {
  run.stats().algorithm = "table";
  return std::make_unique<PathSampler>(problem, run);
}

}  // namespace sumforge::engine
