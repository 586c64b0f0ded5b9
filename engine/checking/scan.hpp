// Feeds a file's records to an audit, through a buffer of fixed size.
#pragma once

#include "engine/checking/line_reader.hpp"
#include "engine/running/run.hpp"
#include "engine/writing/sequential_file.hpp"
#include "kernels/checking/audit.hpp"

namespace sumforge::engine {

// Each returns the first bad record's place and fault, if there is one.

std::optional<std::string> scan_bin(SequentialFile& file, const Family& family,
                                    kernels::Audit& audit, Run& run);
std::optional<std::string> scan_text(SequentialFile& file, const Family& family,
                                     const LineReader& reader, kernels::Audit& audit, Run& run);

}  // namespace sumforge::engine
