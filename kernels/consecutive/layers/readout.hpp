// Lists a problem's subsets from the last layer that was stored.
//
// The items after that layer are applied on the fly: each choice among them, in mask order, leaves
// one cell to copy out. That is the order the later layers would have had, so the listing does not
// depend on how many were stored. SDG goes by sum, then length; LDG by length, then sum.
#pragma once

#include "kernels/consecutive/layers/layer.hpp"
#include "kernels/consecutive/stream/stream.hpp"

namespace sumforge::kernels {

/// The first rank is below 2^64. The kernel gets there by passing over whole stretches of cells.
std::unique_ptr<Kernel> make_readout(const Problem& problem, const Ranks& ranks,
                                     Generator generator, Layer layer,
                                     std::shared_ptr<const StoredLayer> stored, const Simd& simd,
                                     Supervisor& supervisor);

}  // namespace sumforge::kernels
