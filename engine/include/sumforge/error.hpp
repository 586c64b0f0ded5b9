#pragma once

#include <sumforge/export.h>

#include <stdexcept>
#include <string>

namespace sumforge {

/// What the library throws, apart from std::bad_alloc and whatever a caller's own callback throws.
class SUMFORGE_API Error : public std::runtime_error {
 public:
  enum class Kind {
    invalid,     ///< the query, an option or an input file
    memory,      ///< the work does not fit the memory budget
    io,          ///< a file could not be read or written
    time_limit,  ///< Options::time_limit ran out
    cancelled,   ///< Options::stop was requested
  };

  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  Kind kind() const noexcept { return kind_; }

 private:
  Kind kind_;
};

}  // namespace sumforge
