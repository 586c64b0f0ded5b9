#define CATCH_CONFIG_RUNNER
#include <oneapi/tbb/global_control.h>

#include "catch.hpp"

int main(int argc, char** argv) {
  // The host decides how many threads TBB may have, and the tests want more than there are cores.
  const tbb::global_control threads(tbb::global_control::max_allowed_parallelism, 16);
  return Catch::Session().run(argc, argv);
}
