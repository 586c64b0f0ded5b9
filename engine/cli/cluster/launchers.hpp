// --shard auto: the variables by which a cluster's launcher tells each process its place.
//
// A job inherits the variables of the process that submitted it, so their being set proves nothing.
// A wrong guess would leave parts of the listing out, with every process ending well. So whatever
// may be inherited is checked, and what stays doubtful is refused.
#pragma once

#include <sumforge/sumforge.hpp>

namespace sumforge::cli {

struct LaunchedShard {
  Shard shard;
  /// The variables that it was taken from, such as "PMI_RANK=1 PMI_SIZE=3".
  std::string source;
};

LaunchedShard shard_from_launcher();

}  // namespace sumforge::cli
