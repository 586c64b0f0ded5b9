// The product kernel: the subsets that the stream kernel has at some ranks, in no fixed order.
//
// Cut the items into low and high ones. A subset is a low part and a high part, and for each way to
// split the sum and length between them, every low part goes with every high part. Those products
// are disjoint and hold every subset. The cut is where both lists are about the square root of
// their product (outline.hpp), so listing them by the stream's walk costs next to nothing, and a
// vector of output costs an OR and a store whatever the shape. Nodes too small for that are simply
// walked.
#pragma once

#include "kernels/consecutive/stream/stream.hpp"

namespace sumforge::kernels {

/// The problem has to outlast the kernel.
std::unique_ptr<Kernel> make_product(const Problem& problem, const Ranks& ranks, unsigned workers,
                                     const Simd& simd, Supervisor& supervisor);

/// Whether it is likely to be quicker than the stream kernel.
bool product_is_quicker(const Problem& problem, const Ranks& ranks, Output output,
                        Supervisor& supervisor);

}  // namespace sumforge::kernels
