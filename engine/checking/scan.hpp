// Feeds a file's records to a checker, through a buffer of fixed size.
#pragma once

#include "engine/checking/line_reader.hpp"
#include "engine/checking/stored_listing.hpp"
#include "kernels/checking/record_checker.hpp"

namespace sumforge::engine {

// Each returns the first bad record's place and fault, if there is one.

std::optional<std::string> scan_bin(StoredListing& file, const CheckedQuery& checked,
                                    kernels::RecordChecker& checker, Run& run);
std::optional<std::string> scan_text(StoredListing& file, const CheckedQuery& checked,
                                     const LineReader& reader, kernels::RecordChecker& checker,
                                     Run& run);

}  // namespace sumforge::engine
