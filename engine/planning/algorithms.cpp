#include "engine/planning/algorithms.hpp"

#include <array>

#include "engine/execution/layers/generator.hpp"
#include "engine/planning/lists.hpp"
#include "engine/runtime/errors.hpp"
#include "kernels/consecutive/product/product.hpp"
#include "kernels/consecutive/searches/backtrack.hpp"
#include "kernels/consecutive/searches/bucket.hpp"
#include "kernels/consecutive/searches/frequency.hpp"
#include "kernels/consecutive/searches/local_search.hpp"
#include "kernels/consecutive/searches/searches.hpp"
#include "kernels/lists/planner/solvers.hpp"

namespace sumforge::engine {
namespace {

std::unique_ptr<kernels::Kernel> stream(const KernelRequest& request) {
  Run& run = request.run;
  return kernels::make_stream(request.checked.problem, request.ranks, request.output, run.threads(),
                              run.simd(), run);
}

std::unique_ptr<kernels::Kernel> product(const KernelRequest& request) {
  Run& run = request.run;
  return kernels::make_product(request.checked.problem, request.ranks, run.threads(), run.simd(),
                               run);
}

template <kernels::Generator Which>
std::unique_ptr<kernels::Kernel> layers(const KernelRequest& request) {
  return generate_layers(request.checked.problem, Which, request.ranks, request.run);
}

template <const kernels::Search& Which>
std::unique_ptr<kernels::Kernel> search(const KernelRequest& request) {
  return kernels::make_searches(request.checked.problem, Which, request.run);
}

// The first row is what "auto" means for {1..n}, where order matters.
constexpr std::array for_consecutive{
    Algorithm{.name = "stream", .ranked = true, .prepare = stream, .takes_repeats = true},
    Algorithm{.name = "product", .ranked = true, .prepare = product, .has_order = false},
    Algorithm{.name = "sdg", .prepare = layers<kernels::Generator::sdg>, .skips_quickly = true},
    Algorithm{.name = "ldg", .prepare = layers<kernels::Generator::ldg>, .skips_quickly = true},
    Algorithm{.name = "backtrack", .prepare = search<kernels::backtracking>},
    Algorithm{.name = "bucket", .prepare = search<kernels::basic_bucket>},
    Algorithm{.name = "max-fd", .prepare = search<kernels::max_frequency>},
    Algorithm{.name = "min-fd", .prepare = search<kernels::min_frequency>},
    Algorithm{.name = "ls-max", .prepare = search<kernels::local_from_maximal>},
    Algorithm{.name = "ls-min", .prepare = search<kernels::local_from_minimal>},
};

Algorithm for_lists(const kernels::ListSolver* solver) {
  return {.name = solver != nullptr ? solver->name : "auto",
          .for_lists = true,
          .prepare = prepare_list,
          .takes_repeats = true,
          .solver = solver};
}

}  // namespace

std::span<const Algorithm> algorithm_table() {
  static const auto table = [] {
    std::array<Algorithm, for_consecutive.size() + 1 + kernels::list_solvers.size()> rows;
    auto* next = std::ranges::copy(for_consecutive, rows.data()).out;
    *next++ = for_lists(nullptr);
    std::ranges::transform(kernels::list_solvers, next, for_lists);
    return rows;
  }();
  return table;
}

const Algorithm& find_algorithm(std::string_view name, const CheckedQuery& checked) {
  std::string choices = "auto";
  for (const Algorithm& algorithm : algorithm_table()) {
    if (algorithm.for_lists != checked.uses_list_solvers()) continue;
    if (name == algorithm.name && checked.repeats && !algorithm.takes_repeats)
      reject("the algorithm '{}' does not take --repeat; use 'stream'", name);
    if (name == "auto" || name == algorithm.name) return algorithm;
    if (algorithm.name != "auto") choices.append(", ").append(algorithm.name);
  }
  reject("there is no algorithm '{}' for {}; choose from {}", name,
         checked.is_list               ? "a list of values"
         : checked.uses_list_solvers() ? "a query that is searched as a list"
                                       : "{1..n}",
         choices);
}

const Algorithm& quickest_in_any_order(const Algorithm& in_order, const KernelRequest& request) {
  const CheckedQuery& checked = request.checked;
  const bool by_product =
      !checked.uses_list_solvers() &&
      kernels::product_is_quicker(checked.problem, request.ranks, request.output, request.run);
  return by_product ? find_algorithm("product", checked) : in_order;
}

}  // namespace sumforge::engine
