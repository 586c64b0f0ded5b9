// SDG and LDG from end to end: plan the layers within the budget, build them, read the last out.
#pragma once

#include "engine/execution/layers/schedule.hpp"
#include "engine/runtime/run.hpp"
#include "kernels/consecutive/layers/layer.hpp"
#include "kernels/consecutive/stream/stream.hpp"

namespace sumforge::engine {

/// Is given the work of each task, and has to do it. It lets a benchmark time the tasks.
using AroundTask = std::function<void(const LayerTask&, const std::function<void()>& work)>;

/// The kernel lists these ranks of the generator's own order.
std::unique_ptr<kernels::Kernel> generate_layers(
    const kernels::Problem& problem, kernels::Generator generator, const kernels::Ranks& ranks,
    Run& run,
    const AroundTask& around = [](const LayerTask&, const std::function<void()>& work) { work(); });

}  // namespace sumforge::engine
