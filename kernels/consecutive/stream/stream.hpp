// The stream kernel: the subsets of {1..n} by sum, then by length if one was asked, then by mask.
//
// A walk picks the largest item first and enters only branches that hold subsets (ground.hpp), so
// it is complete and meets no dead end. Each step branches (path.hpp), which makes the work per
// subset constant, amortised, beyond writing its words; and most subsets take no step at all, being
// copied from short tables (tails.hpp). Jobs are ranges of ranks (splitter.hpp).
#pragma once

#include <gmpxx.h>

#include "kernels/kernel.hpp"
#include "kernels/problem.hpp"
#include "kernels/simd.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// The ranks from `first` on, `count` of them at most.
struct Ranks {
  mpz_class first;
  std::uint64_t count = unlimited;
};

/// What becomes of the subsets. Text and compression cost far more than they do. Compressed
/// frames are the same at any number of threads, so there a job has exactly its grain.
enum class Output { masks, text, frames };

std::unique_ptr<Kernel> make_stream(const Problem& problem, const Ranks& ranks, Output output,
                                    unsigned workers, const Simd& simd, Supervisor& supervisor);

}  // namespace sumforge::kernels
