#include "time_limit.hpp"

#include <fmt/format.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>

namespace sumforge::cli {
namespace {

// Made ready beforehand, since a signal handler cannot allocate.
struct {
  std::string message;
  int status = 0;
} farewell;  // NOLINT(*-avoid-non-const-global-variables): a handler's

bool writes_are_interrupted = false;  // NOLINT(*-avoid-non-const-global-variables): as the alarm

sigset_t mask_alarm(int how) {
  sigset_t alarm;
  sigset_t before;
  sigemptyset(&alarm);
  sigaddset(&alarm, SIGALRM);
  pthread_sigmask(how, &alarm, &before);
  return before;
}

void set_alarm(Seconds delay, void (*handler)(int)) {
  constexpr double a_lifetime = 2e9;
  constexpr suseconds_t repeat_microseconds = 100'000;
  struct sigaction action {};
  action.sa_handler = handler;
  sigaction(SIGALRM, &action, nullptr);
  // A delay of zero would turn the timer off.
  const auto microseconds =
      static_cast<long>(std::min(std::max(delay.count(), 0.0), a_lifetime) * 1e6) + 1;
  const itimerval timer{{0, repeat_microseconds},
                        {microseconds / 1'000'000, microseconds % 1'000'000}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

}  // namespace

std::string time_limit_message(Seconds limit) {
  return fmt::format("stopped at the time limit of {:g} s: the answer is incomplete",
                     limit.count());
}

void exit_at_time_limit(Seconds limit, int status) {
  farewell.message =
      fmt::format("sumforge: while reading the input, {}\n", time_limit_message(limit));
  farewell.status = status;
  set_alarm(limit, [](int) {
    [[maybe_unused]] const ssize_t put =
        ::write(STDERR_FILENO, farewell.message.data(), farewell.message.size());
    _exit(farewell.status);
  });
  mask_alarm(SIG_UNBLOCK);
}

// Every later thread inherits the blocked signal, so it goes to the one that is writing.
void interrupt_writes_after(Seconds left) {
  mask_alarm(SIG_BLOCK);
  set_alarm(left, [](int) {});
  writes_are_interrupted = true;
}

InterruptibleWrite::InterruptibleWrite() {
  if (writes_are_interrupted) before_ = mask_alarm(SIG_UNBLOCK);
}

InterruptibleWrite::~InterruptibleWrite() {
  if (before_) pthread_sigmask(SIG_SETMASK, &*before_, nullptr);
}

}  // namespace sumforge::cli
