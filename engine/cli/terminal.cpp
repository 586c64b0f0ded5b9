#include "terminal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <climits>
#include <cmath>
#include <cstdio>
#include <system_error>
#include <utility>

#include "time_limit.hpp"

namespace sumforge::cli {
namespace {

void write_stderr(const std::string& text) { static_cast<void>(std::fputs(text.c_str(), stderr)); }

std::string duration_text(double seconds) {
  constexpr double day = 86400;
  if (seconds > 1e6 * 365 * day) return "ages";
  if (seconds > 2 * 365 * day) return fmt::format("{:.0f} years", seconds / (365 * day));
  if (seconds > 2 * day) return fmt::format("{:.0f} days", seconds / day);
  const long whole = std::lround(seconds);
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

// Part of a line would look like a subset, so a pipe is enlarged to take the rest.
void finish_into_larger_pipe(std::string_view rest) {
  const int size = fcntl(STDOUT_FILENO, F_GETPIPE_SZ);
  if (size <= 0 || fcntl(STDOUT_FILENO, F_SETPIPE_SZ, size + rest.size() + PIPE_BUF) <= 0) return;
  [[maybe_unused]] const ssize_t put = ::write(STDOUT_FILENO, rest.data(), rest.size());
}

}  // namespace

// Only the time limit interrupts. Twice in a row means that the reader is not keeping up.
void write_stdout(std::string_view bytes) {
  const InterruptibleWrite interruptible;
  for (int interruptions = 0; !bytes.empty();) {
    const ssize_t put = ::write(STDOUT_FILENO, bytes.data(), bytes.size());
    pollfd writable{STDOUT_FILENO, POLLOUT, 0};
    if (put >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(put));
      interruptions = 0;
    } else if (errno == EAGAIN && poll(&writable, 1, -1) >= 0) {
      continue;  // the parent left the pipe non-blocking
    } else if (errno != EINTR) {
      const std::string cause = std::generic_category().message(errno);
      throw Error(Error::Kind::io, "cannot write the output: " + cause);
    } else if (++interruptions == 2) {
      finish_into_larger_pipe(bytes);
      throw Error(Error::Kind::time_limit, "the output is not being read");
    }
  }
}

// With the usual 64 KiB, the writer and the reader keep waiting for each other. More than this
// gains nothing, and would leave a pipe too little to grow by when it has to take the rest of a
// write.
void enlarge_stdout_pipe() {
  constexpr int wanted = 256 << 10;
  const int size = fcntl(STDOUT_FILENO, F_GETPIPE_SZ);
  if (size > 0 && size < wanted) fcntl(STDOUT_FILENO, F_SETPIPE_SZ, wanted);
}

std::size_t terminal_width(int descriptor) {
  winsize size{};
  return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string abbreviated(double value) {
  std::string_view prefixes = " kMGTPE";
  for (; value >= 999.5 && prefixes.size() > 1; prefixes.remove_prefix(1)) value /= 1000;
  return fmt::format("{:.3g}{}", value, prefixes[0] == ' ' ? "" : prefixes.substr(0, 1));
}

std::string with_commas(std::string digits) {
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

Messages::Messages(bool quiet, bool results_on_stdout)
    : quiet_(quiet),
      watched_(!quiet && isatty(STDERR_FILENO) != 0),
      shared_screen_(results_on_stdout && isatty(STDOUT_FILENO) != 0) {}

std::optional<double> Messages::seconds_left(const Progress& progress) const {
  if (!first_report_ || !progress.fraction || *progress.fraction <= first_report_->fraction)
    return std::nullopt;
  const double gained = *progress.fraction - first_report_->fraction.value_or(0);
  return (progress.seconds - first_report_->seconds) * (1 - *progress.fraction) / gained;
}

void Messages::log(const Progress& progress) {
  if (progress.seconds < next_log_) return;
  next_log_ = (std::floor(progress.seconds / log_interval_) + 1) * log_interval_;
  std::string line = fmt::format("sumforge: after {}, {} subsets", duration_text(progress.seconds),
                                 with_commas(std::to_string(progress.subsets)));
  if (progress.fraction)
    line += fmt::format(", {:.1f}% done", std::floor(1000 * *progress.fraction) / 10);
  if (const auto left = seconds_left(progress))
    line += fmt::format(", about {} left", duration_text(*left));
  const std::lock_guard lock(mutex_);
  write_stderr(line + '\n');
}

void Messages::progress(const Progress& progress) {
  // The fraction starts again where a search has several passes.
  if (progress.fraction && (!first_report_ || progress.fraction < first_report_->fraction))
    first_report_ = progress;
  if (log_interval_ > 0) return log(progress);
  constexpr double too_short_to_show = 0.25;
  if (!watched_ || progress.seconds < too_short_to_show) return;
  const std::lock_guard lock(mutex_);
  if (std::exchange(flowing_, false)) return;

  const auto subsets = static_cast<double>(progress.subsets);
  std::string line = progress.subsets == 0 ? ""
                                           : fmt::format("{} subsets  {}/s  ", abbreviated(subsets),
                                                         abbreviated(subsets / progress.seconds));
  if (const std::optional<double> left = seconds_left(progress)) {
    constexpr std::size_t width = 24;
    const double done = *progress.fraction;
    line = fmt::format("[{:<{}}] {:3.0f}%  {}{} left",
                       std::string(static_cast<std::size_t>(done * width), '#'), width,
                       std::floor(100 * done), line, duration_text(*left));
  } else {
    line =
        (progress.subsets > 0 ? line : "working  ") + duration_text(progress.seconds) + " so far";
  }
  write_stderr('\r' + line.substr(0, terminal_width(STDERR_FILENO) - 1) + "\033[K");
  drawn_ = true;
}

void Messages::clear_bar() {
  const std::lock_guard lock(mutex_);
  if (std::exchange(drawn_, false)) write_stderr("\r\033[K");
}

void Messages::notice(std::string_view message) {
  if (quiet_) return;
  const std::lock_guard lock(mutex_);
  clear_bar();
  write_stderr(fmt::format("sumforge: {}\n", message));
}

void Messages::results(std::string_view bytes) {
  if (!shared_screen_) return write_stdout(bytes);
  const std::lock_guard lock(mutex_);
  clear_bar();
  flowing_ = true;
  write_stdout(bytes);
}

}  // namespace sumforge::cli
