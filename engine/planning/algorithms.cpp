#include "engine/planning/algorithms.hpp"

#include <array>

#include "engine/errors.hpp"
#include "engine/running/layers/generator.hpp"

namespace sumforge::engine {
namespace {

std::unique_ptr<kernels::Kernel> stream(const Request& request) {
  Run& run = request.run;
  return kernels::make_stream(request.family.problem, request.ranks, run.threads(), run.simd(),
                              run);
}

template <kernels::Generator Which>
std::unique_ptr<kernels::Kernel> layers(const Request& request) {
  return generate_layers(request.family.problem, Which, request.wanted(), request.run);
}

// The first row for each kind of ground set is what "auto" means there.
constexpr std::array table{
    Algorithm{"stream", false, true, stream},
    Algorithm{"sdg", false, false, layers<kernels::Generator::sdg>},
    Algorithm{"ldg", false, false, layers<kernels::Generator::ldg>},
};

}  // namespace

std::span<const Algorithm> algorithm_table() { return table; }

const Algorithm& find_algorithm(std::string_view name, const Family& family) {
  std::string choices = "auto";
  for (const Algorithm& algorithm : table) {
    if (algorithm.for_lists != family.is_list) continue;
    if (name == "auto" || name == algorithm.name) return algorithm;
    if (algorithm.name != "auto") choices.append(", ").append(algorithm.name);
  }
  reject("there is no algorithm '{}' for {}; choose from {}", name,
         family.is_list ? "a list of values" : "{1..n}", choices);
}

}  // namespace sumforge::engine
