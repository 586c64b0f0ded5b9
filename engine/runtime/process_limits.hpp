// What `ulimit` leaves the process; infinite where it sets no limit.
#pragma once

namespace sumforge::engine {

/// The bytes that can still be allocated once `helpers` more threads have been started.
double allocatable_bytes(unsigned helpers);

/// How many of `wanted` more threads can be started with room to spare.
unsigned startable_threads(unsigned wanted);

}  // namespace sumforge::engine
