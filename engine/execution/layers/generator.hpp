// SDG and LDG from end to end: plan the layers within the budget, build them, read the last out.
#pragma once

#include "engine/runtime/run.hpp"
#include "kernels/kernel.hpp"
#include "kernels/layers/layer.hpp"

namespace sumforge::engine {

/// No more than `wanted` subsets will be read.
std::unique_ptr<kernels::Kernel> generate_layers(const kernels::Problem& problem,
                                                 kernels::Generator generator, double wanted,
                                                 Run& run);

}  // namespace sumforge::engine
