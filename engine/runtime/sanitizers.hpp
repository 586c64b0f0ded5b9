// What the sanitizers have to be told of pooled memory and of fibers. Without them, it is nothing.
#pragma once

#include <cstddef>
#include <span>

#if defined(__has_feature)
#define SUMFORGE_HAS_FEATURE(name) __has_feature(name)
#else
#define SUMFORGE_HAS_FEATURE(name) 0
#endif
#if defined(__SANITIZE_ADDRESS__) || SUMFORGE_HAS_FEATURE(address_sanitizer)
#define SUMFORGE_ASAN
#include <sanitizer/asan_interface.h>
#endif
#if defined(__SANITIZE_THREAD__) || SUMFORGE_HAS_FEATURE(thread_sanitizer)
#define SUMFORGE_TSAN
#include <sanitizer/tsan_interface.h>
#endif

namespace sumforge::engine::sanitizers {

/// Makes any use of the bytes an error, until allow().
inline void forbid([[maybe_unused]] std::span<std::byte> bytes) {
#ifdef SUMFORGE_ASAN
  __asan_poison_memory_region(bytes.data(), bytes.size());
#endif
}

inline void allow([[maybe_unused]] std::span<std::byte> bytes) {
#ifdef SUMFORGE_ASAN
  __asan_unpoison_memory_region(bytes.data(), bytes.size());
#endif
}

/// Announces the switches between a fiber's stack and that of whichever thread runs it.
class StackSwitches {
 public:
#if defined(SUMFORGE_ASAN)
  explicit StackSwitches(std::span<std::byte> stack) : stack_(stack) {}

  void before_entering() {
    __sanitizer_start_switch_fiber(&outer_frames_, stack_.data(), stack_.size());
  }
  void after_entering() { __sanitizer_finish_switch_fiber(frames_, &outer_, &outer_size_); }
  void before_leaving(bool for_good) {
    __sanitizer_start_switch_fiber(for_good ? nullptr : &frames_, outer_, outer_size_);
  }
  void after_leaving() { __sanitizer_finish_switch_fiber(outer_frames_, nullptr, nullptr); }

 private:
  std::span<std::byte> stack_;
  void* frames_ = nullptr;
  const void* outer_ = nullptr;
  std::size_t outer_size_ = 0;
  void* outer_frames_ = nullptr;
#elif defined(SUMFORGE_TSAN)
  explicit StackSwitches(std::span<std::byte> /*stack*/) {}
  ~StackSwitches() { __tsan_destroy_fiber(fiber_); }

  // Inlined, or each would be entered on one of the sanitizer's call stacks and left on the other.
  [[gnu::always_inline]] void before_entering() {
    outer_ = __tsan_get_current_fiber();
    __tsan_switch_to_fiber(fiber_, 0);
  }
  void after_entering() {}
  void before_leaving(bool /*for_good*/) {}
  [[gnu::always_inline]] void after_leaving() { __tsan_switch_to_fiber(outer_, 0); }

 private:
  void* fiber_ = __tsan_create_fiber(0);
  void* outer_ = nullptr;
#else
  explicit StackSwitches(std::span<std::byte> /*stack*/) {}

  void before_entering() {}
  void after_entering() {}
  void before_leaving(bool /*for_good*/) {}
  void after_leaving() {}
#endif
};

}  // namespace sumforge::engine::sanitizers
