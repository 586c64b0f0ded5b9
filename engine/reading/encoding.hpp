// From a text file's bytes to plain UTF-8.
#pragma once

#include <sumforge/reading.hpp>

namespace sumforge::engine {

/// Every line of the result ends in '\n'. Throws for a file that is not text.
std::string decode(std::string_view bytes, const Reading& reading,
                   std::vector<std::string>& notices);

}  // namespace sumforge::engine
