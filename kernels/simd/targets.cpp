#include <cmath>
#include <cstring>
#include <functional>
#include <numeric>

#include "kernels/simd.hpp"

// The loops count on a vector's width being known when they are compiled.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

// Highway includes this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/simd/targets.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sumforge::kernels::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<Word, 8> full;
constexpr std::size_t lanes = hn::MaxLanes(full);

}  // namespace sumforge::kernels::HWY_NAMESPACE

#include "kernels/simd/add_residues.hpp"
#include "kernels/simd/add_up.hpp"
#include "kernels/simd/branch.hpp"
#include "kernels/simd/cross.hpp"
#include "kernels/simd/expand.hpp"
#include "kernels/simd/expand_runs.hpp"
#include "kernels/simd/fill.hpp"
#include "kernels/simd/spell.hpp"
#include "kernels/simd/step.hpp"

namespace sumforge::kernels::HWY_NAMESPACE {
Simd describe() {
  return {hwy::TargetName(HWY_TARGET),
          expand_for,
          expand_runs_for<>,
          cross_for<>,
          step,
          fill,
          add_up,
          add_residues,
          spell,
          branch};
}

}  // namespace sumforge::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sumforge::kernels {

HWY_EXPORT(describe);

std::vector<Simd> simd_targets() {
  if (std::size(HWY_DISPATCH_TABLE(describe)) == 1) return {HWY_STATIC_DISPATCH(describe)()};
  // Asking the processor traps to the hypervisor on virtual machines, so ask once.
  static const std::vector<std::int64_t> supported = hwy::SupportedAndGeneratedTargets();
  std::vector<Simd> targets;
  for (const std::int64_t target : supported) {
    // A choice of our own leaves alone the one that Highway keeps for the whole process.
    hwy::ChosenTarget chosen;
    chosen.Update(target);
    targets.push_back(HWY_DISPATCH_TABLE(describe)[chosen.GetIndex()]());
  }
  return targets;
}

}  // namespace sumforge::kernels
#endif
