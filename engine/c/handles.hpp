// What the C handles hold, and the border that no exception crosses.
#pragma once

#include <sumforge/sumforge.h>

#include <sumforge/sumforge.hpp>

#include <array>
#include <cstdio>

namespace sumforge::c {

/// Of fixed size, so that reporting a failure cannot fail.
using Message = std::array<char, 512>;

}  // namespace sumforge::c

struct sumforge_query {
  sumforge::c::Message message{};
  sumforge::Query query;
  std::stop_source stop;
  sumforge::Stats stats;
  std::optional<sumforge::Nearest> nearest;
  sumforge::Options options{
      .stop = stop.get_token(),
      .stats = &stats,
      .on_nearest = [this](const sumforge::Nearest& found) { nearest = found; }};
  sumforge::Reading reading;
  /// The ids, groups, dates and scores that go with the query's values.
  sumforge::ValueList columns;
  sumforge::Show show = sumforge::Show::values;
  bool compress = false;
  sumforge::Range<std::int64_t> days;
  /// The last matching, and what it was of.
  sumforge::MatchQuery matched;
  std::vector<sumforge::Match> matches;
  std::string answer;
  std::vector<sumforge_field> fields;

  /// Drops what goes with the ground set.
  void clear_columns() {
    query.also.clear();
    query.each.clear();
    columns = {};
    pass_on_scores();
  }

  /// Gives the query the latest scores, if it goes by any.
  void pass_on_scores() {
    for (std::optional<sumforge::Score>* const score : {&query.maximize, &query.minimize}) {
      if (*score && !std::holds_alternative<sumforge::Total>(**score)) *score = columns.scores;
    }
  }

  /// The options for a new piece of work.
  const sumforge::Options& begin_work() {
    if (!reading.repeat_column.empty() && query.repeat_by_position.empty()) {
      throw sumforge::Error(sumforge::Error::Kind::invalid,
                            "a repeat column was set, but no file has been read since");
    }
    if (!reading.also.empty() && query.also.empty()) {
      throw sumforge::Error(sumforge::Error::Kind::invalid,
                            "the reading option 'also' was set, but no file has been read since");
    }
    if (!reading.each.empty() && query.each.empty()) {
      throw sumforge::Error(sumforge::Error::Kind::invalid,
                            "the reading option 'each' was set, but no file has been read since");
    }
    nearest.reset();
    return options;
  }
};

struct sumforge_subsets {
  sumforge::c::Message message{};
  sumforge::Subsets subsets;
};

namespace sumforge::c {

/// A difference that sumforge_verify found.
struct NotWhole : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline sumforge_status status_of(Error::Kind kind) {
  constexpr std::array statuses{SUMFORGE_INVALID, SUMFORGE_MEMORY, SUMFORGE_IO, SUMFORGE_TIME_LIMIT,
                                SUMFORGE_CANCELLED};
  return statuses[static_cast<std::size_t>(kind)];
}

template <class Handle, class Work>
sumforge_status guarded(Handle* handle, Work work) noexcept {
  if (handle == nullptr) return SUMFORGE_INVALID;
  const auto report = [&](sumforge_status status, const char* message) {
    static_cast<void>(std::snprintf(handle->message.data(), handle->message.size(), "%s", message));
    return status;
  };
  try {
    work();
    handle->message[0] = '\0';
    return SUMFORGE_OK;
  } catch (const Error& error) {
    return report(status_of(error.kind()), error.what());
  } catch (const NotWhole& difference) {
    return report(SUMFORGE_NOT_WHOLE, difference.what());
  } catch (const std::bad_alloc&) {
    return report(SUMFORGE_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return report(SUMFORGE_FAILED, error.what());
  } catch (...) {
    return report(SUMFORGE_FAILED, "an unknown exception");
  }
}

template <class Pointer>
Pointer given(Pointer pointer) {
  if (pointer == nullptr) throw Error(Error::Kind::invalid, "a pointer that is needed is NULL");
  return pointer;
}

/// Gives the caller the string that `work` returns.
template <class Work>
sumforge_status answer_with(sumforge_query* handle, const char** answer, Work work) {
  return guarded(handle, [&] {
    *given(answer) = nullptr;
    handle->answer = work();
    *answer = handle->answer.c_str();
  });
}

template <class T>
std::span<const T> items_at(const T* first, std::size_t count) {
  return {count == 0 ? first : given(first), count};
}

template <class T>
std::vector<T> copied(const T* first, std::size_t count) {
  const std::span<const T> all = items_at(first, count);
  return {all.begin(), all.end()};
}

inline std::vector<std::string> texts_at(const char* const* first, std::size_t count) {
  std::vector<std::string> texts;
  for (const char* text : items_at(first, count)) texts.emplace_back(given(text));
  return texts;
}

/// For what a callback returns.
inline void obey(int verdict) {
  if (verdict != 0) throw Error(Error::Kind::cancelled, "stopped by a callback");
}

}  // namespace sumforge::c
