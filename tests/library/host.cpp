// The host decides how many threads TBB may have, and the tests want more than there are cores.
#include <oneapi/tbb/global_control.h>

namespace {

const tbb::global_control threads_of_the_host(tbb::global_control::max_allowed_parallelism, 16);

}  // namespace
