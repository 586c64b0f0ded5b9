// --time-limit where the program waits outside the library: for its input, and for stdout's reader.
// It works by SIGALRM, so a process has one at most.
#pragma once

#include <chrono>
#include <csignal>
#include <optional>
#include <string>

namespace sumforge::cli {

using Seconds = std::chrono::duration<double>;

/// Such as "stopped at the time limit of 2 s: the answer is incomplete".
std::string time_limit_message(Seconds limit);

/// Until the next call, the limit ends the process on the spot, with this exit status. That is for
/// the time in which nothing has been written.
void exit_at_time_limit(Seconds limit, int status);

/// Once `left` has passed, a write within an InterruptibleWrite is interrupted ten times a second.
/// Call it before any thread is started.
void interrupt_writes_after(Seconds left);

class InterruptibleWrite {
 public:
  InterruptibleWrite();
  InterruptibleWrite(const InterruptibleWrite&) = delete;
  InterruptibleWrite& operator=(const InterruptibleWrite&) = delete;
  ~InterruptibleWrite();

 private:
  /// Without a limit, the two system calls are saved.
  std::optional<sigset_t> before_;
};

}  // namespace sumforge::cli
