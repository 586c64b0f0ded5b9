#include "last_resort.hpp"

#include <gmp.h>

#include <cstdio>
#include <cstdlib>
#include <exception>

namespace sumforge::cli {
namespace {

[[noreturn]] void give_up(const char* cause) {
  static_cast<void>(std::fprintf(stderr, "sumforge: %s; the answer is incomplete\n", cause));
  std::_Exit(EXIT_FAILURE);
}

void* granted(void* memory) {
  if (memory == nullptr) give_up("out of memory");
  return memory;
}

[[noreturn]] void report_uncaught() {
  try {
    if (const std::exception_ptr failure = std::current_exception())
      std::rethrow_exception(failure);
  } catch (const std::exception& error) {
    give_up(error.what());
  }
  give_up("out of memory");  // even for an exception
}

}  // namespace

void exit_instead_of_aborting() {
  std::set_terminate(report_uncaught);
  mp_set_memory_functions(
      [](std::size_t size) { return granted(std::malloc(size)); },
      [](void* old, std::size_t, std::size_t size) { return granted(std::realloc(old, size)); },
      nullptr);
}

}  // namespace sumforge::cli
