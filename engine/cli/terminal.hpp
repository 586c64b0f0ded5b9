// The program's two streams: results on stdout, and everything for people on stderr.
#pragma once

#include <sumforge/sumforge.hpp>

#include <mutex>
#include <string_view>

namespace sumforge::cli {

/// Unbuffered. If the reader has gone, the program ends by SIGPIPE.
void write_stdout(std::string_view bytes);

/// If stdout is a pipe, gives it the room that a fast listing needs.
void enlarge_stdout_pipe();

/// Of the terminal on `descriptor`, or 80.
std::size_t terminal_width(int descriptor);

/// Returns a text such as "9.73G".
std::string abbreviated(double value);

/// Returns a text such as "5,076,120,114".
std::string with_commas(std::string digits);

class Messages {
 public:
  /// No bar is drawn over results that are going to the same screen.
  Messages(bool quiet, bool results_on_stdout);
  Messages(const Messages&) = delete;
  Messages& operator=(const Messages&) = delete;
  ~Messages() { clear_bar(); }

  /// Whether a person is watching and has not asked for quiet.
  bool watched() const { return watched_; }

  /// Has progress() write a line at this interval, in place of the bar and even under `quiet`.
  void log_progress_every(double seconds) { log_interval_ = next_log_ = seconds; }
  void progress(const Progress& progress);
  void notice(std::string_view message);
  void clear_bar();
  /// Writes results, first taking the bar out of their way.
  void results(std::string_view bytes);

 private:
  /// Returns nothing until the pace of this run is known.
  std::optional<double> seconds_left(const Progress& progress) const;
  void log(const Progress& progress);

  /// A resumed run starts at some fraction, so its pace is measured from its first report.
  std::optional<Progress> first_report_;
  double log_interval_ = 0;
  double next_log_ = 0;
  bool quiet_;
  bool watched_;
  bool shared_screen_;
  std::recursive_mutex mutex_;
  bool drawn_ = false;
  bool flowing_ = false;  // results have come since the last report
};

}  // namespace sumforge::cli
