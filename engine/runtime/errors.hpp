// Throwing the library's errors.
#pragma once

#include <fmt/format.h>

#include <sumforge/error.hpp>

#include <cerrno>
#include <cmath>
#include <exception>
#include <filesystem>
#include <system_error>

namespace sumforge::engine {

template <class... Args>
[[noreturn]] void reject(fmt::format_string<Args...> message, Args&&... args) {
  throw Error(Error::Kind::invalid, fmt::format(message, std::forward<Args>(args)...));
}

/// After a failed system call: "cannot write out.txt: No space left on device".
[[noreturn]] inline void fail_io(std::string_view action, const std::filesystem::path& path,
                                 Error::Kind kind = Error::Kind::io) {
  const std::string cause = std::generic_category().message(errno);
  throw Error(kind, fmt::format("cannot {} {}: {}", action, path.string(), cause));
}

/// Returns the exception that is being handled. It is never null, even for an exception of another
/// language that C++ cannot hold, so that a failure is never taken for a success.
inline std::exception_ptr current_failure() {
  const std::exception_ptr failure = std::current_exception();
  return failure ? failure : std::make_exception_ptr(std::runtime_error("an unknown exception"));
}

/// Returns no more of a text from a file than a message can show.
inline std::string_view shortened(std::string_view text) { return text.substr(0, 300); }

/// Returns a size such as "1.5 GiB".
inline std::string size_text(double bytes) {
  if (bytes < 1024) return fmt::format("{:.0f} bytes", bytes);
  for (const char prefix : std::string_view("KMGTPE")) {
    bytes /= 1024;
    if (bytes < 1024) return fmt::format("{:.1f} {}iB", bytes, prefix);
  }
  return std::isfinite(bytes) ? fmt::format("{:.2g} EiB", bytes) : "more than 1e300 bytes";
}

}  // namespace sumforge::engine
