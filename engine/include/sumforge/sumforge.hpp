// The whole C++ interface. Every function may be called from several threads at once.
#pragma once

#include <sumforge/benchmark.hpp>
#include <sumforge/counting.hpp>
#include <sumforge/listing.hpp>
#include <sumforge/machine.hpp>
#include <sumforge/matching.hpp>
#include <sumforge/planning.hpp>
#include <sumforge/reading.hpp>
#include <sumforge/verifying.hpp>
#include <sumforge/writing.hpp>
