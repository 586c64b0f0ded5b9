// The failures that libraries answer by aborting: memory running out inside GMP, and TBB being
// refused a thread. The engine keeps clear of both, but other processes can take what it counted
// on.
#pragma once

namespace sumforge::cli {

/// Makes them end the process with a message and EXIT_FAILURE. That is a program's to decide,
/// so the library does not do it.
void exit_instead_of_aborting();

}  // namespace sumforge::cli
